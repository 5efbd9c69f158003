// What language apps publish. built-apps.test.ts builds and runs it.

import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { join } from "node:path";
import fc from "fast-check";
import * as hosting from "polyhost/hosting";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { httpCheckLine } from "../../../hosting/features/images/recipes.js";
import * as docker from "../../../integrations/docker/index.js";
import * as go from "../../../integrations/go/index.js";
import * as java from "../../../integrations/java/index.js";
import * as js from "../../../integrations/javascript/index.js";
import * as python from "../../../integrations/python/index.js";
import * as rust from "../../../integrations/rust/index.js";
import * as yarp from "../../../integrations/yarp/index.js";
import { appHostWith } from "../../integrations/apphost.js";
import { folderWith, polyhost, run, succeed } from "../../support/commands.js";
import { codeBlocks } from "../../support/docs.js";
import { FUZZ } from "../../support/fuzz.js";
import { PODMAN } from "../../support/podman.js";
import { describeWith } from "../../support/toolchains.js";
import { Publishing } from "./publishing.js";
import { awkwardText } from "./texts.js";

type Files = Record<string, string>;
type Builder = hosting.DistributedApplicationBuilder;

const BUILDS = '{ "scripts": { "build": "vite build", "start": "node ." } }';

async function publish(files: Files, add: (builder: Builder) => unknown, hasDashboard = false) {
  const app = new Publishing([], folderWith({ "a.js": "", ...files }));
  docker.withDashboard(docker.addDockerComposeEnvironment(app.builder, "compose"), hasDashboard);
  await add(app.builder);
  await app.publish();
  return Object.assign(app, { services: app.data("docker-compose.yaml").services });
}

const dockerfileOf = async (files: Files, add: (builder: Builder) => unknown) =>
  (await publish(files, add)).text("app.Dockerfile");

const vite = (builder: Builder) => js.addViteApp(builder, "app", ".");

test("all five languages publish the same bytes from any checkout, with nothing that is only for development", async () => {
  const files = {
    "web/package.json": BUILDS,
    "py/requirements.txt": "uvicorn",
    "go/go.mod": "module a\ngo 1.24.1",
    "rust/Cargo.toml": "",
    "java/pom.xml": "",
    "java/mvnw": "",
  };
  function add(builder: Builder) {
    const apps = [
      js.publishAsNodeServer(js.addViteApp(builder, "web", "web"), "build/index.js"),
      python.addUvicornApp(builder, "py", "py", "main:app"),
      go.withModTidy(go.addGoApp(builder, "go", "go")),
      rust.withCargoManifestPath(
        rust.addRustApp(builder, "rust", "rust"),
        join(builder.appHostDirectory, "rust/Cargo.toml"),
      ),
      java.withOtelAgentDefaultPath(java.withMavenBuild(java.addQuarkusApp(builder, "java", "java"), [])),
    ];
    for (const app of apps) hosting.withArgs(app, ["own"]);
    go.withAppArgs(apps[2] as go.GoAppResource, ["first"]);
    hosting.addSetupStep(apps[0]!, { suffix: "step", command: "true", args: [] });
  }
  const one = await publish(files, add, true);
  vi.stubEnv("JAVA_TOOL_OPTIONS", "-Dlocal");
  onTestFinished(() => void vi.unstubAllEnvs());
  const other = await publish({ ...files, "py/.venv/pyvenv.cfg": "version = 3.9", "web/.npmrc": "" }, add, true);

  expect(other.files()).toEqual(one.files());
  expect(one.warnings).toEqual([]);
  const commands = Object.entries<{ command?: string[] }>(one.services).map(([name, { command }]) => [name, command]);
  expect(Object.fromEntries(commands)).toStrictEqual({
    "compose-dashboard": undefined,
    web: ["own"],
    py: ["main:app", "--host", "0.0.0.0", "--port", "8001", "own"],
    go: ["first", "own"],
    rust: ["own"],
    java: ["own"],
  });
  expect(one.services.py.environment).not.toHaveProperty("PATH");
  expect(one.services.java.environment.QUARKUS_OTEL_EXPORTER_OTLP_ENDPOINT).toBe("http://compose-dashboard:18889");
});

