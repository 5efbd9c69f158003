import { readFileSync } from "node:fs";
import { join } from "node:path";
import * as hosting from "polyhost/hosting";
import { expect, test } from "vitest";
import { addRedis } from "../../../integrations/redis/index.js";
import { appHostFolder } from "../../support/apphosts.js";
import { folderWith, polyhost } from "../../support/commands.js";
import { Publishing } from "./publishing.js";

const { addContainer, addParameter, withEnvironment, withHttpEndpoint, withReference } = hosting;

function manifestApp(files: Record<string, string> = {}, args: string[] = []) {
  const app = new Publishing(["--publisher=manifest", ...args], folderWith(files));
  const resources = async () => (await app.publish()).data("aspire-manifest.json").resources;
  return { app, builder: app.builder, resources };
}

test("values are expressions, and a generated password is described but not made", async () => {
  const { app, builder, resources } = manifestApp({}, ["--Parameters:key=hunter22"]);
  const web = withHttpEndpoint(addContainer(builder, "web", "nginx:1"), undefined, undefined, "http", "PORT");
  withReference(hosting.withExternalHttpEndpoints(web), addRedis(builder, "cache"));
  withEnvironment(web, "KEY", addParameter(builder, "key", undefined, false, true));
  addParameter(builder, "region", "eu", true);
  addParameter(builder, "kept-back", "only here");
  const all = await resources();
  expect(all.web).toMatchObject({
    type: "container.v0",
    image: "nginx:1",
    env: {
      PORT: "{web.bindings.http.targetPort}",
      KEY: "{key.value}",
      ConnectionStrings__cache: "{cache.connectionString}",
      CACHE_URI: "redis://:{cache-password-uri-encoded.value}@{cache.bindings.tcp.host}:{cache.bindings.tcp.port}",
    },
    bindings: { http: { scheme: "http", protocol: "tcp", transport: "http", targetPort: 8000, external: true } },
  });
  expect(all["cache-password"].inputs.value).toEqual({
    type: "string",
    secret: true,
    default: { generate: { minLength: 22, special: false } },
  });
  expect(all["cache-password-uri-encoded"]).toEqual({
    type: "annotated.string",
    value: "{cache-password.value}",
    filter: "uri",
  });
  expect(all.region.inputs.value.default).toEqual({ value: "eu" });
  expect(app.text("aspire-manifest.json")).not.toMatch(/hunter22|only here/);
});

test("paths are relative to the manifest, and a generated Dockerfile is beside it", async () => {
  const { app, builder, resources } = manifestApp({ "api/Dockerfile": "FROM scratch" });
  const api = hosting.withBindMount(hosting.addDockerfile(builder, "api", "api"), "conf", "/conf", true);
  hosting.withBuildSecret(hosting.withBuildArg(api, "MODE", "fast"), "token", addParameter(builder, "token"));
  hosting.addDockerfileFactory(builder, "made", ".", async () => "FROM made\n");
  hosting.addExecutable(builder, "tool", "make", "api", ["all"]);
  const all = await resources();
  expect(all.api).toEqual({
    type: "container.v1",
    build: {
      context: "../api",
      dockerfile: "../api/Dockerfile",
      args: { MODE: "fast" },
      secrets: { token: { type: "env", value: "{token.value}" } },
    },
    bindMounts: [{ source: "../conf", target: "/conf", readOnly: true }],
  });
  expect(all.tool).toEqual({ type: "executable.v0", workingDirectory: "../api", command: "make", args: ["all"] });
  expect(app.text(all.made.build.dockerfile)).toBe("FROM made\n");
});

test("a program published as a container keeps its variables and endpoints, and drops its arguments so far", async () => {
  const { builder, resources } = manifestApp({ "job/Dockerfile": "FROM scratch" });
  const job = withEnvironment(hosting.addExecutable(builder, "job", "npm", "job", ["run", "dev"]), "A", "1");
  await hosting.publishAsDockerFile(job, async (container) => {
    withHttpEndpoint(hosting.withArgs(container, ["--serve"]), undefined, 80);
    hosting.withVolume(container, "/data", "job-data");
  });
  expect((await resources()).job).toEqual({
    type: "container.v1",
    build: { context: "../job", dockerfile: "../job/Dockerfile" },
    args: ["--serve"],
    env: { A: "1" },
    volumes: [{ name: "job-data", target: "/data", readOnly: false }],
    bindings: { http: { scheme: "http", protocol: "tcp", transport: "http", targetPort: 80 } },
  });
});

