import { createHash } from "node:crypto";
import { existsSync, readFileSync, symlinkSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test, vi } from "vitest";
import * as hosting from "../../hosting/index.js";
import { folderWith, writeFiles } from "../support/commands.js";
import { createBuilder } from "./host.js";
import { useSettingsFiles } from "./person.js";

const builderIn = (projectDirectory: string, ...args: string[]) => createBuilder({ projectDirectory, args });
const valuesOf = (builder: hosting.DistributedApplicationBuilder, keys: string) =>
  keys.split(" ").map((key) => hosting.getConfigValue(hosting.getConfiguration(builder), key));
const all = (keys: string, value: string) => Object.fromEntries(keys.split(" ").map((key) => [key, value]));

test("each source outranks those before it", async () => {
  useSettingsFiles({
    ...all("ASPIRE_T__a ASPIRE_T__b", "aspire"),
    ...all("DOTNET_T__b DOTNET_T__c", "dotnet"),
    ...all("t__F t__G", "variable"),
  });
  const folder = folderWith({
    "appsettings.json": JSON.stringify({ T: all("c d", "file") }),
    "appsettings.Development.json": JSON.stringify({ t: all("D e", "environment's file") }),
  });
  await hosting.saveStateJson(builderIn(folder).userSecretsManager, JSON.stringify({ T: all("e f", "secret") }));
  expect(valuesOf(builderIn(folder, "--t:g", "argument"), "T:a T:b T:c T:d T:e T:f T:g T:h")).toEqual([
    "aspire",
    "dotnet",
    "file",
    "environment's file",
    "secret",
    "variable",
    "argument",
    undefined,
  ]);
});

test("a variable outranks a stored secret although it spells the hyphen as an underscore", async () => {
  useSettingsFiles({ Parameters__api_key: "variable" });
  const builder = builderIn(folderWith());
  await builder.userSecretsManager.trySetSecret("Parameters:api-key", "stored");
  expect(await hosting.addParameter(builder, "api-key").read()).toBe("variable");
});

test.each([
  [{ ENVIRONMENT: "Other" }, [], "Development"],
  [{ ASPIRE_ENVIRONMENT: "A" }, [], "A"],
  [{ ASPIRE_ENVIRONMENT: "A", DOTNET_ENVIRONMENT: "D" }, [], "D"],
  [{ DOTNET_ENVIRONMENT: "D" }, ["--environment", "E"], "E"],
])("with %j and %j the environment is %s", (variables, args, name) => {
  useSettingsFiles(variables);
  expect(builderIn(folderWith(), ...args).environment.environmentName).toBe(name);
});

test("another environment reads its own file, in any case, and no user secrets", async () => {
  useSettingsFiles();
  const folder = folderWith({ "appsettings.Staging.json": '{ "a": 1 }', "appsettings.Development.json": '{ "b": 1 }' });
  await builderIn(folder).userSecretsManager.trySetSecret("c", "1");
  const builder = builderIn(folder, "--environment=staging");
  expect(valuesOf(builder, "a b c")).toEqual(["1", undefined, undefined]);
  const tests = [hosting.isDevelopment, hosting.isStaging, hosting.isProduction];
  expect(tests.map((is) => is(builder.environment))).toEqual([false, true, false]);
});

test("files are read as editors save them", () => {
  useSettingsFiles();
  const folder = folderWith({
    "appsettings.json": '\uFEFF{ "a": "é", /* note */ }',
    "appsettings.Development.json": Buffer.from('\uFEFF{ "b": "ü" }', "utf16le"),
  });
  expect(valuesOf(builderIn(folder), "a b")).toEqual(["é", "ü"]);
});

