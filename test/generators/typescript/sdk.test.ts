import { readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { TSC, TSX } from "../../conformance/targets/typescript.js";
import { appHostFolder } from "../../support/apphosts.js";
import { folderWith, generateSdk, polyhost, REPOSITORY, run, succeed, writeFiles } from "../../support/commands.js";
import { codeBlocks } from "../../support/docs.js";

const LIBRARY = `
import { setTimeout as sleep } from "node:timers/promises";
/** @ats @atsExpose methods */
export class Journal {
  private entries: string[] = [];
  private open = () => {};
  write(entry: string): this { this.entries.push(entry); return this; }
  async slowly(): Promise<this> { await sleep(50); return this; }
  blocked(): Promise<this> { return new Promise((resolve) => (this.open = () => resolve(this))); }
  unblock(): void { this.open(); }
  fail(): this { throw new Error("refused"); }
  async during(callback: () => Promise<void>): Promise<this> { await callback(); return this; }
  /** @atsCheckpoint */ read(): string { return this.entries.join(""); }
}
/** @ats */ export function createJournal(): Journal { return new Journal(); }
const made: WeakRef<Journal>[] = [];
/** @ats */ export function createWatched(): Journal { const journal = new Journal(); made.push(new WeakRef(journal)); return journal; }
/** @ats */ export function countAlive(): number { (globalThis as any).gc(); return made.filter((ref) => ref.deref()).length; }
`;

let project: string;
let programs = 0;

beforeAll(async () => {
  project = folderWith({ "journal.ts": LIBRARY });
  await generateSdk("typescript", ["journal.ts"], "sdk", project);
});

/** The body starts on line 2. */
function runProgram(body: string, env: Record<string, string> = {}) {
  const file = `program${++programs}.mts`;
  writeFiles(project, {
    [file]: `import * as sdk from "./sdk/journal.mjs"; const journal = await sdk.createJournal();\n${body}`,
  });
  return run(process.execPath, [TSX, file], { cwd: project, env });
}

describe("calls that are not awaited", () => {
  test.each([
    ["are made in the order in which they were written", 'journal.slowly().write("a"); journal.write("b");', "ab"],
    [
      "hold a checkpoint back, along with those that they set off",
      'void (async () => { await journal.slowly(); await journal.slowly(); journal.write("a"); })();',
      "a",
    ],
    ["do not hold up a callback's own calls", 'journal.during(() => journal.write("a")).write("b");', "ab"],
    [
      "may wait for a promise that needs a later call",
      'journal.write((async () => { await journal.slowly(); await journal.write("a"); return "b"; })() as any);',
      "ab",
    ],
    ["may wait for a result that needs a later call", 'journal.blocked().write("a"); journal.unblock();', "a"],
    [
      "do not fail a checkpoint if their failure was caught",
      'await journal.fail().write("x").catch(() => journal.write("a"));',
      "a",
    ],
  ])("%s", async (_name, body, expected) => {
    expect(await runProgram(`${body} console.log(await journal.read());`)).toMatchObject({
      code: 0,
      output: `${expected}\n`,
    });
  });

  test("fail the program at their line, even with no checkpoint", async () => {
    const { code, stderr } = await runProgram("\njournal.fail();");
    expect(stderr).toMatch(/program\d+\.mts:3: Could not invoke 'fail': refused\n/);
    expect(code).toBe(1);
  });

  test("only warn under throwOnPendingRejections: false", async () => {
    const cwd = appHostFolder("");
    const source = readFileSync(join(cwd, "apphost.mts"), "utf8").replace(
      "createBuilder()",
      "createBuilder({ throwOnPendingRejections: false })",
    );
    writeFiles(cwd, { "apphost.mts": source.replace("\n\n", '\nbuilder.addParameter("not valid");\n') });
    expect(await polyhost(["run"], { cwd })).toMatchObject({
      code: 0,
      stderr: expect.stringContaining("not a valid name"),
    });
  });
});

test("an error's stack starts at the caller's line", async () => {
  const { stdout } = await runProgram(
    "\ntry { await journal.write('a').fail(); } catch (error: any) { console.log(error.stack); }",
  );
  expect(stdout.split("\n")[1]).toMatch(/program\d+\.mts:3:/);
});

test("objects that the program has dropped are freed in the server, and one that it keeps is not", async () => {
  const body = `const kept = await sdk.createWatched();
    for (let index = 0; index < 100; index++) await sdk.createWatched();
    for (let attempt = 0; attempt < 200 && (await sdk.countAlive()) > 2; attempt++) (globalThis as any).gc();
    console.log((await sdk.countAlive()) <= 2, await kept.write("kept").read());`;
  expect((await runProgram(body, { NODE_OPTIONS: "--expose-gc" })).output).toBe("true kept\n");
});

test.each([
  [{ POLYHOST_BIN: "/no/such/polyhost" }, "Install polyhost, or set POLYHOST_BIN"],
  [{ REMOTE_APP_HOST_SOCKET_PATH: "/no/such.sock", ASPIRE_REMOTE_APPHOST_TOKEN: "t" }, "/no/such.sock"],
])("without a server, the first call says why (%#)", async (env, message) => {
  expect(await runProgram("", env)).toMatchObject({ code: 1, stderr: expect.stringContaining(message) });
});

test("importing the SDK starts nothing and installs no handler", async () => {
  const body =
    'await import("./sdk/journal.mjs"); console.log(["uncaughtException", "unhandledRejection"].map((name) => process.listenerCount(name)));';
  writeFiles(project, { "import.mts": body });
  const result = await run(process.execPath, [TSX, "import.mts"], {
    cwd: project,
    env: { POLYHOST_BIN: "/no/such/polyhost" },
  });
  expect(result).toMatchObject({ code: 0, output: "[ 0, 0 ]\n" });
});

test("the shapes that Aspire's apphosts rely on compile and run, and a wrong type does not compile", async () => {
  const body = `import type { ExecutableResource, ExecutableResourcePromise, Resource, WithHttpEndpointOptions } from "./.aspire/modules/aspire.mjs";
    import { EndpointProperty, WaitBehavior, AppHostUsageError } from "./.aspire/modules/aspire.mjs";
    import { ReferenceExpression, type AspireDict, type Awaitable } from "./.aspire/modules/base.mjs";
    const options: WithHttpEndpointOptions = { env: "PORT" };
    const pending: ExecutableResourcePromise = node("api", "").withHttpEndpoint(options);
    const api: ExecutableResource = await pending;
    const resource: Resource = api;
    const parameter = await builder.addParameter("p", { value: "v" });
    // @ts-expect-error a parameter is no executable
    const wrong: ExecutableResource = parameter;
    const nameIn = async (all: AspireDict<string, Resource>) => (await all.get("api")).getResourceName();
    await api.withEndpointCallback("http", async (endpoint) => { await endpoint.uriScheme.set("ws"); });
    await node("show", "console.log(process.env.A, process.env.B)")
      .waitForStart(resource, { waitBehavior: WaitBehavior.StopOnResourceUnavailable })
      .withEnvironment("A", api.getEndpoint("http").property(EndpointProperty.Scheme))
      .withEnvironmentCallback(async (context) => {
        const mode = [await context.executionContext().isRunMode(), await builder.executionContext.get().isPublishMode.get()];
        await context.environment().set("B", mode.join() + (await refExpr\` \${parameter}\`.getValue()));
        await context.log().info("set").warning("chained");
      });`;
  const { output, code } = await polyhost(["run"], { cwd: appHostFolder(body) });
  expect(output).toMatch(/show \| set\nshow \| warning: chained\n[^]*show \| ws true,false v\n/);
  expect(code).toBe(0);
});

test("the manual's library and program work together, once the SDK has been built with its own manifest", async () => {
  const [, library = ""] = codeBlocks("docs/guides/libraries.md", "ts");
  const cwd = folderWith({
    "counter.ts": library,
    "app.mts": codeBlocks("docs/reference/sdk-typescript.md", "ts")[0] ?? "",
  });
  await generateSdk("typescript", ["counter.ts"], "sdk", cwd);
  const types = ["--typeRoots", join(REPOSITORY, "node_modules/@types")];
  await succeed(process.execPath, [TSC, "-p", "sdk", ...types], { cwd });
  await succeed(
    process.execPath,
    [TSC, "app.mts", "--noEmit", "--strict", "--module", "nodenext", "--types", "node", ...types],
    { cwd },
  );
  expect((await succeed(process.execPath, [TSX, "app.mts"], { cwd })).stdout).toBe(
    codeBlocks("docs/reference/sdk-typescript.md", "text")[0],
  );
});

test("results that Aspire's apphosts take to be present are typed so, and are null when they are not", async () => {
  const body = `const model = builder.executionContext().services().getDistributedApplicationModel();
    await builder.addParameter("known", { value: "" });
    const setting: string = await builder.getConfiguration().getConfigValue("no-such-key");
    console.log(setting, await model.findResourceByName("KNOWN").getResourceName(), await model.findResourceByName("other"));`;
  const { output } = await polyhost(["run"], { cwd: appHostFolder(body) });
  expect(output).toContain("null known null\n");
});
