// The samples of the guides: all of them are type-checked, and the main ones are run.

import { readdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, onTestFinished, test } from "vitest";
import { GO } from "../conformance/targets/go.js";
import { MYPY, mypyArguments, PYTHON } from "../conformance/targets/python.js";
import { TSC } from "../conformance/targets/typescript.js";
import { appHostWith, linesOf } from "../integrations/apphost.js";
import { runUntil, shell } from "../integrations/services.js";
import { appHostFolder, startRun } from "../support/apphosts.js";
import { folderWith, generateSdk, POLYHOST, polyhost, REPOSITORY, run, succeed } from "../support/commands.js";
import { codeBlocks } from "../support/docs.js";
import { PODMAN, usePodman } from "../support/podman.js";
import { makeImage, SERVERS } from "../support/service-images.js";
import { describeWith, type Toolchain } from "../support/toolchains.js";

/** These two pages are not about apphosts, and other tests run their samples. */
const TESTED_ELSEWHERE = ["libraries.md", "testing.md"];
const PAGES = readdirSync(join(REPOSITORY, "docs/guides")).filter(
  (page) => page.endsWith(".md") && !TESTED_ELSEWHERE.includes(page),
);
const LIBRARIES = [
  "Aspire.Hosting",
  ...["Go", "JavaScript", "PostgreSQL", "Python", "Redis"].map((name) => `Aspire.Hosting.${name}`),
  ...["ExternalContainers", "LikeC4", "Ssh"].map((name) => `Polyhost.Hosting.${name}`),
];
const JQ: Toolchain = { name: "jq", probe: ["jq", "--version"], howToInstall: "On Debian, install jq." };

/** A file for each sample in a language. Its name tells the page, so that a compiler's message does. */
function sampleFiles(language: string, toFile: (name: string, code: string) => [path: string, source: string]) {
  const files = PAGES.flatMap((page) =>
    codeBlocks(`docs/guides/${page}`, language).map((code, index) =>
      toFile(`${page.replace(".md", "").replaceAll("-", "_")}_${index + 1}`, code),
    ),
  );
  expect(files.length).toBeGreaterThan(5);
  return Object.fromEntries(files);
}

/** The first block of a page that contains the given text. */
function sample(page: string, language: string, text: string): string {
  const block = codeBlocks(`docs/guides/${page}.md`, language).find((code) => code.includes(text));
  if (!block) throw new Error(`${page}.md has no ${language} block with '${text}'.`);
  return block;
}

/** Takes out what differs from run to run: ports, and the padding of resources' names. */
function normalized(output: string): string[] {
  const text = output.replace(/(localhost:|PORT=|Port=)\d+/g, "$1N").replace(/ +/g, " ");
  return text.trim().split("\n");
}

/** Expects the lines that a page shows to be among those printed, in the same order. */
function expectShown(output: string, shown: string): void {
  const missing = normalized(shown);
  for (const line of normalized(output)) if (line === missing[0]) missing.shift();
  expect(missing, output).toEqual([]);
}

function typeScriptProgram(code: string): string {
  if (code.includes("createBuilder(")) return code;
  const imports = /^import .*$/gm;
  return `${code.match(imports)?.join("\n") ?? ""}
    import { CertificateTrustScope, HealthStatus, refExpr, RestartPolicy } from "./.aspire/modules/aspire.mjs";
    import type * as sdk from "./.aspire/modules/aspire.mjs";
    declare const builder: sdk.DistributedApplicationBuilder, orders: sdk.PostgresDatabaseResource;
    declare const api: sdk.NodeAppResource, web: sdk.NodeAppResource, worker: sdk.NodeAppResource;
    {\n${code.replace(imports, "")}}`;
}

function pythonProgram(code: string): string {
  if (code.includes("create_builder(")) return code;
  return `from aspire_app import DistributedApplicationBuilder, NodeAppResource, string_expr
builder: DistributedApplicationBuilder
api: NodeAppResource
web: NodeAppResource
worker: NodeAppResource
${code}`;
}

function goProgram(code: string): string {
  if (code.startsWith("package main")) return code;
  const uses = [...code.matchAll(/^(\w+) :=/gm)].map(([, name]) => `_ = ${name}\n`);
  return `package sample
    import "apphost/modules/aspire"
    var builder aspire.DistributedApplicationBuilder
    var api, web, worker aspire.NodeAppResource
    func sample() {\n${code}${uses.join("")}}`;
}

test("the TypeScript samples type-check", async () => {
  const files = sampleFiles("ts", (name, code) => [`${name}.mts`, typeScriptProgram(code)]);
  const cwd = folderWith(files);
  symlinkSync(join(REPOSITORY, "node_modules"), join(cwd, "node_modules"));
  await generateSdk("typescript", LIBRARIES, ".aspire/modules", cwd);
  const options = "--noEmit --strict --skipLibCheck --module nodenext --target es2022 --types node".split(" ");
  await succeed(process.execPath, [TSC, ...options, ...Object.keys(files)], { cwd });
});