test("the secrets are where Aspire keeps them, however the apphost is reached", () => {
  const home = useSettingsFiles();
  const folder = folderWith({ "Shop/AppHost.java": "" });
  symlinkSync(join(folder, "Shop"), join(folder, "link"));
  const fileOf = () =>
    createBuilder({ appHostFilePath: join(folder, "link/AppHost.java") }).userSecretsManager.filePath;
  const hash = createHash("sha256").update(`${folder}/shop/apphost.java`.toLowerCase()).digest("hex");
  expect(fileOf()).toBe(`${home}/.microsoft/usersecrets/aspire-${hash.slice(0, 32)}/secrets.json`);
  vi.stubEnv("ASPIRE_USER_SECRETS_ID", "mine");
  vi.stubEnv("APPDATA", home);
  expect(fileOf()).toBe(`${home}/Microsoft/UserSecrets/mine/secrets.json`);
  vi.stubEnv("ASPIRE_USER_SECRETS_ID", "../mine");
  expect(fileOf).toThrow("must be a folder's name");
});

test("sections list their children from all sources, and a value set in one reaches a parameter", async () => {
  useSettingsFiles({ MAIL__hosts__10: "k" });
  const settings = { Mail: { Hosts: ["a", "b", "c"], Port: 25 }, ConnectionStrings: { db: "Password=pw" } };
  const builder = builderIn(folderWith({ "appsettings.json": JSON.stringify(settings) }));
  const root = hosting.getConfiguration(builder);
  const mail = hosting.getSection(root, "mail");
  expect(hosting.getChildren(mail).map(({ key, path, value }) => [key, path, value])).toEqual([
    ["Hosts", "mail:Hosts", undefined],
    ["Port", "mail:Port", "25"],
  ]);
  expect(hosting.getChildren(hosting.getSection(mail, "hosts")).map(({ key }) => key)).toEqual(["0", "1", "2", "10"]);
  expect(["Mail", "Mail:Port", "Mai"].map((key) => hosting.exists(root, key))).toEqual([true, true, false]);
  expect(hosting.getConnectionString(root, "db")).toBe("Password=pw");
  expect(builder.live.secrets.mask("Password=pw")).toBe("***");

  hosting.getSection(mail, "port").value = "587";
  expect(await hosting.addParameterFromConfiguration(builder, "port", "Mail:Port").read()).toBe("587");
});

test("the secrets manager sets, keeps and deletes, and the settings follow", async () => {
  useSettingsFiles({ given: "variable" });
  const builder = builderIn(folderWith());
  const manager = hosting.getUserSecretsManager(builder.services);
  const resource = hosting.addParameter(builder, "p");
  expect([await manager.trySetSecret("a", "1"), await manager.trySetSecret("b", "2")]).toEqual([true, true]);
  for (const key of ["a", "c", "given"]) await hosting.getOrSetSecret(manager, resource, key, "new");
  await hosting.saveStateJson(manager, '{ "d": { "e": 3 } }');
  expect(await manager.tryDeleteSecret("B")).toBe(true);
  expect(JSON.parse(readFileSync(manager.filePath, "utf8"))).toEqual({ a: "1", c: "new", "d:e": "3" });
  expect(valuesOf(builder, "a b c d:e")).toEqual(["1", undefined, "new", "3"]);
});

test("a secrets file that cannot be read is left as it is", async () => {
  useSettingsFiles();
  const { userSecretsManager: manager } = builderIn(folderWith());
  writeFiles(dirname(manager.filePath), { "secrets.json": '{ "a": ' });
  expect(await manager.trySetSecret("b", "1")).toBe(false);
  expect(readFileSync(manager.filePath, "utf8")).toBe('{ "a": ');
});

test("the store names a copy by its content", () => {
  useSettingsFiles();
  const folder = folderWith({ "a.conf": "one", "other/a.conf": "two" });
  const builder = builderIn(folder);
  const copy = (source = "a.conf") =>
    hosting.getFileNameWithContent(hosting.getAspireStore(builder.services), "../my.conf", source);
  const first = copy();
  expect(first).toMatch(new RegExp(`^${folder}/.aspire/store/my\\.[\\da-f]{12}\\.conf$`));
  expect(copy()).toBe(first);
  builder.environment.contentRootPath = join(folder, "other");
  expect([first, copy()].map((file) => readFileSync(file, "utf8"))).toEqual(["one", "two"]);
  expect(() => copy("none")).toThrow(`There is no file ${folder}/other/none.`);

  hosting.getAspireStore(builderIn(folder, "--Aspire:Store:Path=kept").services);
  expect(existsSync(join(folder, "kept/.aspire"))).toBe(true);
});