test("a Dockerfile of the app's own is used, in the folder that the app ends up with", async () => {
  const app = await publish({ "real/Dockerfile": "FROM nginx" }, (builder) => {
    hosting.withWorkingDirectory(js.publishAsStaticWebsite(vite(builder)), "real");
  });
  expect(app.files()).not.toHaveProperty("app.Dockerfile");
  expect(app.services.app.environment).toEqual({ PORT: "8000", NODE_ENV: "production" });
  expect(app.warnings).toEqual(["app: It has its own Dockerfile, which publishAsStaticWebsite does not change."]);
});

test("a base image of another kind gets no health check that it may be unable to run", async () => {
  const withRuntime = (image: string) =>
    publish({}, (builder) => {
      const app = hosting.withHttpHealthCheck(hosting.withHttpEndpoint(js.addNodeApp(builder, "app", ".", "a.js")));
      hosting.withDockerfileBaseImage(app, "node:24", image);
    });
  const [mirrored, bare] = [await withRuntime("acme.test/node:24-slim"), await withRuntime("acme.test/distroless")];
  expect(mirrored.text("app.Dockerfile").match(/^FROM .*/gm)).toEqual([
    "FROM node:24 AS build",
    "FROM acme.test/node:24-slim",
  ]);
  expect(mirrored.services.app.healthcheck.test[0]).toBe("CMD-SHELL");
  expect(bare.services.app.healthcheck).toBeUndefined();
});

test.each<[Files, (builder: Builder) => unknown, string]>([
  [{ ".nvmrc": "v20.11.0\n" }, (builder) => js.addNodeApp(builder, "app", ".", "a.js"), "node:20-alpine"],
  [
    { ".nvmrc": "lts/*", ".tool-versions": "nodejs 24.1.0" },
    (builder) => js.addNodeApp(builder, "app", ".", "a.js"),
    "node:24-alpine",
  ],
  [{}, (builder) => js.withBun(js.addNodeApp(builder, "app", ".", "a.js")), "node:22-slim"],
  [{}, (builder) => js.addBunApp(builder, "app", ".", "a.js"), "bun:1"],
  [
    { ".python-version": "3.12\n" },
    (builder) => python.addPythonModule(builder, "app", ".", "a"),
    "python:3.12-slim-bookworm",
  ],
  [
    { "pyproject.toml": 'requires-python = "<3.12,>=3.11"' },
    (builder) => python.addPythonModule(builder, "app", ".", "a"),
    "python:3.11-slim-bookworm",
  ],
  [{ "go.mod": "go 1.21\ntoolchain go1.25.3" }, (builder) => go.addGoApp(builder, "app", "."), "golang:1.25-alpine"],
  [
    { gradlew: "", "build.gradle.kts": "JavaLanguageVersion.of(25)" },
    (builder) => java.addSpringBootApp(builder, "app", "."),
    "eclipse-temurin:25-jre",
  ],
  [
    { mvnw: "", "pom.xml": "<java.version>1.8</java.version>" },
    (builder) => java.addSpringBootApp(builder, "app", "."),
    "eclipse-temurin:8-jre",
  ],
  [{ "a.jar": "" }, (builder) => java.addJavaAppWithJar(builder, "app", ".", "a.jar", []), "eclipse-temurin:21-jre"],
])("%j chooses the base image", async (files, add, image) => {
  expect((await dockerfileOf(files, add)).match(/(?<=^FROM \S+\/)[^\s/]+(?=\s)/gm)).toContain(image);
});

