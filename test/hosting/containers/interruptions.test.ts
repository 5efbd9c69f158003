// What happens to containers when the engine, its command or polyhost is interrupted.

import { chmodSync, existsSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { executeCommand } from "../../../hosting/features/commands/execute.js";
import * as hosting from "../../../hosting/index.js";
import { appHostFolder, startRun } from "../../support/apphosts.js";
import { folderWith, succeed } from "../../support/commands.js";
import { BUSYBOX, podman, PODMAN, usePodman } from "../../support/podman.js";
import { describeWith } from "../../support/toolchains.js";
import { ContainerApp, IDLE } from "./app.js";

/** Puts a script in front of the real `podman`. It runs in the folder that this gives, with the command's arguments. */
async function interceptPodman(script: string): Promise<string> {
  const real = (await succeed("sh", ["-c", "command -v podman"])).stdout.trim();
  const folder = folderWith({ podman: `#!/bin/sh\ncd "$(dirname "$0")"\n${script}\nexec ${real} "$@"\n` });
  chmodSync(join(folder, "podman"), 0o755);
  const path = process.env.PATH;
  vi.stubEnv("PATH", `${folder}:${path}`);
  onTestFinished(() => void vi.stubEnv("PATH", path));
  return folder;
}

describeWith([PODMAN], "interruptions", () => {
  usePodman("podman");

  test("a wait that breaks is not taken for the container's end", async () => {
    await interceptPodman('if [ "$1" = wait ] && mkdir broken 2>/dev/null; then exit 125; fi');
    const app = new ContainerApp();
    app.shell("job", "echo first; sleep 5; echo second; exit 3");
    await expect(app.run()).rejects.toThrow("'job' ended with exit code 3");
    expect(app.log("job")).toEqual(["first", "second"]);
  });

  test("the engine's own warnings stay out of a container's log, and the container's are kept", async () => {
    // Podman warns of each conmon that fails its probe, as one does that is stopped with the command.
    const conmon = (await succeed("sh", ["-c", "command -v conmon"])).stdout.trim();
    const settings = readFileSync(process.env.CONTAINERS_CONF!, "utf8");
    const folder = await interceptPodman('export CONTAINERS_CONF="$PWD/containers.conf"');
    const paths = `[engine]\nconmon_path=["/bin/false", "${conmon}"]`;
    writeFileSync(join(folder, "containers.conf"), settings.replace("[engine]", paths));
    expect((await succeed("podman", ["ps"])).stderr).toMatch(/Conmon .* invalid/);

    const warning = 'time="2026-01-01T00:00:00Z" level=warning msg="mine"';
    const app = new ContainerApp();
    app.shell("job", `echo '${warning}' >&2`);
    await app.run();
    expect(app.log("job")).toEqual([warning]);
  });

  test("a variable that no container can be given is named", async () => {
    const app = new ContainerApp();
    hosting.withEnvironment(app.shell("one", ""), "BLOB", "x".repeat(1_000_000));
    hosting.withEnvironment(app.shell("nul", ""), "RAW", "a\0b");
    const many = app.shell("many", "");
    for (let index = 0; index < 50; index++) hosting.withEnvironment(many, `PART_${index}`, "x".repeat(50_000));
    hosting.withEnvironment(app.shell("fits", 'echo "${#BLOB}"'), "BLOB", "x".repeat(131_066));
    await expect(app.run()).rejects.toThrow("'one'");
    expect(app.last("one")?.detail).toMatch(/^Its variable BLOB takes 1,000,006 bytes.* 131,072/);
    expect(app.last("nul")?.detail).toMatch(/^Its variable RAW holds a NUL/);
    expect(app.last("many")?.detail).toMatch(/together.*2 MiB.*The largest is variable PART_10/);
    expect(app.log("fits")).toEqual(["131066"]);
  });

  test("an engine that stops under a container is one clear state, and start recovers once it is back", async () => {
    const folder = await interceptPodman(`
      [ "$1" = wait ] && [ ! -e back ] && until [ -e down ]; do sleep 0.05; done
      [ -e down ] && echo "Error: cannot connect" >&2 && exit 125`);
    const app = new ContainerApp();
    const box = hosting.withContainerName(app.shell("box", IDLE), "only-one");
    const late = hosting.withExplicitStart(app.shell("late", ""));
    hosting.withExplicitStart(app.node("keeps-open", ""));
    const running = app.run();
    await app.untilRunning("box");
    writeFileSync(join(folder, "down"), "");
    await executeCommand(late, "start");
    await app.until(() => ["box", "late"].every((name) => app.last(name)?.detail?.includes("cannot connect")));
    expect([app.last("box")?.state, app.last("late")?.state]).toEqual(["RuntimeUnhealthy", "RuntimeUnhealthy"]);

    writeFileSync(join(folder, "back"), "");
    rmSync(join(folder, "down"));
    await executeCommand(box, "start");
    await app.untilRunning("box");
    app.stop();
    await running;
    expect(await app.leftOver()).toEqual([]);
  });

  test.each(["create", "start"])("a stop during '%s' leaves nothing", async (verb) => {
    const folder = await interceptPodman(`[ "$1" = ${verb} ] && touch begun && sleep 0.3`);
    const app = new ContainerApp();
    app.shell("box", IDLE);
    const running = app.run();
    await app.until(() => existsSync(join(folder, "begun")));
    app.stop();
    await running;
    expect(await app.leftOver()).toEqual([]);
  });

  test("a stop during a build ends its step, and leaves no container of the build's", async () => {
    const app = new ContainerApp();
    hosting.addDockerfileFactory(app.builder, "slow", ".", async () => `FROM ${BUSYBOX}\nRUN echo begun; sleep 60\n`);
    const running = app.run();
    await app.until(() => app.log("slow").includes("begun"));
    app.stop();
    await running;
    expect(await podman("ps", "--all", "--external", "--format={{.Names}}")).not.toContain("working-container");
  });

  test("a container that ends in a flood has its last words shown, and every other line shown or counted", async () => {
    const app = new ContainerApp();
    app.shell("flood", "seq 100000; echo last words");
    await app.run();
    const log = app.log("flood");
    const mark = log.findIndex((line) => line.includes("cut by the engine"));
    expect(mark < 0 ? log.length : log.length - 1 + Number(/\d+/.exec(log[mark]!))).toBe(100_001);
    expect(log.at(-1)).toBe("last words");
  });

  test("two runs that start at once share one persistent container", async () => {
    const folder = folderWith();
    const apps = [new ContainerApp([], folder), new ContainerApp([], folder)];
    for (const app of apps) hosting.withPersistentLifetime(app.shell("shared", IDLE));
    for (const app of apps) void app.run();
    await Promise.all(apps.map((app) => app.untilRunning("shared")));
    expect(await podman("ps", "--format={{.Names}}", "--filter=name=^shared-")).toMatch(/^shared-\w+$/);
  });

  test("a persistent container that a killed run made without its files gets them", async () => {
    const spy = await interceptPodman('[ "$1" = cp ] && mkdir copying 2>/dev/null && exit $(kill -9 $PPID)');
    const body = `await builder.addContainer("box", "${BUSYBOX}").withArgs(["cat", "/conf/a"]).withContainerFiles("/conf", "conf").withPersistentLifetime();`;
    const cwd = appHostFolder(body, { "conf/a": "in place\n" });
    await startRun({ cwd }).ended;
    expect(existsSync(join(spy, "copying"))).toBe(true);
    expect((await startRun({ cwd }).ended).output).toContain("| in place");
  });

  test("the next start removes the file of variables that a killed run left", async () => {
    const spy = await interceptPodman(
      '[ "$1" = create ] && [ ! -e seen ] && echo "$@" > seen && exit $(kill -9 $PPID)',
    );
    const cwd = appHostFolder(`await builder.addContainer("box", "${BUSYBOX}").withEnvironment("KEY", "hunter2");`);
    await startRun({ cwd }).ended;
    const file = /--env-file=(\S+)/.exec(readFileSync(join(spy, "seen"), "utf8"))![1]!;
    expect(readFileSync(file, "utf8")).toContain("hunter2");
    const next = new ContainerApp();
    next.shell("box", "");
    await next.run();
    expect(existsSync(file)).toBe(false);
  });

  test("a second Ctrl-C kills the containers whose turn has not come, but leaves a persistent one", async () => {
    const folder = await interceptPodman(
      '[ "$1" = stop ] && echo >> stops && [ "$(wc -l < stops)" = 2 ] && touch patient',
    );
    const body = `const stubborn = (name: string) => builder.addContainer(name, "${BUSYBOX}").withArgs(["sleep", "600"]);
      await stubborn("rough-web").waitFor(await stubborn("rough-db")).waitFor(await stubborn("rough-kept").withPersistentLifetime());`;
    const run = startRun({ cwd: appHostFolder(body) });
    await run.waitFor(/rough-web +\* Running/);
    run.child.kill("SIGINT");
    await run.waitFor(/Still stopping/);
    const { code, output } = await run.stop();
    expect(code).toBe(0);
    expect(output).not.toMatch(/exit code 0|warning|error/);
    expect(existsSync(join(folder, "patient"))).toBe(false);
    const left = await podman("ps", "--all", "--format={{.Names}} {{.Status}}", "--filter=name=^rough-");
    expect(left).toMatch(/^rough-kept-\w+ Up .*$/);
  });
});
