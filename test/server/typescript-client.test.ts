// The TypeScript SDK's side of the connection's lifetime.

import { once } from "node:events";
import { createServer } from "node:net";
import { join } from "node:path";
import { beforeAll, expect, onTestFinished, test } from "vitest";
import type { Handle } from "../../generators/typescript/runtime/handle.mjs";
import { References } from "../../generators/typescript/runtime/references.mjs";
import { TSX } from "../conformance/targets/typescript.js";
import { folderWith, generateSdk, run, writeFiles } from "../support/commands.js";
import { collectGarbage, until } from "./wire.js";

const LIBRARY = `
/** @ats */ export function take(callback: () => Promise<void>, count: number): void {}
/** @ats */ export function work(callback: (signal: AbortSignal) => Promise<void>): Promise<void> {
  return callback(new AbortController().signal);
}
/** @ats */ export function crash(): void { process.kill(process.pid, "SIGKILL"); }
`;

let project: string;

beforeAll(async () => {
  project = folderWith({ "tiny.ts": LIBRARY });
  await generateSdk("typescript", ["tiny.ts"], "sdk", project);
});

function runProgram(body: string, env: Record<string, string> = {}) {
  writeFiles(project, { "program.mts": `import * as sdk from "./sdk/tiny.mjs";\n${body}` });
  return run(process.execPath, [TSX, "program.mts"], { cwd: project, env: { TMPDIR: folderWith(), ...env } });
}

test("a handshake that gets no answer times out", async () => {
  const socket = join(folderWith(), "silent.sock");
  const silent = createServer().listen(socket);
  onTestFinished(() => void silent.close());
  await once(silent, "listening");
  const body = "await sdk.take(async () => {}, 1).catch((error: any) => console.log(error.code, error.message));";
  const env = { REMOTE_APP_HOST_SOCKET_PATH: socket, ASPIRE_REMOTE_APPHOST_TOKEN: "t" };
  expect((await runProgram(body, env)).output).toMatch(/^CONNECTION_FAILED .*silent\.sock does not answer/);
});

test("a callback is freed if its call fails, whether the SDK or the server refuses it", async () => {
  const body = `async function pass(count: any) {
      const callback = async () => {};
      console.log(await sdk.take(callback, count).catch((error: any) => error.name));
      return new WeakRef(callback);
    }
    const passed = [await pass(Symbol()), await pass("one")];
    for (let attempt = 0; attempt < 3; attempt++) {
      await sdk.take(async () => {}, 1);
      (globalThis as any).gc();
    }
    console.log(passed.map((callback) => callback.deref()));`;
  const { output } = await runProgram(body, { NODE_OPTIONS: "--expose-gc" });
  expect(output).toBe("UsageError\nCapabilityError\n[ undefined, undefined ]\n");
});

test("objects that are dropped at once are released in messages that the server is sure to read", async () => {
  const sizes: number[] = [];
  const references = new References((_method, params: any) => sizes.push(Object.keys(params.handles).length));
  for (let id = 0; id < 25_000; id++) references.handle(String(id), "tiny/Thing", () => ({}) as Handle);
  await until(() => (collectGarbage(), sizes.reduce((sum, size) => sum + size, 0) === 25_000));
  expect(Math.max(...sizes)).toBeLessThanOrEqual(10_000);
  references.close();
});

test("a callback's token fires when the server goes", async () => {
  const body = `const working = sdk.work(async (signal) => {
      signal.addEventListener("abort", () => console.log("fired"));
      await sdk.crash();
    });
    await working.catch((error: any) => console.log(error.code));`;
  expect((await runProgram(body)).output).toBe("fired\nCONNECTION_FAILED\n");
});