test.each<[string, Files, (builder: Builder) => unknown]>([
  ["Nothing would serve 'app'", { "package.json": BUILDS }, vite],
  [
    "package.json has no script 'build'",
    { "package.json": "{}" },
    (builder) => js.publishAsStaticWebsite(vite(builder)),
  ],
  [
    "package.json has no script 'serve'",
    { "package.json": BUILDS },
    (builder) => js.publishAsNpmScript(vite(builder), "serve"),
  ],
  ["package.json is not JSON", { "package.json": "{" }, (builder) => js.publishAsStaticWebsite(vite(builder))],
  ['needs output: "standalone"', { "package.json": BUILDS }, (builder) => js.addNextJsApp(builder, "app", ".")],
  ["Give both apiPath and apiTarget", {}, (builder) => js.publishAsStaticWebsite(vite(builder), "/api")],
  [
    "'/' has to be a path such as /api",
    {},
    (builder) => js.publishAsStaticWebsite(vite(builder), "/", js.addViteApp(builder, "b", ".")),
  ],
  ["'../out' has to be a relative path", {}, (builder) => js.publishAsNodeServer(vite(builder), "a.js", "../out")],
  ["b.js does not exist", {}, (builder) => js.addNodeApp(builder, "app", ".", "b.js")],
  ["absent does not exist", {}, (builder) => rust.addRustApp(builder, "app", "absent")],
  ["pyproject.toml does not exist", {}, (builder) => python.withUv(python.addPythonModule(builder, "app", ".", "a"))],
  ["There is no go.mod", {}, (builder) => go.addGoApp(builder, "app", ".")],
  ["common is outside", { "go.mod": "replace a => ../common" }, (builder) => go.addGoApp(builder, "app", ".")],
  ["is not a host's name", {}, (builder) => go.withGoPrivate(go.addGoApp(builder, "app", "."), ["a"], "a; b")],
  ["mvnw does not exist", { "pom.xml": "" }, (builder) => java.addSpringBootApp(builder, "app", ".")],
])("publishing fails with: %s", async (message, files, add) => {
  await expect(publish(files, add)).rejects.toThrow(message);
});

