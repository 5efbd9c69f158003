// `run --watch`: what an edit restarts, and what it leaves alone.

import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer, type AddressInfo } from "node:net";
import { join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import * as hosting from "../../hosting/index.js";
import { ReloadingRuntime } from "../../hosting/run/reload/runtime.js";
import { ContainerApp, IDLE } from "../hosting/containers/app.js";
import { useHost } from "../hosting/host.js";
import { appHostFolder, appHostSource, isAlive, startRun } from "../support/apphosts.js";
import { folderWith, polyhost, writeFiles } from "../support/commands.js";
import { PODMAN, usePodman } from "../support/podman.js";
import { describeWith } from "../support/toolchains.js";

const SERVE = "http.createServer((_, r) => r.end(process.pid + ' ' + process.env.SAY)).listen(process.env.PORT)";
const JOB = "fs.appendFileSync('jobs', '.')";

async function get(url: string): Promise<[pid: number, text: string]> {
  const [pid, text = ""] = (await (await fetch(url, { headers: { connection: "close" } })).text()).split(" ");
  return [Number(pid), text];
}

/** Gives a function that runs the next version of an app in this process, on the same runtime. */
function reloader() {
  const runtime = new ReloadingRuntime(() => {});
  const folder = folderWith({ jobs: "" });
  useHost({ runtime, isAttended: true });
  const load = (describe: (app: Version) => unknown) => {
    const app = new Version([], folder);
    describe(app);
    const run = app.run();
    onTestFinished(() => runtime.end());
    return { app, run };
  };
  return { runtime, load, jobs: () => readFileSync(join(folder, "jobs")).length };
}

class Version extends ContainerApp {
  server(name: string, say = "", port?: number, isProxied?: boolean) {
    const resource = hosting.withHttpEndpoint(this.node(name, SERVE), port, undefined, undefined, "PORT", isProxied);
    return hosting.withOtlpExporter(hosting.withEnvironment(hosting.withHttpHealthCheck(resource), "SAY", say));
  }

  async ask(name: string): Promise<[pid: number, text: string]> {
    await hosting.waitForResourceHealthy(this.builder.services.notifications, name);
    return get(this.urlOf(name));
  }

  urlOf(name: string): string {
    return hosting.getEndpoint(this.builder.find(name) as hosting.ExecutableResource, "http").url;
  }

  command(name: string, command: string) {
    return hosting.executeCommandAsync(hosting.getResourceCommandService(this.builder.services), name, command);
  }
}

async function freePort(): Promise<number> {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address() as AddressInfo;
  await once(server.close(), "close");
  return port;
}

test("only what has changed restarts; a job runs again only after what it waits for; all ends at last", async () => {
  const { runtime, load, jobs } = reloader();
  const version = (db: string, web: string, hasExtra: boolean) =>
    load((app) => {
      const key = hosting.addParameterWithGeneratedValue(app.builder, "key", {}, true);
      const seed = hosting.waitFor(app.node("seed", JOB), hosting.withEnvironment(app.server("db", db), "KEY", key));
      hosting.waitForCompletion(app.server("web", web), seed);
      if (hasExtra) app.server("extra");
    }).app;

  const first = version("a", "one", true);
  const [[web], [db], [extra]] = [await first.ask("web"), await first.ask("db"), await first.ask("extra")];
  const second = version("a", "two", false);
  const [newWeb, text] = await second.ask("web");
  expect([text, second.urlOf("web"), (await second.ask("db"))[0], jobs()]).toEqual(["two", first.urlOf("web"), db, 1]);
  expect([web, extra].filter(isAlive)).toEqual([]);
  expect(second.log("web")).toEqual(["It starts again, since this has changed: variable SAY."]);
  await expect(get(first.urlOf("extra"))).rejects.toThrow("fetch failed");

  const third = version("b", "two", false);
  expect([(await third.ask("web"))[0], (await third.ask("db"))[1], jobs()]).toEqual([newWeb, "b", 2]);
  await runtime.end();
  expect(isAlive(newWeb)).toBe(false);
  await expect(get(first.urlOf("web"))).rejects.toThrow("fetch failed");
});

test("a version that cannot run leaves the old one up, and so does a callback that fails later", async () => {
  const { load } = reloader();
  const first = load((app) => app.server("db", "one")).app;
  const before = await first.ask("db");

  const clash = load((app) => [app.server("db", "two", 1234), app.server("other", "", 1234)]);
  await expect(clash.run).rejects.toThrow("Port 1234 is given to both");
  expect(first.builder.live.stopping.aborted).toBe(false);

  const fail = () => Promise.reject(new Error("No."));
  const broken = load((app) => hosting.withEnvironmentCallback(app.server("db", "two"), fail)).app;
  expect(await broken.ask("db")).toEqual(before);
  expect(broken.log("db")).toEqual(["error: No.", "It goes on running as it was."]);

  const late = load((app) => hosting.onResourceEndpointsAllocated(app.server("db", "two"), fail));
  await expect(late.run).rejects.toThrow("No.");
  expect(await get(first.urlOf("db"))).toEqual(before);
  expect(await load((app) => app.server("db", "one")).app.ask("db")).toEqual(before);
});

test("what was started or stopped by hand stays so, and more replicas join those that run", async () => {
  const { load } = reloader();
  const version = (replicas: number) =>
    load((app) => {
      hosting.withExplicitStart(app.server("manual"));
      app.server("paused");
      hosting.withReplicas(app.server("web"), replicas);
    }).app;
  const first = version(1);
  const [[web]] = await Promise.all([first.ask("web"), first.ask("paused")]);
  await Promise.all([first.command("manual", "start"), first.command("paused", "stop")]);
  const manual = await first.ask("manual");

  await version(1).ask("web");
  const third = version(2);
  expect([(await third.ask("web"))[0], (await third.ask("web"))[0]].filter((pid) => pid === web)).toHaveLength(1);
  expect(await third.ask("manual")).toEqual(manual);
  expect(third.statuses("paused")).toEqual([{ state: "NotStarted" }]);
  await third.command("manual", "restart");
  expect(await third.ask("manual")).not.toEqual(manual);
});

test("a fixed port can pass from a process to a proxy, and back", async () => {
  const { load } = reloader();
  const port = await freePort();
  for (const isProxied of [false, true, false]) {
    const { app } = load((one) => one.server("web", String(isProxied), port, isProxied));
    expect([(await app.ask("web"))[1], app.urlOf("web")]).toEqual([String(isProxied), `http://localhost:${port}`]);
  }
});

describeWith([PODMAN], "containers", () => {
  usePodman("podman");

  test("are kept with their data, ports, logs and checks, until they change or the app ends", async () => {
    const { runtime, load } = reloader();
    const script = `mkdir /www; hostname > /www/index.html; httpd -p 8080 -h /www; ${IDLE}`;
    const version = (say: string, isPersistent = false) =>
      load((app) => {
        const db = hosting.withHttpEndpoint(app.shell("db", script), undefined, 8080);
        if (isPersistent) hosting.withPersistentLifetime(db);
        hosting.withHttpHealthCheck(db);
        hosting.withEnvironment(app.shell("worker", `echo $SAY; ${IDLE}`), "SAY", say);
      });
    async function hostOfDb(app: Version): Promise<string> {
      await Promise.all([app.untilRunning("db"), app.untilRunning("worker")]);
      return (await fetch(app.urlOf("db"), { headers: { connection: "close" } })).text();
    }

    const host = await hostOfDb(version("one").app);
    const { app } = version("two");
    expect(await hostOfDb(app)).toBe(host);
    await hosting.runInContainer(app.builder.find("db") as hosting.ContainerResource, [
      "sh",
      "-c",
      "echo hi > /proc/1/fd/1",
    ]);
    await app.until(() => app.log("db").includes("hi") && app.log("worker").includes("two"));
    await expect(version("two", true).run).rejects.toThrow("first persistent container");
    expect(await app.leftOver()).toHaveLength(3);
    await runtime.end();
    expect(await app.leftOver()).toEqual([]);
  });
});

test("run --watch follows a launch profile, even one that was not there at the start", async () => {
  const cwd = appHostFolder(`await node("show", "console.log('It is', process.env.SAY)");`);
  const run = startRun({ cwd }, ["--watch"]);
  await run.waitFor(/It is undefined/);
  const profiles = { default: { environmentVariables: { SAY: "new" } } };
  writeFiles(cwd, { "Properties/launchSettings.json": JSON.stringify({ profiles }) });
  await run.waitFor(/It is new/);
  expect((await run.stop()).code).toBe(0);
});

test("run --watch follows the apphost, its imports and a library, binds callbacks anew, and survives a bad edit", async () => {
  const body = (answer: string) => `import { word } from "./shared/word.mjs";
    await node("db", "${SERVE}").withHttpEndpoint({ env: "PORT" })
      .withCommand("ask", "Ask", async () => ({ success: true, data: { value: ${answer} } }));
    await node("web", "${SERVE}").withHttpEndpoint({ env: "PORT" }).withSaying(word);`;
  const cwd = appHostFolder(body('"old"'), {
    "aspire.config.json": '{ "packages": { "say": "./lib/say.ts" } }',
    "shared/word.mts": 'export const word = "one";',
    "lib/mark.ts": 'export const mark = ".";',
    "lib/say.ts": `import { withEnvironment, type ExecutableResource } from "polyhost/hosting";
      import { mark } from "./mark.js";
      /** @ats */ export function withSaying(resource: ExecutableResource, word: string): ExecutableResource {
        return withEnvironment(resource, "SAY", word + mark);
      }`,
  });
  const run = startRun({ cwd }, ["--watch"]);
  const urlOf = async (name: string) => (await run.waitFor(new RegExp(`${name} +\\* (http\\S+)`)))[1]!;
  const [db, web] = [await urlOf("db"), await urlOf("web")];
  const [dbPid] = await get(db);
  const says = (text: string) => vi.waitFor(async () => expect((await get(web))[1]).toBe(text), { timeout: 60_000 });

  writeFiles(cwd, { "apphost.mts": appHostSource(body("42")) });
  await run.waitFor(/error TS2\d+[^]*The app goes on as it was/);
  expect((await polyhost(["resource", "db", "ask"], { cwd })).stdout).toBe("old\n");

  writeFiles(cwd, { "apphost.mts": appHostSource(body('"new"')), "shared/word.mts": 'export const word = "two";' });
  await says("two.");
  expect((await polyhost(["resource", "db", "ask"], { cwd })).stdout).toBe("new\n");
  writeFiles(cwd, { "lib/mark.ts": 'export const mark = "!";' });
  await says("two!");
  writeFiles(cwd, { "shared/word.mts": 'export const word = "three";' });
  await says("three!");

  expect((await get(db))[0]).toBe(dbPid);
  expect(run.stdout.match(/^db +\* (Running|http)/gm)).toHaveLength(2);
  expect((await run.stop()).code).toBe(0);
  expect(isAlive(dbPid)).toBe(false);
});
