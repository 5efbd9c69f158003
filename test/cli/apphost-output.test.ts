// What the apphost itself prints.

import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, onTestFinished, test, vi } from "vitest";
import { MaskedStream } from "../../cli/output/masked-stream.js";
import { Secrets } from "../../hosting/core/masking.js";
import { appHostFolder, startRun } from "../support/apphosts.js";
import { folderWith, polyhost } from "../support/commands.js";
import { FUZZ } from "../support/fuzz.js";
import { ENTER, SCRIPT, Terminal } from "../support/terminal.js";
import { describeWith } from "../support/toolchains.js";

const env = { ConnectionStrings__db: 'Password="hunter""2";Port=1' };
const READ = 'const dsn = await (await builder.getConfiguration()).getConnectionString("db");';
const PRINT = `${READ} console.log("out", JSON.stringify(dsn)); console.error("err", dsn);`;
const IDLE = 'await node("web", "setInterval(() => {}, 1000)");';

function maskedStream(): { stream: MaskedStream; written: Buffer[] } {
  const secrets = new Secrets();
  secrets.add("hunter2-é");
  const written: Buffer[] = [];
  return {
    stream: new MaskedStream(
      () => secrets,
      (bytes) => written.push(bytes),
    ),
    written,
  };
}

test("a secret is masked however the output is split, and other bytes pass as they are", () => {
  const binary = Buffer.from([0xff, 0x00, 0x0a]);
  const bytes = Buffer.from("a hunter2-é b\r\nhunter2-é");
  fc.assert(
    fc.property(fc.array(fc.nat(bytes.length)), (cuts) => {
      const { stream, written } = maskedStream();
      stream.write(binary);
      const ends = [...cuts.toSorted((a, b) => a - b), bytes.length];
      ends.forEach((end, index) => stream.write(bytes.subarray(ends[index - 1] ?? 0, end)));
      stream.flush();
      expect(Buffer.concat(written)).toEqual(Buffer.concat([binary, Buffer.from("a *** b\r\n***")]));
    }),
    FUZZ,
  );
});

test("a prompt is passed on without its newline, and the start of a secret waits for the rest", () => {
  vi.useFakeTimers();
  onTestFinished(() => void vi.useRealTimers());
  const { stream, written } = maskedStream();
  for (const piece of ["Name: ", "hunt", "er2-é"]) {
    stream.write(Buffer.from(piece));
    vi.advanceTimersByTime(100);
  }
  vi.runAllTimers();
  expect(written.map(String)).toEqual(["Name: ", "***"]);
});

test.for(["run", "publish"])("%s masks it, and keeps its two streams apart", async (command) => {
  const { stdout, stderr } = await polyhost([command], { cwd: appHostFolder(PRINT), env });
  expect(stdout).toContain('out "***"\n');
  expect(stderr).toContain("err ***\n");
  expect(stdout + stderr).not.toContain("hunter");
});

test("a secret parameter is masked although nothing has read it", async () => {
  const cwd = appHostFolder(`await builder.addParameter("given", { value: "hunter2", secret: true });
    await builder.addParameter("set", { secret: true });
    console.log("are", "hunter2", process.env.Parameters__set);`);
  expect((await polyhost(["run"], { cwd, env: { Parameters__set: "hunter3" } })).stdout).toContain("are *** ***\n");
});

test("run --watch masks it", async () => {
  const run = startRun({ cwd: appHostFolder(PRINT + IDLE), env }, ["--watch"]);
  expect((await run.waitFor(/^out .*/m))[0]).toBe('out "***"');
});

test("start masks it in its log file", async () => {
  const state = join(folderWith(), "state");
  const options = { cwd: appHostFolder(PRINT + IDLE), env: { ...env, POLYHOST_STATE: state } };
  await polyhost(["start"], options);
  await polyhost(["stop"], options);
  const logs = readdirSync(join(state, "logs")).map((name) => readFileSync(join(state, "logs", name), "utf8"));
  expect(logs.join("")).toContain("err ***\n");
  expect(logs.join("")).not.toContain("hunter");
});

test("none of it is lost when the apphost prints much and then fails", async () => {
  const cwd = appHostFolder(`await new Promise((done) => process.stdout.write("x".repeat(5e6), done));
    if (process.pid) process.exit(3);`);
  const { code, stdout, stderr } = await polyhost(["run"], { cwd });
  expect([code, stdout.length], stderr).toEqual([3, 5e6]);
});

describeWith([SCRIPT], "in a terminal", () => {
  test("it is masked, and the apphost still has colours, a width and prompts", async () => {
    const cwd = appHostFolder(`${READ}
      console.log({ dsn, columns: process.stdout.columns });
      const lines = (await import("node:readline/promises")).createInterface(process.stdin, process.stdout);
      console.error("hello", await lines.question("Name? "));
      lines.close();`);
    const terminal = new Terminal("node $POLYHOST run", { cwd, env: { ...env, NO_COLOR: undefined, CI: undefined } });
    await terminal.see(/{ dsn: '\*\*\*', columns: 200 }\nName\? /);
    expect(terminal.raw).toContain("\x1b[32m'***'\x1b[39m");
    terminal.type(`Ada${ENTER}`);
    await terminal.see(/Ada\nhello Ada\n/);
    expect(await terminal.ended).toBe(0);
  });
});