describeWith([PYTHON, MYPY], "the Python samples", () => {
  test("type-check", async () => {
    const files = sampleFiles("python", (name, code) => [`${name}.py`, pythonProgram(code)]);
    const cwd = folderWith(files);
    await generateSdk("python", LIBRARIES, "sdk", cwd);
    await succeed("mypy", mypyArguments(Object.keys(files)), { cwd, env: { MYPYPATH: "sdk" } });
  });
});

describeWith([GO], "the Go samples", () => {
  test("compile", async () => {
    const cwd = folderWith({
      ...sampleFiles("go", (name, code) => [`${name}/sample.go`, goProgram(code)]),
      "go.mod": `module apphost
        go 1.23
        require apphost/modules/aspire v0.0.0
        replace apphost/modules/aspire => ./.aspire/modules`,
    });
    await generateSdk("go", LIBRARIES, ".aspire/modules", cwd);
    await succeed("go", ["build", "./..."], { cwd });
  });
});

const SERVER = `import { createServer } from "node:http";
  createServer((_, response) => response.end("Hello")).listen(process.env.PORT, () => console.log("Listening"));`;
const PRINT_VARIABLES = "for (const entry of Object.entries(process.env)) console.log(entry.join('='));";

test("the first apphost prints what its guide shows", async () => {
  const files = { "apphost.mts": sample("apphosts", "ts", "createBuilder"), "api/server.mjs": SERVER };
  const app = startRun({ cwd: appHostWith(["JavaScript"], "", files) });
  await app.waitFor(/Listening/);
  const shown = sample("apphosts", "console", "polyhost run").replace(/^(\$|Dashboard:) .*\n/gm, "");
  expectShown(app.output, shown);
});

test("a reference sets the variables that the guide shows", async () => {
  const files = { "api/server.mjs": SERVER, "web/server.mjs": PRINT_VARIABLES };
  const cwd = appHostWith(["JavaScript"], sample("connect-services", "ts", "withReference(api)"), files);
  const variables = linesOf(await runUntil(cwd, "web"), "web").join("\n");
  expect(normalized(variables)).toEqual(
    expect.arrayContaining(normalized(sample("connect-services", "text", "API_HTTP"))),
  );
});

test("a client trusts the HTTPS sample's server", async () => {
  const cwd = appHostFolder(
    `${sample("https", "ts", "withHttpsEndpoint").split("\n")[0]}
    await node("web", "fetch(process.env.API_HTTPS).then((page) => page.text()).then(console.log)").withReference(api);`,
    { "api.mjs": sample("https", "js", "createServer") },
  );
  expect(linesOf(await runUntil(cwd, "web"), "web")).toEqual(["Hello"]);
});

describeWith([JQ], "the script for CI", () => {
  test.each([
    { server: SERVER, code: 0, printed: "Hello" },
    { server: "console.log('out of cheese'); process.exit(1);", code: 18, printed: "out of cheese" },
  ])("ends with $code, and leaves nothing running", async ({ server, code, printed }) => {
    const web = 'builder.addExecutable("web", "node", ".", ["web.mjs"])';
    const cwd = appHostFolder(`await ${web}.withHttpEndpoint({ env: "PORT" }).withHttpHealthCheck();`, {
      "web.mjs": server,
    });
    onTestFinished(async () => {
      await polyhost(["stop"], { cwd });
    });
    const script = `polyhost() { node "${POLYHOST}" "$@"; }\n${sample("ci", "bash", "polyhost start")}`;
    const result = await run("bash", ["-c", script], { cwd });
    expect(result.code, result.output).toBe(code);
    expect(result.output).toContain(printed);
    expect((await polyhost(["ps"], { cwd })).stdout).not.toContain(cwd);
  });
});

describeWith([PODMAN, SERVERS], "with PostgreSQL", () => {
  usePodman("podman");
  beforeAll(() => makeImage("postgres"));

  test("a service gets the variables that the guide shows", async () => {
    const body = [
      `const api = await ${shell("api", "env")};`,
      sample("databases", "ts", "DATABASE_URL"),
      sample("databases", "ts", "withReference"),
      sample("databases", "ts", "asyncpg").replace("DATABASE_URL", "ASYNC_URL"),
    ];
    const output = await runUntil(appHostWith(["PostgreSQL"], body.join("")), "api");
    const shown = codeBlocks("docs/guides/databases.md", "text").join("");
    expect(normalized(linesOf(output, "api").join("\n"))).toEqual(
      expect.arrayContaining([...normalized(shown), "ASYNC_URL=postgresql+asyncpg://postgres:***@localhost:N/orders"]),
    );
  });

  test("the API finds the table that the migration has made", async () => {
    const psql = (sql: string) => `import { execFileSync } from "node:child_process";
      execFileSync("psql", [process.env.DATABASE_URL, "-Atc", "${sql}"], { stdio: "inherit" });`;
    const cwd = appHostWith(["JavaScript", "PostgreSQL"], sample("migrations", "ts", "waitForCompletion"), {
      "api/migrate.mjs": psql("create table orders as select 7 as id"),
      "api/server.mjs": psql("select id from orders"),
    });
    const output = await runUntil(cwd, "api");
    expect(linesOf(output, "api")).toEqual(["7"]);
    expectShown(output, sample("migrations", "text", "Waiting"));
  });
});