describe("JavaScript", () => {
  test("an app that only holds files is let through if it is excluded, or the check is off", async () => {
    const excluded = await publish({}, (builder) => {
      hosting.addContainer(builder, "other", "other");
      hosting.excludeFromManifest(vite(builder));
    });
    const unchecked = await publish({ "package.json": BUILDS }, (builder) => {
      hosting.addContainer(builder, "other", "other");
      vite(builder);
      hosting.disableBuildOnlyContainerValidation(builder.pipeline);
    });
    for (const { services } of [excluded, unchecked]) expect(Object.keys(services)).toEqual(["other"]);
    expect(unchecked.text("app.Dockerfile")).toContain("RUN npm run build\n");
  });

  test("a static website is served by YARP, which forwards to its API", async () => {
    const app = await publish({ "package.json": BUILDS }, (builder) => {
      const api = hosting.addContainer(builder, "api", "api");
      hosting.withArgs(js.publishAsStaticWebsite(vite(builder), "/api/", api, "./out/", true, "inner"), ["--open"]);
      hosting.withHttpEndpoint(hosting.withHttpEndpoint(api, undefined, 80), undefined, 81, "inner");
    });
    expect(app.services.app).not.toHaveProperty("command");
    expect(app.warnings).toEqual(["app: Its arguments are not published, since YARP serves its files."]);
    expect(app.services.app).toMatchObject({
      expose: ["5000"],
      environment: {
        API_HTTP: "http://api:80",
        YARP_ENABLE_STATIC_FILES: "true",
        REVERSEPROXY__ROUTES__api__CLUSTERID: "api",
        REVERSEPROXY__ROUTES__api__MATCH__PATH: "/api/{**catch-all}",
        REVERSEPROXY__ROUTES__api__TRANSFORMS__0__PATHREMOVEPREFIX: "/api",
        REVERSEPROXY__CLUSTERS__api__DESTINATIONS__destination1__ADDRESS: "http://api:81",
      },
    });
    expect(app.text("app.Dockerfile")).toMatch(
      /yarp:\S+\nCOPY --from=build \S+ \/app\/out \/app\/wwwroot\n[^]*USER 1654/,
    );
  });

  test("YARP's image takes a front end's files, beside a folder's", async () => {
    const app = await publish({ "package.json": BUILDS, "www/a": "" }, (builder) => {
      yarp.withStaticFiles(yarp.publishWithStaticFiles(yarp.addYarp(builder, "gate"), vite(builder)), "www");
    });
    expect(Object.keys(app.services)).toEqual(["gate"]);
    expect(app.services.gate.environment.YARP_ENABLE_STATIC_FILES).toBe("true");
    expect(app.text("gate.Dockerfile")).toContain(
      " . /app/wwwroot\nCOPY --from=app_stage /app/dist /app/wwwroot\nUSER 1654",
    );
    expect(app.files()).not.toHaveProperty("gate.Dockerfile.dockerignore");
  });

  test("YARP's image is built for files that it only copies, and is given none of the apphost's folder", async () => {
    const app = await publish({ "package.json": BUILDS }, (builder) => {
      hosting.publishWithContainerFilesFromResource(yarp.addYarp(builder, "gate"), vite(builder), "wwwroot/docs");
    });
    expect(app.text("gate.Dockerfile")).toContain("COPY --from=app_stage /app/dist /app/wwwroot/docs\n");
    expect(app.text("gate.Dockerfile.dockerignore")).toBe("*\naspire-output\n");
  });

  test.each(["./build/index.js", "index.js"])(
    "a Node server at %s keeps only its output, and listens everywhere unless the apphost says",
    async (entryPoint) => {
      const app = await publish({ "package.json": BUILDS }, (builder) => {
        js.publishAsNodeServer(hosting.withEnvironment(vite(builder), "HOST", "::"), entryPoint, "build");
      });
      expect(app.services.app.environment).toMatchObject({ HOST: "::", HOSTNAME: "0.0.0.0" });
      expect(app.text("app.Dockerfile").match(/^(COPY --from|ENTRYPOINT).*/gm)).toEqual([
        "COPY --from=build --chown=1000:1000 /app/build /app/build",
        'ENTRYPOINT ["node","build/index.js"]',
      ]);
    },
  );

  test("Next.js is a standalone server, if its configuration says so or is not checked", async () => {
    const next = (builder: Builder) => js.addNextJsApp(builder, "app", ".");
    const checked = await dockerfileOf({ "package.json": BUILDS, "next.config.ts": 'output: "standalone"' }, next);
    expect(checked).toMatch(/\/app\/.next\/standalone \/app\n.*\/app\/.next\/static\n.*\/app\/public\n[^]*"server.js"/);
    expect(await dockerfileOf({ "package.json": BUILDS }, (builder) => js.disableBuildValidation(next(builder)))).toBe(
      checked,
    );
  });

  const pinned = (packageManager: string) => JSON.stringify({ packageManager });
  test.each<[Files, (app: js.NodeAppResource) => unknown, RegExp]>([
    [{ "package-lock.json": "" }, (app) => js.withNpm(app, false), / npm ci\n/],
    [{ "package-lock.json": "" }, (app) => js.withNpm(app, true, "install", ["a b"]), / npm install 'a b'\n/],
    [
      { "pnpm-lock.yaml": "", "package.json": pinned("pnpm@9.1.0+sha512.a") },
      js.withPnpm,
      /pnpm@9.1.0\n[^]* --frozen-lockfile\n/,
    ],
    [{ "yarn.lock": "" }, js.withYarn, / yarn install --frozen-lockfile\n/],
    [{ "yarn.lock": "", "package.json": pinned("yarn@4.9.1") }, js.withYarn, /cli-dist@4.9.1\n[^]* --immutable\n/],
    [{ "bun.lock": "" }, js.withBun, / bun install --frozen-lockfile\n/],
  ])("%j decides how packages are installed", async (files, choose, line) => {
    const add = (builder: Builder) => choose(js.addNodeApp(builder, "app", ".", "a.js"));
    expect(await dockerfileOf({ "package.json": "{}", ...files }, add)).toMatch(line);
  });
});

/** Runs a Dockerfile's one `RUN` that holds `word`, in a folder that also takes the place of the root's. */
async function runInstruction(app: Publishing, word: string, env: Record<string, string> = {}) {
  const line = app
    .text("app.Dockerfile")
    .split("\n")
    .find((one) => one.startsWith("RUN") && one.includes(word))!;
  const command = line.replace(/^RUN (--mount=\S+ )*/, "").replace(/ (?=\/out|\/run\/)/g, " .");
  return run("sh", ["-c", command], { cwd: app.folder, env });
}

