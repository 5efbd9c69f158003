import { existsSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { appHostFolder, appHostSource } from "../support/apphosts.js";
import { folderWith, polyhost, writeFiles } from "../support/commands.js";

const PRINT_DIRECTORY = appHostSource('await node("here", "console.log(`in ${process.cwd()}`)");');
const MAIL = `import { addExecutable, withEnvironment, type DistributedApplicationBuilder, type ExecutableResource } from "polyhost/hosting";
/** @ats */
export function addMail(builder: DistributedApplicationBuilder, name: string): ExecutableResource {
  return withEnvironment(addExecutable(builder, name, "node", ".", ["-p", "process.env.SAYS"]), "SAYS", "mail is up");
}`;

describe("finding the apphost", () => {
  test("the configuration above names it, and paths are relative to the apphost", async () => {
    const root = folderWith({
      "aspire.config.json": '\uFEFF// ours\n{ "AppHost": { "Path": "infra\\\\my höst/main.mts", }, }',
      "infra/my höst/main.mts": PRINT_DIRECTORY,
      "services/web/aspire.config.json": "{}",
    });
    const { code, stdout } = await polyhost(["run"], { cwd: join(root, "services/web") });
    expect(stdout).toContain(`in ${join(root, "infra/my höst")}\n`);
    expect(code).toBe(0);
  });

  test("the older settings file and .modules layout work, in a CommonJS package with strict settings", async () => {
    const cwd = folderWith({
      ".aspire/settings.json": '{ "appHostPath": "../apphost.ts", "packages": { "Aspire.Hosting": "13.2.0" } }',
      "package.json": '{ "type": "commonjs" }',
      "tsconfig.json": '{ "compilerOptions": { "module": "commonjs", "target": "es5" } }',
      "tsconfig.apphost.json":
        '{ "compilerOptions": { "outDir": "dist", "rootDir": ".", "module": "nodenext", "target": "es2022", "verbatimModuleSyntax": true } }',
      "apphost.ts": PRINT_DIRECTORY.replace(".aspire/modules/aspire.mjs", ".modules/aspire.js"),
      ".modules/stale.ts": "left by another generator",
    });
    expect(await polyhost(["run"], { cwd })).toMatchObject({ code: 0, stdout: expect.stringContaining(`in ${cwd}\n`) });
    expect(existsSync(join(cwd, ".modules/stale.ts"))).toBe(false);
  });

  test.each([
    ["[]", ":1: the whole file must be an object"],
    ['{\r\n"appHost": {\r\n"path": 3 } }', ':3: "appHost.path" must be a string'],
    ['{ "appHost": { "path": "a\\u0000" } }', ':1: "appHost.path" must be a string without NUL'],
    ['{ "appHost": { "path": "gone.mts" } }', "gone.mts, but there is no such file"],
    ['{ "appHost": { "language": "cobol" } }', "Unknown language 'cobol'"],
    ['{\n "packages": { "a": "" \n "b": "" } }', ":3: this is not valid JSON (comma expected)"],
    ['{ "packages": { "Aspire.Hosting.Orleans": "13.0.0" } }', "does not have the package 'Aspire.Hosting.Orleans'"],
  ])("the configuration %j gets one message that names the file", async (config, message) => {
    const { code, stderr } = await polyhost(["run"], { cwd: appHostFolder("", { "aspire.config.json": config }) });
    expect(code).not.toBe(0);
    expect(stderr).toMatch(/^error: .*aspire\.config\.json.*\n$/);
    expect(stderr).toContain(message);
  });

  test("an apphost that the configuration names, and that has gone, counts as not found", async () => {
    const cwd = folderWith({ "aspire.config.json": '{ "appHost": { "path": "gone.mts" } }' });
    expect((await polyhost(["restore"], { cwd })).code).toBe(7);
  });

  test("a .NET project stands for the bundled package of its name, and any other is refused", async () => {
    const restore = (packages: object) => {
      const files = { "aspire.config.json": JSON.stringify({ packages }), "Mail/Mail.csproj": "" };
      return polyhost(["restore"], { cwd: appHostFolder("", files) });
    };
    const bundled = { "Aspire.Hosting.Redis": "../src/Redis.csproj", "Aspire.Hosting.CodeGeneration.Java": "" };
    expect((await restore(bundled)).stderr).toContain("covers Aspire.Hosting, Aspire.Hosting.Redis.");
    expect((await restore({ Mail: "Mail/Mail.csproj" })).stderr).toContain("write it as a TypeScript library");
  });

  test("a parameter comes from an argument, else the environment, else the launch profile", async () => {
    const profiles = {
      https: { environmentVariables: { Parameters__a: "profile", Parameters__b: "profile", Parameters__c_d: 8 } },
    };
    const body =
      'await node("show", "console.log(process.env.V)").withEnvironment("V", refExpr`${builder.addParameter("a")} ${builder.addParameter("b")} ${builder.addParameter("c-d")}`);';
    const cwd = appHostFolder(body, { "aspire.config.json": JSON.stringify({ profiles }) });
    const env = { Parameters__a: "variable", Parameters__b: "variable" };
    expect((await polyhost(["run", "--", "--parameters:A=argument"], { cwd, env })).stdout).toContain(
      "| argument variable 8\n",
    );
  });
});

describe("preparing the apphost", () => {
  test("a second run writes nothing and checks nothing, until a file that the apphost imports changes", async () => {
    const cwd = appHostFolder('import { name } from "./name.mjs"; await node(name, "");', {
      "name.mts": 'export const name = "a";',
    });
    expect((await polyhost(["run"], { cwd })).stderr).toMatch(/Writing the TypeScript SDK[^]*Checking/);
    expect(await polyhost(["run"], { cwd })).toMatchObject({ code: 0, stderr: "" });

    writeFiles(cwd, { "name.mts": "export const name = 1;" });
    expect(await polyhost(["run"], { cwd })).toMatchObject({
      code: 1,
      stderr: expect.stringContaining("apphost.mts(3,"),
    });
  });

  test("the apphost's own dependencies are installed when they are stale, and only then", async () => {
    const cwd = appHostFolder('import { word } from "local"; await node("say", `console.log("${word}")`);', {
      "package.json": '{ "dependencies": { "local": "file:./local" } }',
      "local/package.json": '{ "name": "local", "version": "1.0.0", "type": "module", "main": "index.js" }',
      "local/index.js": 'export const word = "installed";',
      "local/index.d.ts": "export declare const word: string;",
    });
    const first = await polyhost(["run"], { cwd });
    expect(first).toMatchObject({
      stdout: expect.stringContaining("| installed"),
      stderr: expect.stringContaining("Installing"),
    });
    expect((await polyhost(["run"], { cwd })).stderr).toBe("");
    rmSync(join(cwd, "node_modules"), { recursive: true });
    expect(await polyhost(["run"], { cwd })).toMatchObject({ code: 0, stderr: expect.stringContaining("Installing") });
  });
});

describe("init, add and restore", () => {
  test("init leaves an existing project's files and comments as they are, and can be repeated", async () => {
    const files = { "package.json": '{ "name": "mine" }', "tsconfig.json": "{}" };
    const cwd = folderWith({ ...files, "aspire.config.json": '{\n  // keep me\n  "custom": 1\n}\n' });
    expect((await polyhost(["init", "--language", "typescript"], { cwd })).code).toBe(0);
    writeFiles(cwd, { "apphost.mts": "// edited" });
    expect((await polyhost(["init", "--language", "typescript"], { cwd })).code).toBe(0);

    const read = (name: string) => readFileSync(join(cwd, name), "utf8");
    for (const [name, text] of Object.entries({ ...files, "apphost.mts": "// edited" })) expect(read(name)).toBe(text);
    expect(read("aspire.config.json")).toMatch(/\/\/ keep me\n {2}"custom": 1,[^]*"path": "apphost.mts"/);
    expect((await polyhost(["init", "--language", "python"], { cwd })).stderr).toContain("another language");
  });

  test("add declares a library that builds on the hosting one, and the apphost can then use it", async () => {
    const cwd = appHostFolder('await builder.addMail("mail");', {
      "lib/mail.ts": MAIL,
      "aspire.config.json": '{ "Packages": null }',
    });
    expect((await polyhost(["add", "mail.ts"], { cwd: join(cwd, "lib") })).code).toBe(0);
    expect(JSON.parse(readFileSync(join(cwd, "aspire.config.json"), "utf8"))).toEqual({
      Packages: { mail: "./lib/mail.ts" },
    });
    expect((await polyhost(["run"], { cwd })).stdout).toContain("mail | mail is up");
  });

  test("add keeps another library of the same name, but replaces one that has moved", async () => {
    const config = '{ "packages": { "Mail": "./old/mail.ts" } }';
    const cwd = appHostFolder("", { "old/mail.ts": MAIL, "new/mail.ts": MAIL, "aspire.config.json": config });
    const refused = await polyhost(["add", "new/mail.ts"], { cwd });
    expect(refused).toMatchObject({ code: 1, stderr: expect.stringContaining("another library named 'Mail'") });
    expect(readFileSync(join(cwd, "aspire.config.json"), "utf8")).toBe(config);

    rmSync(join(cwd, "old"), { recursive: true });
    expect((await polyhost(["add", "new/mail.ts"], { cwd })).output).toContain("Added mail");
    expect(JSON.parse(readFileSync(join(cwd, "aspire.config.json"), "utf8")).packages).toEqual({
      Mail: "./new/mail.ts",
    });
  });

  test("add does not declare a faulty library, and restore brings back a deleted SDK", async () => {
    const cwd = appHostFolder("", { "bad.ts": "/** @ats */ export function f(a: symbol): void {}" });
    expect(await polyhost(["add", "bad.ts"], { cwd })).toMatchObject({
      code: 1,
      stderr: expect.stringContaining("bad.ts:1"),
    });
    expect(readFileSync(join(cwd, "aspire.config.json"), "utf8")).toBe("{}");

    await polyhost(["restore"], { cwd });
    rmSync(join(cwd, ".aspire/modules/aspire.mts"));
    await polyhost(["restore"], { cwd });
    expect(readFileSync(join(cwd, ".aspire/modules/aspire.mts"), "utf8")).toContain("createBuilder");
  });
});