test("a project leaves its default ports open, and its build properties make it version 1", async () => {
  const profile = { commandName: "Project", applicationUrl: "https://localhost:7001;http://localhost:5001" };
  const body = `await builder.addProject("plain", "Api");
    await builder.addProject("built", "Api").disableForwardedHeaders().withBuildProperty("ContainerImage", await builder.addParameter("image"));`;
  const cwd = appHostFolder(body, {
    "Api/Api.csproj": "",
    "Api/Properties/launchSettings.json": JSON.stringify({ profiles: { https: profile } }),
  });
  expect((await polyhost(["publish", "--publisher", "manifest", "-o", "out"], { cwd })).code).toBe(0);
  const all = JSON.parse(readFileSync(join(cwd, "out/aspire-manifest.json"), "utf8")).resources;
  expect(all.plain).toEqual({
    type: "project.v0",
    path: "../Api/Api.csproj",
    env: {
      OTEL_DOTNET_EXPERIMENTAL_OTLP_RETRY: "in_memory",
      ASPNETCORE_FORWARDEDHEADERS_ENABLED: "true",
      HTTP_PORTS: "{plain.bindings.http.targetPort}",
    },
    bindings: {
      https: { scheme: "https", protocol: "tcp", transport: "http" },
      http: { scheme: "http", protocol: "tcp", transport: "http" },
    },
  });
  expect(all.built).toMatchObject({ type: "project.v1", build: { args: { ContainerImage: "{image.value}" } } });
  expect(all.built.env).not.toHaveProperty("ASPNETCORE_FORWARDEDHEADERS_ENABLED");
});

test("a container can be left out, or published as its connection string alone", async () => {
  const { builder, resources } = manifestApp();
  hosting.excludeFromManifest(addContainer(builder, "local", "nginx"));
  hosting.publishAsContainer(hosting.excludeFromManifest(addContainer(builder, "back", "nginx")));
  const cache = hosting.publishAsConnectionString(addRedis(builder, "cache"));
  withReference(addContainer(builder, "web", "nginx"), cache);
  const all = await resources();
  expect(Object.keys(all)).toEqual(["back", "cache", "web"]);
  expect(all.cache).toMatchObject({
    type: "parameter.v0",
    connectionString: "{cache.value}",
    inputs: { value: { secret: true } },
  });
  expect(all.web.env).toEqual({ ConnectionStrings__cache: "{cache.connectionString}" });
});

test("what a manifest has no place for is one warning for each resource", async () => {
  const { app, builder } = manifestApp();
  const plain = addContainer(builder, "plain", "nginx");
  hosting.withReplicas(hosting.waitFor(addContainer(builder, "web", "nginx"), plain), 3);
  expect((await app.publish()).warnings).toEqual(["web: A manifest has no place for its waits, replicas."]);
});

test("a reference to a resource that is left out names both", async () => {
  const { app, builder } = manifestApp();
  const local = hosting.excludeFromManifest(withHttpEndpoint(addContainer(builder, "local", "nginx")));
  withReference(addContainer(builder, "web", "nginx"), local);
  await expect(app.publish()).rejects.toThrow("Cannot publish 'web': It refers to 'local', which is left out.");
});

test("the output may be a file's name, but never one of the user's files", async () => {
  const { app, builder } = manifestApp({ "package.json": "{}" }, ["--output-path=package.json"]);
  addContainer(builder, "web", "nginx");
  await expect(app.publish()).rejects.toThrow("package.json would be replaced, and polyhost did not write it");
  const named = new Publishing(["--publisher=manifest", "--output-path=aspire-output/app.json"]);
  expect((await named.publish()).data("app.json")).toEqual({ resources: {} });
});

test("an execution configuration that is built while publishing has placeholders, and no secret", async () => {
  const { builder } = new Publishing(["--Parameters:key=hunter22"]);
  const api = hosting.withHttpEndpoint(hosting.addContainer(builder, "api", "api"), undefined, 80);
  const web = hosting.withReference(hosting.addContainer(builder, "web", "web"), api);
  hosting.withEnvironment(web, "KEY", hosting.addParameter(builder, "key", undefined, false, true));
  const wanted = hosting.withEnvironmentVariablesConfig(hosting.createExecutionConfiguration(web));
  const configuration = await hosting.buildExecutionConfiguration(wanted, builder.executionContext);
  expect(hosting.getEnvironmentVariables(configuration)).toMatchObject({
    API_HTTP: "{api.bindings.http.url}",
    KEY: "{key.value}",
  });
});
