// Real containers, through each of the two commands.

import { chmodSync, mkdirSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { executeCommand } from "../../../hosting/features/commands/execute.js";
import * as hosting from "../../../hosting/index.js";
import { folderWith, succeed } from "../../support/commands.js";
import { BUSYBOX, DOCKER_CLIENT, podman, PODMAN, usePodman } from "../../support/podman.js";
import { describeWith } from "../../support/toolchains.js";
import { ContainerApp, IDLE } from "./app.js";

const { waitFor, withEnvironment, withHttpEndpoint, withHttpHealthCheck, withReference } = hosting;

const WEB = `mkdir /www; hostname > /www/index.html; httpd -p 8080 -h /www; ${IDLE}`;

for (const client of ["podman", "docker"] as const) {
  describeWith(client === "docker" ? [PODMAN, DOCKER_CLIENT] : [PODMAN], `containers through ${client}`, () => {
    usePodman(client);

    test("a process, a container and a loopback service each get an address that works from where they are", async () => {
      const app = new ContainerApp();
      const web = withHttpHealthCheck(withHttpEndpoint(app.shell("web", WEB), undefined, 8080));
      hosting.withContainerNetworkAlias(web, "site.test");
      const code = 'http.createServer((_, r) => r.end("from the host\\n")).listen(process.env.PORT, "127.0.0.1")';
      const api = withHttpEndpoint(app.node("api", code), undefined, undefined, undefined, "PORT");
      // The first container of a network, calling at once, is the hardest case for the way to the host.
      withReference(app.shell("early", 'wget -qO- "$API_HTTP"'), api);
      const script = 'echo "$WEB_HTTP"; for url in "$WEB_HTTP" web:8080 site.test:8080; do wget -qO- "$url"; done';
      waitFor(withReference(app.shell("inside", script), web), web);
      const call = "fetch(process.env.WEB_HTTP).then((r) => r.text()).then((text) => console.log(text.trim()))";
      waitFor(withReference(app.node("outside", call), web), web);
      const running = app.run();

      await app.until(() => ["early", "inside", "outside"].every((name) => app.last(name)?.exitCode !== undefined));
      const [host] = app.log("outside");
      expect(host).toMatch(/^[\da-f]{12}$/);
      expect(app.log("inside")).toEqual(["http://web.dev.internal:8080", host, host, host]);
      expect(app.log("early")).toEqual(["from the host"]);
      app.stop();
      await running;
      expect(await app.leftOver()).toEqual([]);
    });

    test("variables and arguments arrive as they are, and no value is on the engine's command line", async () => {
      const real = (await succeed("sh", ["-c", `command -v ${client}`])).stdout.trim();
      const spy = folderWith({ [client]: `#!/bin/sh\necho "$@" >> "$(dirname "$0")/seen"\nexec ${real} "$@"\n` });
      chmodSync(join(spy, client), 0o755);
      const path = process.env.PATH;
      vi.stubEnv("PATH", `${spy}:${path}`);
      const values = { QUOTED: ` "a" #b $HOME 'c' \\ `, LINES: "one\ntwo-lines", HOME: "/nowhere", EMPTY: "" };
      const app = new ContainerApp(["--Parameters:key=hunter2-key"]);
      const script =
        'for v in "$QUOTED" "$LINES" "$HOME" "${EMPTY-unset}" "$1"; do echo "[$v]"; done; echo "$KEY" ${#KEY}';
      const echo = hosting.withEntrypoint(hosting.addContainer(app.builder, "echo", BUSYBOX), "/bin/sh");
      hosting.withArgs(echo, ["-c", script, "sh", "--rm $(x)"]);
      for (const [name, value] of Object.entries(values)) withEnvironment(echo, name, value);
      withEnvironment(echo, "KEY", hosting.addParameter(app.builder, "key", undefined, false, true));
      await app.run().finally(() => vi.stubEnv("PATH", path));

      expect(app.log("echo")).toEqual([
        `[${values.QUOTED}]`,
        "[one",
        "two-lines]",
        "[/nowhere]",
        "[]",
        "[--rm $(x)]",
        "*** 11",
      ]);
      expect(readFileSync(join(spy, "seen"), "utf8")).toContain("create");
      expect(readFileSync(join(spy, "seen"), "utf8")).not.toMatch(/hunter2|two-lines/);
    });

    test("files and mounts are in place at the start, and a named volume keeps its data", async () => {
      // Podman's imitation of Docker's API splits a mount at a comma.
      const mounted = client === "podman" ? "a, b" : "a b";
      const folder = folderWith({ [`${mounted}/in.txt`]: "mounted\n", "conf/deep/run.sh": "echo copied" });
      chmodSync(join(folder, "conf/deep/run.sh"), 0o700);
      const script = `cat /in/in.txt; touch /in/x 2>/dev/null || echo read-only; /opt/new/deep/run.sh
        stat -c "%n %u:%g %a" /etc/app /etc/app/*; cat /etc/app/a.conf; echo x >> /data/runs; wc -l < /data/runs`;
      const runOnce = async () => {
        const app = new ContainerApp([], folder);
        const job = hosting.withVolume(
          hosting.withBindMount(app.shell("job", script), mounted, "/in", true),
          "/data",
          "kept",
        );
        hosting.withContainerFiles(hosting.withVolume(job, "/scratch"), "/opt/new", "conf");
        const files = async (context: hosting.ContainerFileSystemCallbackContext) => [
          hosting.createDirectory(
            context,
            "app",
            [
              hosting.createFile(context, "a.conf", "größe=1\n", undefined, undefined, undefined, 0o400),
              hosting.createFile(context, "b.conf"),
              hosting.createFile(context, "gone", undefined, "no-such-file", undefined, undefined, undefined, true),
            ],
            7,
          ),
        ];
        hosting.withContainerFilesCallback(job, "/etc", files, { defaultGroup: 9, umask: 0o027 });
        await app.run().catch(() => expect.fail(app.last("job")?.detail));
        return app.log("job");
      };
      const [warning, ...lines] = await runOnce();
      expect(warning).toContain("no-such-file");
      expect(lines).toEqual([
        "mounted",
        "read-only",
        "copied",
        "/etc/app 7:9 750",
        "/etc/app/a.conf 7:9 400",
        "/etc/app/b.conf 7:9 640",
        "größe=1",
        "1",
      ]);
      expect((await runOnce()).at(-1)).toBe("2");
      expect(await podman("volume", "ls", "--quiet")).toBe("kept");
    });

    test("one container's end or removal is one change of state, and holds up no other", async () => {
      const app = new ContainerApp();
      app.shell("brief", "echo last words; exit 3");
      hosting.withContainerName(app.shell("victim", IDLE), "victim-by-name");
      hosting.withEntrypoint(app.shell("broken", ""), "/no/such/program");
      app.shell("steady", IDLE);
      const running = app.run();
      await app.untilRunning("victim");
      await podman("rm", "--force", "--time=0", "victim-by-name");
      await app.until(() => ["victim", "brief"].every((name) => app.last(name)?.state === "Exited"));
      await app.untilRunning("steady");
      await app.until(() => app.last("broken")?.state === "FailedToStart");

      expect(app.log("brief")).toEqual(["last words"]);
      expect(app.last("brief")).toMatchObject({ exitCode: 3 });
      expect(app.statuses("victim").map(({ state }) => state)).toEqual(["Starting", "Running", "Exited"]);
      expect(app.last("broken")?.detail).toContain("/no/such/program");
      app.stop();
      await running;
      expect(await app.leftOver()).toEqual([]);
    });

    test("one address covers all replicas, and outlives a restart", async () => {
      const app = new ContainerApp();
      const web = withHttpHealthCheck(
        withHttpEndpoint(hosting.withReplicas(app.shell("web", WEB), 2), undefined, 8080),
      );
      void app.run();
      const hosts = async () => {
        await Promise.all([app.untilRunning("web#1"), app.untilRunning("web#2")]);
        const get = async () => (await fetch(app.urls()[0]!, { headers: { connection: "close" } })).text();
        return new Set([await get(), await get(), await get(), await get()]);
      };
      const before = await hosts();
      expect(await executeCommand(web, "restart")).toMatchObject({ success: true });
      const after = await hosts();
      expect([before.size, after.size, new Set([...before, ...after]).size]).toEqual([2, 2, 4]);
    });

    test("a persistent container is used again until its description changes, and then says what did", async () => {
      const folder = folderWith();
      const runOnce = async (mode: string) => {
        const app = new ContainerApp(["--ASPIRE_DASHBOARD_OTLP_ENDPOINT_URL=http://localhost:1"], folder);
        const web = withHttpHealthCheck(withHttpEndpoint(app.shell("web", `echo started; ${WEB}`), undefined, 8080));
        hosting.withOtlpExporter(withEnvironment(hosting.withPersistentLifetime(web), "MODE", mode));
        const running = app.run();
        await app.untilRunning("web");
        const host = await (await fetch(app.urls()[0]!)).text();
        app.stop();
        await running;
        return { host, log: app.log("web") };
      };
      const first = await runOnce("a");
      expect(await runOnce("a")).toEqual({ host: first.host, log: [] });
      const changed = await runOnce("b");
      expect(changed.host).not.toBe(first.host);
      expect(changed.log[0]).toMatch(/is being made again, since this has changed: variable MODE\.$/);
    });

    test("an image is built from a Dockerfile, with its arguments and stage", async () => {
      const dockerfile = `FROM ${BUSYBOX} AS first\nARG WORD\nCOPY note .\nRUN echo "$WORD" >> note\nCMD ["cat", "note"]\nFROM ${BUSYBOX}\nCMD ["false"]\n`;
      const app = new ContainerApp([], folderWith({ "app/My.file": dockerfile, "app/note": "noted\n" }));
      hosting.withBuildArg(hosting.addDockerfile(app.builder, "Built", "app", "My.file", "first"), "WORD", "a b");
      await app.run();
      expect(app.statuses("Built").map(({ state }) => state)).toContain("Building");
      expect(app.log("Built").slice(-2)).toEqual(["noted", "a b"]);
    });
  });
}

test("with no engine, containers say so and the other resources still run", async () => {
  const empty = folderWith();
  vi.stubEnv("PATH", empty);
  const app = new ContainerApp();
  waitFor(app.node("needy", ""), app.shell("cache", ""));
  app.node("other", "console.log('ran')");
  await expect(app.run().finally(() => vi.unstubAllEnvs())).rejects.toThrow("'cache' has no container engine");
  expect(app.last("cache")).toMatchObject({
    state: "RuntimeUnhealthy",
    detail: expect.stringContaining("Install Docker or Podman"),
  });
  expect(app.last("needy")?.state).toBe("FailedToStart");
  expect(app.log("other")).toEqual(["ran"]);
});

describeWith([DOCKER_CLIENT], "an engine that is stopped", () => {
  test("is one clear state, and leaves no temporary file", async () => {
    const folder = folderWith();
    mkdirSync(join(folder, "tmp"));
    vi.stubEnv("TMPDIR", join(folder, "tmp"));
    vi.stubEnv("DOCKER_HOST", `unix://${folder}/stopped.sock`);
    const app = new ContainerApp(["--ASPIRE_CONTAINER_RUNTIME=docker"]);
    app.shell("cache", "");
    await expect(app.run().finally(() => vi.unstubAllEnvs())).rejects.toThrow("Nothing is left running");
    expect(app.statuses("cache").map(({ state }) => state)).toEqual(["Starting", "RuntimeUnhealthy"]);
    expect(app.last("cache")?.detail).toMatch(/Is it running\?.*stopped\.sock/);
    expect(readdirSync(join(folder, "tmp"))).toEqual([]);
  });
});