test("of several jars, the image has to be told which to run", async () => {
  const files = { mvnw: "", "pom.xml": "", "target/a.jar": "a", "target/b.jar": "b", "target/original-a.jar": "" };
  const spring = (builder: Builder) => java.addSpringBootApp(builder, "app", ".");
  expect(await runInstruction(await publish(files, spring), "/out")).toMatchObject({
    code: 1,
    stderr: "Expected one jar in target, not: target/a.jar target/b.jar. Name it with withJarArtifact.\n",
  });
  const told = await publish(files, (builder) => java.withJarArtifact(spring(builder), "target/b.jar"));
  await runInstruction(told, "/out");
  expect(readFileSync(join(told.folder, "out/app.jar"), "utf8")).toBe("b");
});

test("Go has the token for private modules only while it downloads them", async () => {
  const files = { "go.mod": "", "run/secrets/token": "s%s\\n$x\n", "bin/go": '#!/bin/sh\ncat "$HOME/.netrc"; exit 3' };
  const app = await publish(files, (builder) => {
    go.withGoPrivate(go.addGoApp(builder, "app", "."), ["git.test/a", "*.corp.test"], "git.test", "WHO", "token");
  });
  await succeed("chmod", ["+x", join(app.folder, "bin/go")]);
  const env = { HOME: app.folder, WHO: "me", PATH: `${app.folder}/bin:${process.env.PATH}` };
  const stdout = "machine git.test login me password s%s\\n$x\n";
  expect(await runInstruction(app, ".netrc", env)).toMatchObject({ code: 3, stdout });
  expect(() => readFileSync(join(app.folder, ".netrc"))).toThrow("ENOENT");
  expect(app.text("app.Dockerfile")).toMatch(
    /ENV GOPRIVATE="git.test\/a,\*.corp.test"\nARG WHO\nRUN .*type=secret,id=token/,
  );
});

test("a shell reads any words back as they were", async () => {
  const words = fc.sample(awkwardText, { ...FUZZ, numRuns: 300 });
  const { stdout } = await succeed("sh", ["-c", hosting.shellLine("printf", "%s\\0", ...words)]);
  expect(stdout.split("\0").slice(0, -1)).toEqual(words);
});

describeWith([PODMAN], "a health check in an image", () => {
  test.each(["node", "python", "busybox", "bash"] as const)(
    "with %s passes on the expected status alone",
    async (client) => {
      const server = createServer(({ url }, response) => {
        response.writeHead(url === "/it's/%20$x?a=1&b" ? 302 : 503, { location: "/elsewhere" }).end();
      });
      await once(server.listen(0, "127.0.0.1"), "listening");
      onTestFinished(() => void server.close());
      const origin = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
      const tools = 'python() { python3 "$@"; }; wget() { busybox wget "$@"; };';
      const passes = async (path: string, status: number) =>
        (await run("sh", ["-c", `${tools} ${httpCheckLine(client, origin + path, status)}`])).code === 0;

      expect([await passes("/it's/ $x?a=1&b", 302), await passes("/", 503), await passes("/", 200)]).toEqual([
        true,
        true,
        false,
      ]);
      await once(server.close(), "close");
      expect(await passes("/", 503)).toBe(false);
    },
  );
});

test("the manual's samples make one apphost, which publishes", async () => {
  const files = { "web/package.json": BUILDS, "docs/package.json": BUILDS, "api/main.py": "", "worker/go.mod": "" };
  const body = ['await builder.addDockerComposeEnvironment("compose");', ...codeBlocks("docs/deploy/images.md", "ts")];
  const cwd = appHostWith(["Docker", "JavaScript", "Python", "Go"], body.join("\n"), files);
  const { code, output } = await polyhost(["publish"], { cwd });
  expect(code, output).toBe(0);
  expect(readFileSync(join(cwd, "aspire-output/api.Dockerfile"), "utf8")).toContain(
    "web_stage /app/dist /app/static\n",
  );
});
