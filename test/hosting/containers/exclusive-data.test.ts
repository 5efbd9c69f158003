// A server's data is never under two servers at once.

import { symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, onTestFinished, test } from "vitest";
import { appHostWith } from "../../integrations/apphost.js";
import { appHostSource, startRun } from "../../support/apphosts.js";
import { folderWith, polyhost, succeed, type Started } from "../../support/commands.js";
import { BUSYBOX, COMPOSE, DOCKER_CLIENT, podman, PODMAN, usePodman } from "../../support/podman.js";
import { SERVERS } from "../../support/service-images.js";
import { describeWith } from "../../support/toolchains.js";

const redisWith = (data: string) => appHostWith(["Redis"], `await builder.addRedis("db").${data};`);
const isUp = (run: Started) => run.waitFor(/^db +\* Running, healthy/m);
const running = async () => (await podman("ps", "--format={{.Names}}")).split("\n").filter(Boolean);

describeWith([PODMAN, SERVERS, DOCKER_CLIENT, COMPOSE], "a server's data", () => {
  usePodman("docker");
  beforeAll(() => podman("tag", "redis:latest", "docker.io/library/redis:8.6"));

  test.each([
    ["podman", "withDataVolume()"],
    ["docker", 'withDataBindMount("data")'],
  ])("with %s, of three copies that start together on %s, one runs and the others name it", async (engine, data) => {
    const options = { cwd: redisWith(data), env: { ASPIRE_CONTAINER_RUNTIME: engine } };
    const copies = [1, 2, 3].map(() => startRun(options));
    await Promise.all(copies.map((copy) => copy.waitFor(/^db +\* (Running|Failed)/m)));
    const [holder, ...refused] = copies.toSorted((a, b) => +a.output.includes("Failed") - +b.output.includes("Failed"));
    expect(await running()).toHaveLength(1);
    for (const copy of refused) {
      const { code, output } = await copy.ended;
      expect(code).not.toBe(0);
      expect(output).toContain(`of ${options.cwd}/apphost.mts (process ${holder!.child.pid}) is using`);
      expect(output).toContain(`'polyhost stop --pid ${holder!.child.pid}', or run this app with --isolated`);
    }
    await isUp(startRun(options, ["--isolated"]));
    expect(await podman("volume", "ls", "--quiet")).not.toContain("polyhost-lock");
  });

  test("a container that polyhost did not start holds a folder too, under any of its names, unless it only reads", async () => {
    const cwd = redisWith('withDataBindMount("link")');
    const folder = folderWith();
    symlinkSync(folder, join(cwd, "link"));
    onTestFinished(() => podman("rm", "--force", "--time=0", "reader", "writer").then(() => {}));
    await podman("run", "-d", "--name=reader", `--volume=${folder}:/a:ro`, BUSYBOX, "sleep", "600");
    await podman("run", "-d", "--name=writer", `--volume=${folder}:/a`, BUSYBOX, "sleep", "600");
    expect((await startRun({ cwd }).ended).output).toContain("Stop that with 'docker stop writer'");
    await podman("kill", "writer");
    await isUp(startRun({ cwd }));
  });

  test("a second replica is refused, and a container that is no server shares the volume", async () => {
    const cwd = appHostWith(
      [],
      `const backup = await builder.addContainer("backup", "${BUSYBOX}").withVolume("/data", { name: "both" })
        .withArgs(["sh", "-c", 'trap "exit 0" TERM; sleep 600 & wait']);
      await builder.addContainer("db", "redis").withVolume("/data", { name: "both" }).withReplicas(2).waitFor(backup);`,
    );
    const run = startRun({ cwd });
    await run.waitFor(/of this app is using. Give each server, and each replica, data of its own/);
    expect(await running()).toHaveLength(2);
  });

  test("the next run stops a killed run's server so that it saves, even if the apphost no longer has it", async () => {
    const cwd = redisWith('withDataBindMount("data").withPassword(builder.addParameter("p", { value: "sesame" }))');
    const first = startRun({ cwd });
    await isUp(first);
    await podman("exec", (await running())[0]!, "redis-cli", "-a", "sesame", "set", "unsaved", "1");
    await first.stop("SIGKILL");
    writeFileSync(
      join(cwd, "apphost.mts"),
      appHostSource(`await builder.addExecutable("grep", "grep", ".", ["unsaved", "data/dump.rdb"]);`),
    );
    const { code, output } = await startRun({ cwd }).ended;
    expect(code, output).toBe(0);
    expect(await running()).toEqual([]);
  });

  test("a lock that a killed run left holds nobody up", async () => {
    const cwd = redisWith('withDataVolume({ name: "abandoned" })');
    const real = (await succeed("sh", ["-c", "command -v podman"])).stdout.trim();
    const bin = folderWith();
    writeFileSync(
      join(bin, "podman"),
      `#!/bin/sh\n[ "$1" = init -o "$1" = start ] && kill -9 $PPID && exit\nexec ${real} "$@"\n`,
      { mode: 0o755 },
    );
    await startRun({ cwd, env: { PATH: `${bin}:${process.env.PATH}`, ASPIRE_CONTAINER_RUNTIME: "podman" } }).ended;
    expect(await podman("volume", "ls", "--quiet")).toContain("polyhost-lock");
    await isUp(startRun({ cwd }));
    expect(await podman("volume", "ls", "--quiet")).not.toContain("polyhost-lock");
  });

  test("a run and a deployment keep each other off a folder, and a deployment may replace itself", async () => {
    const body = `await builder.addDockerComposeEnvironment("shop").withDashboard({ enabled: false });
      await builder.addRedis("db").withDataBindMount("data");
      await builder.addRedis("other").withDataVolume();`;
    const options = { cwd: appHostWith(["Docker", "Redis"], body), env: { ASPIRE_HOME: folderWith() } };
    const run = startRun(options);
    await isUp(run);
    const refused = await polyhost(["deploy"], options);
    expect([refused.code, refused.output]).toEqual([1, expect.stringContaining(`stop --pid ${run.child.pid}'.`)]);
    await run.stop();

    onTestFinished(() => polyhost(["destroy", "--yes"], options).then(() => {}));
    for (const _ of [1, 2]) expect(await polyhost(["deploy"], options)).toMatchObject({ code: 0 });
    await startRun(options).waitFor(/of the Compose project 'aspire-shop-\w+' is using/);
  });
});

test.each([
  ["Docker", 'addDockerComposeEnvironment("shop")', "The replicas of 'db' would share the volume 'data'"],
  [
    "Kubernetes",
    'addKubernetesEnvironment("shop").withProperties(async (one) => one.defaultStorageType.set("pvc"))',
    "Its replicas would share the volume 'data'",
  ],
])("%s refuses to publish replicas that would share their data", async (target, environment, message) => {
  const body = `await builder.${environment}; await builder.addRedis("db").withDataVolume({ name: "data" }).withReplicas(2);`;
  const { code, output } = await polyhost(["publish"], { cwd: appHostWith([target, "Redis"], body) });
  expect([code, output]).toEqual([1, expect.stringContaining(message)]);
});
