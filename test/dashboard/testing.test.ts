// `Aspire.Hosting.Testing`, as tests in other projects use it.

import { once } from "node:events";
import { cpSync, symlinkSync } from "node:fs";
import { createServer, type AddressInfo } from "node:net";
import { join } from "node:path";
import { beforeAll, expect, onTestFinished, test, vi } from "vitest";
import * as hosting from "../../hosting/index.js";
import { mountsOf } from "../../hosting/run/launch/overrides.js";
import { ContainerApp, IDLE } from "../hosting/containers/app.js";
import { createBuilder, useHost } from "../hosting/host.js";
import { appHostSource, isAlive } from "../support/apphosts.js";
import { folderWith, generateSdk, REPOSITORY, Started, succeed, writeFiles } from "../support/commands.js";
import { codeBlocks } from "../support/docs.js";
import { PODMAN, podman, usePodman } from "../support/podman.js";
import { describeWith } from "../support/toolchains.js";

const TSX = ["--import", join(REPOSITORY, "node_modules/tsx/dist/loader.mjs")];
const examples = folderWith();
const cwd = join(examples, "testing");

beforeAll(async () => {
  for (const name of ["services", "typescript", "testing"]) {
    const filter = (path: string) => !path.endsWith(".aspire");
    cpSync(join(REPOSITORY, "examples", name), join(examples, name), { recursive: true, filter });
  }
  writeFiles(cwd, { "manual.test.mts": codeBlocks("docs/guides/testing.md", "ts").join("") });
  symlinkSync(join(REPOSITORY, "node_modules"), join(cwd, "node_modules"));
  await generateSdk("typescript", ["Aspire.Hosting.Testing"], ".aspire/sdk", cwd);
});

test("the samples for vitest run copies at once, of an apphost that has never been built", async () => {
  const vitest = join(REPOSITORY, "node_modules/vitest/vitest.mjs");
  expect((await succeed(process.execPath, [vitest, "run"], { cwd })).stdout).toMatch(/Tests +3 passed/);
});

describeWith(
  [{ name: "pytest", probe: ["pytest", "--version"], howToInstall: "Run pip install pytest." }],
  "pytest",
  () => {
    test("runs its samples", async () => {
      const folder = join(examples, "pytest");
      cpSync(join(REPOSITORY, "examples/testing"), folder, {
        recursive: true,
        filter: (path) => !path.endsWith(".aspire"),
      });
      writeFiles(folder, { "test_manual.py": codeBlocks("docs/guides/testing.md", "python").join("") });
      await generateSdk("python", ["Aspire.Hosting.Testing"], ".aspire/python", folder);
      expect((await succeed("pytest", [], { cwd: folder })).stdout).toContain("2 passed");
    });
  },
);

