// The manual's samples that no language's own tests cover.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { appHostFolder, startRun } from "../support/apphosts.js";
import { folderWith, POLYHOST, REPOSITORY, succeed } from "../support/commands.js";
import { codeBlocks } from "../support/docs.js";

const [, counter = "", fileServer = ""] = codeBlocks("docs/guides/libraries.md", "ts");

test("the first library is the example's", () => {
  expect(counter).toBe(readFileSync(join(REPOSITORY, "examples/counter/counter.ts"), "utf8"));
});

test("the command lines for library authors succeed, in order", async () => {
  const script = `polyhost() { node "${POLYHOST}" "$@"; }\n${codeBlocks("docs/guides/libraries.md", "sh").join("")}`;
  const { stdout } = await succeed("sh", ["-ec", script], { cwd: folderWith({ "counter.ts": counter }) });
  expect(stdout).toMatch(/createCounter[^]*No changes/);
});

test("the library that extends the hosting one serves its folder", async () => {
  const cwd = appHostFolder('await builder.addFileServer("files", "site");', {
    "aspire.config.json": '{ "packages": { "file-server": "./file-server.ts" } }',
    "file-server.ts": fileServer,
    "site/index.html": "served",
  });
  const [url] = await startRun({ cwd }).waitFor(/http:\/\/localhost:\d+/);
  expect(await (await fetch(url)).text()).toBe("served");
});

test("a program can scan, generate and serve through the package's exports", async () => {
  const program = `import { scan, generate, serve } from ${JSON.stringify(join(REPOSITORY, "dist/cli/api.js"))};
    const { schemas, diagnostics } = await scan(["counter.ts"]);
    await generate(["counter.ts"], { language: "typescript", output: "sdk" });
    const server = await serve(["counter.ts"]);
    Object.assign(process.env, { REMOTE_APP_HOST_SOCKET_PATH: server.socketPath, ASPIRE_REMOTE_APPHOST_TOKEN: server.token });
    const { createCounter } = await import("./sdk/counter.mts");
    console.log(schemas[0].name, diagnostics.length, await createCounter("c").add().value());
    await server.close();`;
  const cwd = folderWith({ "counter.ts": counter, "program.mjs": program });
  expect((await succeed(process.execPath, ["program.mjs"], { cwd })).stdout).toBe("counter 0 1\n");
});

test("each name that the package exports is listed, since it is a promise. `vitest --update` rewrites the list", async () => {
  const { exports } = JSON.parse(readFileSync(join(REPOSITORY, "package.json"), "utf8"));
  const lines: string[] = [];
  for (const [entry, file] of Object.entries<string>(exports)) {
    lines.push(
      ...Object.keys(await import(join(REPOSITORY, file)))
        .toSorted()
        .map((name) => `polyhost${entry.slice(1)} ${name}\n`),
    );
  }
  await expect(lines.join("")).toMatchFileSnapshot("exports.txt");
});
