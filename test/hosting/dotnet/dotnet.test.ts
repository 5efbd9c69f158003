import { chmodSync, existsSync, readFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";
import fc from "fast-check";
import { expect, test, vi } from "vitest";
import { splitArguments } from "../../../hosting/features/dotnet/files.js";
import * as hosting from "../../../hosting/index.js";
import { isRunning } from "../../../platform/processes.js";
import { folderWith } from "../../support/commands.js";
import { FUZZ } from "../../support/fuzz.js";
import { TestApp } from "../app.js";
import { useSettingsFiles } from "../person.js";

const STAND_IN = fileURLToPath(new URL("dotnet.cjs", import.meta.url));
const LAUNCH_SETTINGS = "Api/Properties/launchSettings.json";

interface Call {
  args: string[];
  env: Record<string, string>;
  cwd: string;
  pid: number;
}

/** An app with the project `Api`, and the stand-in on `PATH`. */
class DotnetApp extends TestApp {
  constructor(files: Record<string, string | object> = {}, args: string[] = []) {
    const all = {
      "Api/Api.csproj": "",
      "bin/dotnet": `#!/bin/sh\nexec "${process.execPath}" "${STAND_IN}" "$@"`,
      ...files,
    };
    const texts = Object.entries(all).map(([path, file]) => [
      path,
      typeof file === "string" ? file : JSON.stringify(file),
    ]);
    const folder = folderWith(Object.fromEntries(texts));
    chmodSync(join(folder, "bin/dotnet"), 0o755);
    useSettingsFiles({ PATH: join(folder, "bin") + delimiter + process.env.PATH, DOTNET_CALLS: join(folder, "calls") });
    super(args, folder);
  }

  calls(verb: string): Call[] {
    const file = join(this.folder, "calls");
    const lines = existsSync(file) ? readFileSync(file, "utf8").split("\n").slice(0, -1) : [];
    return lines.map((line) => JSON.parse(line) as Call).filter(({ args }) => args[0] === verb);
  }

  async started(): Promise<Call> {
    void this.run();
    await this.until(() => this.calls("run").length > 0);
    return this.calls("run")[0]!;
  }
}

const profile = (settings: object = {}) => ({ commandName: "Project", ...settings });
const withProfile = (settings: object) => ({ [LAUNCH_SETTINGS]: { profiles: { web: profile(settings) } } });
const endpointsOf = ({ endpoints }: hosting.ProjectResource) =>
  endpoints.map(({ name, scheme, host, port, transport }) =>
    [name, scheme, host, port, transport].filter(Boolean).join(" "),
  );

test("a project is built, and then run with its profile's arguments and variables before the apphost's", async () => {
  const environmentVariables = { A: "profile", B: "profile" };
  const profiles = {
    "IIS Express": { commandName: "IISExpress" },
    web: profile({ commandLineArgs: '--name "two words" $HOME', environmentVariables }),
  };
  const app = new DotnetApp({ [LAUNCH_SETTINGS]: `\uFEFF// A comment\n${JSON.stringify({ profiles })}` });
  hosting.withEnvironment(hosting.withArgs(hosting.addProject(app.builder, "api", ".\\Api"), ["last"]), "B", "apphost");
  await app.run();

  const file = join(app.folder, "Api/Api.csproj");
  const [run] = app.calls("run");
  expect(app.calls("build").map(({ args }) => args)).toEqual([["build", file]]);
  const own = ["--name", "two words", "$HOME", "last"];
  expect(run?.args).toEqual(["run", "--project", file, "--no-build", "--no-launch-profile", "--", ...own]);
  expect(run?.cwd).toBe(join(app.folder, "Api"));
  expect(run?.env).toMatchObject({
    A: "profile",
    B: "apphost",
    DOTNET_LAUNCH_PROFILE: "web",
    OTEL_SERVICE_NAME: "api",
  });
  expect(run?.env.ASPNETCORE_URLS).toBeUndefined();
});

test("a profile is read in any case", () => {
  const profiles = { web: { CommandName: "project", APPLICATIONURL: "http://localhost:5001" } };
  const app = new DotnetApp({ [LAUNCH_SETTINGS]: { Profiles: profiles } });
  expect(hosting.addProject(app.builder, "api", "Api").endpoints).toMatchObject([{ name: "http", port: 5001 }]);
});

test("a profile's variables may have colons in their names, and name other variables", async () => {
  const app = new DotnetApp(withProfile({ environmentVariables: { "Logging:Level": "%HOME%/%NO_SUCH_NAME%" } }));
  const builder = hosting.createExecutionConfiguration(hosting.addProject(app.builder, "api", "Api"));
  hosting.withEnvironmentVariablesConfig(builder);
  const result = await hosting.buildExecutionConfiguration(builder, app.builder.executionContext);
  expect(hosting.getEnvironmentVariables(result)["Logging:Level"]).toBe(`${process.env.HOME}/%NO_SUCH_NAME%`);
});

test("replicas listen on ports of their own, and serve HTTPS that a consumer trusts", async () => {
  const applicationUrl = "https://localhost:0;http://localhost:0";
  const environmentVariables = { ASPNETCORE_URLS: "http://localhost:1" };
  const app = new DotnetApp(withProfile({ applicationUrl, launchUrl: "swagger", environmentVariables }));
  const api = hosting.withHttpHealthCheck(hosting.withReplicas(hosting.addProject(app.builder, "api", "Api"), 2));
  hosting.withHttpsDeveloperCertificate(api, hosting.addParameter(app.builder, "password", "secret"));
  const ask = "https.get(process.env.API_HTTPS, { agent: false }, (r) => r.on('data', (d) => console.log(`${d}`)));";
  hosting.waitFor(hosting.withReference(app.node("client", ask + ask), api), api);
  void app.run();
  await app.until(() => app.log("client").length >= 2);

  const secure = hosting.getEndpoint(api, "https");
  const runs = app.calls("run").map(({ env }) => env);
  const ports = runs.map((env) => /^https:\/\/localhost:(\d+);http:\/\/localhost:\d+$/.exec(env.ASPNETCORE_URLS!)?.[1]);
  expect(new Set(app.log("client"))).toEqual(new Set(ports));
  expect(new Set(ports).size).toBe(2);
  expect(runs.map((env) => Number(env.ASPNETCORE_HTTPS_PORT))).toEqual([secure.port, secure.port]);
  expect(app.calls("build")).toHaveLength(1);
  expect(app.urls()).toContain(`${secure.url}/swagger`);
});

test("each of a profile's URLs is an endpoint", () => {
  const applicationUrl = "http://localhost:5000; https://*:5001;http://[::1]:5002;https://a.dev.localhost;";
  const app = new DotnetApp(withProfile({ applicationUrl }));
  expect(endpointsOf(hosting.addProject(app.builder, "api", "Api/Api.csproj"))).toEqual([
    "http http 5000",
    "https https 0.0.0.0 5001",
    "http2 http ::1 5002",
    "https2 https a.dev.localhost 443",
  ]);
});

test("the profile is the one named, or the apphost's, or none", () => {
  const at = (port: number) => profile({ applicationUrl: `http://localhost:${port}` });
  const app = new DotnetApp({ [LAUNCH_SETTINGS]: { profiles: { a: at(1), b: at(2), c: at(3) } } }, [
    "--DOTNET_LAUNCH_PROFILE=b",
  ]);
  const options = (given: object) => Object.assign(hosting.createProjectResourceOptions(app.builder), given);
  const choices = [undefined, "c", options({ launchProfileName: "a" }), options({ excludeLaunchProfile: true })];
  const projects = choices.map((choice, index) => hosting.addProject(app.builder, `p${index}`, "Api", choice));
  expect(projects.map(({ endpoints }) => endpoints[0]?.port)).toEqual([2, 3, 1, undefined]);
});

test("Kestrel's own endpoints outrank the profile's, and are moved to their target ports under their own keys", async () => {
  const Endpoints = {
    Public_Web: { Url: "http://localhost:5000", Protocols: "Http1" },
    Rpc: { Url: "http://localhost:0" },
  };
  const app = new DotnetApp({
    ...withProfile({
      applicationUrl: "http://localhost:7000",
      environmentVariables: { ASPNETCORE_ENVIRONMENT: "Staging", SPEAKS_HTTP2: "1" },
    }),
    "Api/appsettings.json": { Kestrel: { Endpoints, EndpointDefaults: { Protocols: "Http2" } } },
    "Api/appsettings.Staging.json": { Kestrel: { Endpoints: { Public_Web: { Url: "http://localhost:0" } } } },
  });
  const api = hosting.withHttpHealthCheck(hosting.addProject(app.builder, "api", "Api"), "/", 200, "Rpc");
  expect(endpointsOf(api)).toEqual(["Public-Web http", "Rpc http http2"]);
  const { env } = await app.started();
  expect(env.Kestrel__Endpoints__Public_Web__Url).toBe(
    `http://localhost:${hosting.getEndpoint(api, "Public-Web").targetPort}`,
  );
  expect(env.ASPNETCORE_URLS).toBeUndefined();
  await app.until(() => app.statuses("api").at(-1)?.health === "Healthy");

  const { builder } = new TestApp([], app.folder);
  const options = Object.assign(hosting.createProjectResourceOptions(builder), { excludeKestrelEndpoints: true });
  expect(endpointsOf(hosting.addProject(builder, "api", "Api", options))).toEqual(["http http 7000 http2"]);
});

test("a project is told only of the chosen endpoints, and keeps a certificate of its own", async () => {
  const app = new DotnetApp({
    "Api/appsettings.json": { Kestrel: { Certificates: { Default: { Path: "own.pfx" } } } },
  });
  const api = hosting.withHttpsEndpoint(hosting.withHttpEndpoint(hosting.addProject(app.builder, "api", "Api")));
  hosting.withEndpointsInEnvironment(api, ["HTTP"]);
  const { env } = await app.started();
  expect(env.ASPNETCORE_URLS).toBe(`http://localhost:${hosting.getEndpoint(api, "http").targetPort}`);
  expect(env.Kestrel__Certificates__Default__Path).toBeUndefined();
});

test("a C# file runs with the profile beside it", async () => {
  const app = new DotnetApp({
    "job.cs": "",
    "job.run.json": { profiles: { once: profile({ commandLineArgs: "now" }) } },
  });
  hosting.addCSharpApp(app.builder, "job", "job.cs");
  const { args } = await app.started();
  expect(args).toEqual(["run", "--file", join(app.folder, "job.cs"), "--no-build", "--no-launch-profile", "--", "now"]);
});

test("projects are built one at a time, and one that fails holds up no other", async () => {
  const app = new DotnetApp({ "bad.cs": "broken", "good.cs": "" });
  for (const name of ["bad", "good"]) hosting.addCSharpApp(app.builder, name, `${name}.cs`);
  hosting.addProject(app.builder, "api", "Api");
  await app.run().catch(() => {});
  expect(app.calls("run")).toHaveLength(2);
  expect(app.log("bad")).toEqual(["error CS1002: ; expected"]);
  expect(app.statuses("bad").at(-1)).toMatchObject({
    state: "FailedToStart",
    detail: expect.stringMatching("exit code 1"),
  });
});

test("stopping the app ends a build, and starts no other", async () => {
  const app = new DotnetApp({ "slow.cs": "slow" });
  for (const name of ["a", "b"]) hosting.addCSharpApp(app.builder, name, "slow.cs");
  const running = app.run();
  await app.until(() => app.calls("build").length > 0);
  app.stop();
  await running;
  expect(app.calls("build").map(({ pid }) => isRunning(pid))).toEqual([false]);
});

test("without dotnet, its resources say what to install and the others run", async () => {
  const app = new DotnetApp();
  vi.stubEnv("PATH", "");
  hosting.addProject(app.builder, "api", "Api");
  hosting.addDotnetTool(app.builder, "tool", "dotnet-ef");
  app.node("other", "console.log('ran')");
  await app.run().catch(() => {});
  for (const name of ["api", "tool"]) expect(app.statuses(name).at(-1)?.detail).toContain("Install the .NET SDK");
  expect(app.log("other")).toEqual(["ran"]);
});

test.each<[string, Record<string, string | object>, string, RegExp]>([
  ["a missing project", {}, "Gone", /no project at .*Gone/],
  ["a folder with two projects", { "Api/B.fsproj": "" }, "Api", /it has Api.csproj, B.fsproj/],
  ["another kind of file", {}, "bin/dotnet", /neither a .NET project nor/],
  ["a missing profile", { [LAUNCH_SETTINGS]: { profiles: { a: profile() } } }, "Api", /named 'web' \(it has a\)/],
  ["broken JSON", { [LAUNCH_SETTINGS]: "{ profiles" }, "Api", /launchSettings\.json:1/],
  ["a bad URL", withProfile({ applicationUrl: "localhost:80" }), "Api", /json: applicationUrl has 'localhost:80'/],
])("%s is refused at the call", (_, files, path, message) => {
  const { builder } = new DotnetApp(files);
  expect(() => hosting.addProject(builder, "api", path, "web")).toThrow(message);
  expect(builder.resources).toEqual([]);
});

test("a tool's options come before its own arguments, whenever they are given", async () => {
  const app = new DotnetApp();
  const add = (name: string) => hosting.withArgs(hosting.addDotnetTool(app.builder, name, name), ["--help"]);
  hosting.withToolSource(hosting.withToolPrerelease(add("latest")), "feed");
  const pinned = hosting.withToolVersion(hosting.withToolPackage(hosting.withToolPrerelease(add("old")), "new"), "2.*");
  hosting.withToolIgnoreFailedSources(hosting.withToolIgnoreExistingFeeds(hosting.withToolSource(pinned, "feed")));
  hosting.withToolIgnoreExistingFeeds(add("sourceless"));
  await app.run().catch(() => {});
  expect(
    app
      .calls("tool")
      .map(({ args }) => args.join(" "))
      .toSorted(),
  ).toEqual([
    "tool exec latest --add-source feed --prerelease --yes -- --help",
    "tool exec new@2.* --source feed --ignore-failed-sources --yes -- --help",
  ]);
  expect(app.statuses("sourceless").at(-1)?.detail).toContain("withToolSource");
  expect(() => hosting.withToolPackage(hosting.addDotnetTool(new TestApp().builder, "a", "a"), "--help")).toThrow(
    "NuGet",
  );
});

test.each([
  ['"a b c" d\te', ["a b c", "d", "e"]],
  [String.raw`a\\\b d"e f"g h`, [String.raw`a\\\b`, "de fg", "h"]],
  [String.raw`a\\\"b c`, [String.raw`a\"b`, "c"]],
  [String.raw`a\\\\"b c" d`, [String.raw`a\\b c`, "d"]],
  ['a"b"" c d', ['ab" c d']],
  ['"" ', [""]],
])("the command line %s is split as on Windows", (line, args) => {
  expect(splitArguments(line)).toEqual(args);
});

test("any arguments survive being quoted and split", () => {
  const quote = (arg: string) => `"${arg.replace(/(\\*)"/g, '$1$1\\"').replace(/(\\+)$/, "$1$1")}"`;
  const arg = fc.string({ unit: fc.constantFrom("a", " ", "\t", "\n", '"', "\\", "😀") });
  const property = fc.property(fc.array(arg), (args) => {
    expect(splitArguments(args.map(quote).join(" "))).toEqual(args);
  });
  fc.assert(property, FUZZ);
});