test("an app does without its fixed port, tells its secrets and failures, and ends when its test is killed", async () => {
  const taken = createServer().listen(0, "127.0.0.1");
  onTestFinished(() => void taken.close());
  await once(taken, "listening");
  writeFiles(cwd, {
    "app/apphost.mts": appHostSource(`
      const password = await builder.addParameter("password", { secret: true });
      const db = await node("db", "console.log(process.pid, process.env.MOOD); net.createServer().listen(process.env.PORT)")
        .withEndpoint({ port: ${(taken.address() as AddressInfo).port}, env: "PORT", isProxied: false });
      await builder.addConnectionString("shop", { environmentVariableNameOrExpression: refExpr\`\${db.getEndpoint("tcp")};\${password}\` });
      await node("broken", "console.log('out of cheese'); process.exit(1)").withHttpEndpoint().withHttpHealthCheck();`),
    "program.mts": `import { createBuilder, startApp } from "./.aspire/sdk/aspire.mjs";
      const app = await startApp("app", { args: ["--Parameters:password=sesame"], variables: { MOOD: "calm" } });
      console.log(await app.getConnectionString("shop"), await app.getUrl("db"));
      await app.waitFor("broken").catch((error) => console.log(error.message));
      await startApp("nowhere").catch((error) => console.log(error.message));
      while ((await app.getLogs("db")).length === 0);
      console.log("log:", await app.getLogs("db"));

      const builder = await createBuilder({ args: ["--ConnectionStrings:old=Host=here"] });
      await builder.addConnectionString("old");
      await builder.addExecutable("own", "node", ".", []).withHttpEndpoint().withExplicitStart();
      await builder.addContainer("box", "none").withHttpEndpoint({ targetPort: 81 }).withExplicitStart();
      const own = await builder.build();
      void own.run().then(() => {});
      const from = (networkIdentifier) => own.getEndpointForNetworkExport("box", { networkIdentifier }).then(String, String);
      console.log("box:", await from("localhost"), await from("aspire-container-network"), await from("moon"));
      console.log("dashboard:", await own.getDashboardUrl().then(String, String));
      console.log("own:", String(await own.getEndpoint("own")), await own.getConnectionString("old"));`,
  });
  const program = new Started(process.execPath, [...TSX, "program.mts"], { cwd });
  onTestFinished(() => void program.child.kill("SIGKILL"));
  await program.waitFor(/^own: http:\/\/localhost:\d+\/ Host=here$/m);

  expect(program.stdout).toMatch(/^box: http:\/\/localhost:\d+\/ http:\/\/box.dev.internal:81\/ .*Use 'localhost' or/m);
  expect(program.stdout).toMatch(/^dashboard: .*The app runs without a dashboard/m);
  expect(program.stdout).toMatch(/^(tcp:\/\/localhost:\d+);sesame \1$/m);
  expect(program.stdout).toMatch(/'broken' ended with exit code 1\.\n.*\n +out of cheese/);
  expect(program.stdout).toMatch(/The app did not start\.\nerror: The apphost .*nowhere does not exist/);
  const [, pid] = await program.waitFor(/log: \[ '(\d+) calm' \]/);
  expect(isAlive(Number(pid))).toBe(true);
  await program.stop("SIGKILL");
  await vi.waitUntil(() => !isAlive(Number(pid)), { timeout: 30_000 });
});

describeWith([PODMAN], "isolated containers", () => {
  usePodman("podman");

  test("run side by side, whatever their names, ports, volumes and lifetimes, and leave nothing", async () => {
    useHost({ isIsolated: true });
    const folder = folderWith();
    const apps = ["one", "two"].map((word) => {
      const app = new ContainerApp([], folder);
      const db = app.shell("db", `echo ${word} >> /data/index.html; httpd -p 8080 -h /data; ${IDLE}`);
      hosting.withContainerName(hosting.withPersistentLifetime(db), "isolated-db");
      hosting.withEndpointProxySupport(hosting.withHttpHealthCheck(hosting.withHttpEndpoint(db, 8080)), false);
      hosting.withVolume(db, "/data", "isolated-data");
      return { app, run: app.run() };
    });

    await Promise.all(apps.map(({ app }) => app.untilRunning("db")));
    const texts = apps.map(async ({ app }) => (await fetch(app.urls()[0]!)).text());
    expect(await Promise.all(texts)).toEqual(["one\n", "two\n"]);
    for (const { app } of apps) app.stop();
    await Promise.all(apps.map(({ run }) => run));
    expect(await apps[0]!.app.leftOver()).toEqual([]);
    expect(await podman("volume", "ls", "--quiet")).not.toContain("isolated-data");
  });
});

test("isolation leaves a volume that is read-only, or that containers share", () => {
  const builder = createBuilder({ projectDirectory: folderWith() }, { isIsolated: true });
  const db = hosting.withVolume(hosting.addContainer(builder, "db", "postgres"), "/models", "models", true);
  for (const one of [db, hosting.addContainer(builder, "backup", "postgres")])
    hosting.withVolume(one, "/dumps", "dumps");
  expect(mountsOf(db).map(({ source }) => source)).toEqual(["models", "dumps"]);
});
