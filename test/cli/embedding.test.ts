// polyhost as a library in someone else's process.

import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { folderWith, REPOSITORY, succeed } from "../support/commands.js";

const built = (file: string) => JSON.stringify(pathToFileURL(join(REPOSITORY, "dist", file)).href);

/** Runs `body`, and fails if the process is any different afterwards. */
const programAround = (body: string) => `
  import { deepStrictEqual } from "node:assert";
  import Module from "node:module";
  import { cachedDataVersionTag } from "node:v8";
  import { runInNewContext } from "node:vm";

  const membersOf = (object) => Reflect.ownKeys(object).map((key) => [key, Object.getOwnPropertyDescriptor(object, key).value]);
  const classes = [Object, Array, Function, Promise, Error, Symbol, EventTarget, AbortSignal, Module];
  const state = async (file) => ({
    globals: Reflect.ownKeys(globalThis),
    members: classes.flatMap((one) => [one, one.prototype]).map(membersOf),
    listeners: process.eventNames().map((name) => [name, process.listenerCount(name)]),
    env: { ...process.env },
    umask: process.umask(),
    sourceMaps: process.sourceMapsEnabled,
    v8Flags: cachedDataVersionTag(),
    gc: runInNewContext("typeof gc"),
    importsTypeScript: await import(file).then(() => true, () => false),
  });
  const before = await state("./before.ts");
  ${body}
  deepStrictEqual(await state("./after.ts"), before);`;

async function outputOf(body: string, files: Record<string, string> = {}) {
  const probe = "export enum NeedsACompiler { Yes }";
  const cwd = folderWith({ ...files, "before.ts": probe, "after.ts": probe, "program.mjs": programAround(body) });
  return (await succeed(process.execPath, ["program.mjs"], { cwd })).stdout;
}

test("importing the package, scanning, generating and serving leave the process as it was", async () => {
  const library = {
    "greeter/package.json": JSON.stringify({ name: "greeter", type: "module", ats: { entry: "index.js" } }),
    "greeter/index.js": "export const greet = (name) => `Hello, ${name}`;",
    "greeter/index.d.ts": "/** @ats */ export declare function greet(name: string): string;",
  };
  const body = `await import(${built("hosting/index.js")});
    const { scan, generate, serve } = await import(${built("cli/api.js")});
    const { schemas } = await scan(["./greeter"]);
    await generate(["./greeter"], { language: "typescript", output: "sdk" });
    const server = await serve(["./greeter", "Aspire.Hosting.Redis"]);
    await server.close();
    console.log(schemas[0].capabilities[0].id);`;
  expect(await outputOf(body, library)).toBe("greeter/greet\n");
});

test("collecting garbage when memory is short leaves V8's flags as they were", async () => {
  const body = `const { heapHasRoom } = await import(${built("server/session/memory.js")});
    const garbage = new WeakRef({});
    await new Promise(setImmediate);
    console.log(heapHasRoom(0, 1e-6), garbage.deref());`;
  expect(await outputOf(body)).toBe("false undefined\n");
});
