// `withTerminal` and `polyhost terminal attach`, from a real terminal.

import { expect, test, vi } from "vitest";
import { linesOf } from "../integrations/apphost.js";
import { appHostFolder, isAlive, startRun } from "../support/apphosts.js";
import { POLYHOST, polyhost, run as runProgram } from "../support/commands.js";
import { BUSYBOX, PODMAN, usePodman } from "../support/podman.js";
import { CTRL_C, ENTER, SCRIPT, Terminal } from "../support/terminal.js";
import { describeWith } from "../support/toolchains.js";

const DETACH = "\x1d";
const attach = (name: string) => `node "$POLYHOST" terminal attach ${name}; echo "left with $?"`;

const GAME = `const { stdin, stdout, env, argv } = process;
console.log("\\x1b[2J\\x1b[32mup", stdin.isTTY, env["my-key"], env.SHELL, JSON.stringify(argv.slice(2)));
const lines = require("readline").createInterface({ input: stdin, output: stdout, prompt: "guess> " });
lines.on("line", (line) => { console.log("got", line, stdout.columns, stdout.rows); lines.prompt(); });
lines.on("SIGINT", () => process.exit(7)).prompt();`;

describeWith([SCRIPT], "a process in a terminal", () => {
  test("is typed to, left and found again, logs plain lines, and gives its exit code", async () => {
    const body = `const key = await builder.addParameter("key", { value: "hunter2", secret: true });
      await builder.addExecutable("game", "node", ".", ["game.cjs", "it's $HOME", ""]).withTerminal()
        .withEnvironment("my-key", key).withEnvironment("SHELL", "/my shell");
      await node("plain", "setInterval(() => {}, 1000)");`;
    const cwd = appHostFolder(body, { "game.cjs": GAME });
    const run = startRun({ cwd });
    await run.waitFor(/^game +\| up/m);
    const first = new Terminal(attach("game"), { cwd });
    await first.see(/up true \*\*\* [^]*guess> /);
    first.type(`fünf${ENTER}`);
    await first.see(/got fünf 200 50/);
    first.type(DETACH);
    await first.see(/Detached[^]*left with 0/);

    const second = new Terminal(attach("game"), { cwd });
    await second.see(/got fünf/);
    second.type(CTRL_C);
    await second.see(/'game' has closed[^]*left with 0/);
    await run.waitFor(/^game +\* Exited.*7/m);
    expect(linesOf(run.output, "game").slice(0, 3)).toEqual([
      `up true *** /my shell ["it's $HOME",""]`,
      "guess> fünf",
      "got fünf 200 50",
    ]);
    const refusalFor = async (name: string) => (await polyhost(["terminal", "attach", name], { cwd })).stderr;
    expect(await refusalFor("game")).toContain("'game' is not running.");
    expect(await refusalFor("plain")).toContain("'plain' has no terminal.");
  });

  test("takes much input from a pipe, for one replica", async () => {
    const body = `await builder.addExecutable("copy", "sh", ".", ["-c", "tee /dev/tty | wc -l"]).withTerminal().withReplicas(2);`;
    const cwd = appHostFolder(body);
    await startRun({ cwd }).waitFor(/^copy#2 +\* Running/m);
    const line = `(seq 100000; printf '\\4') | node "${POLYHOST}" terminal attach 'copy#2' | tail -n 2`;
    expect((await runProgram("sh", ["-c", line], { cwd })).stdout).toBe("100000\r\n100000\r\n");
    expect((await polyhost(["terminal", "attach", "copy"], { cwd })).stderr).toContain("such as copy#1");
  });

  test.each(["SIGINT", "SIGKILL"] as const)(
    "is asked to end, with all that it has started, after %s",
    async (signal) => {
      const script = `trap '' HUP; trap 'sleep 0.1; echo tidied; exit' TERM; sleep 600 & echo pids $$ $!; wait`;
      const body = `await builder.addExecutable("job", "sh", ".", ["-c", ${JSON.stringify(script)}]).withTerminal();`;
      const run = startRun({ cwd: appHostFolder(body) });
      const [, ...pids] = await run.waitFor(/pids (\d+) (\d+)/);
      const { output } = await run.stop(signal);
      expect(output.includes("| tidied")).toBe(signal === "SIGINT");
      await vi.waitUntil(() => !pids.map(Number).some(isAlive), { timeout: 30_000 });
    },
  );
});

describeWith([SCRIPT, PODMAN], "a container in a terminal", () => {
  usePodman("podman");

  test("shows what it printed before, is typed to, and gives its exit code", async () => {
    const script = `echo welcome; while read -r line; do eval "$line"; done`;
    const body = `await builder.addContainer("box", "${BUSYBOX}").withArgs(["sh", "-c", ${JSON.stringify(script)}]).withTerminal();`;
    const cwd = appHostFolder(body);
    const run = startRun({ cwd });
    await run.waitFor(/^box +\| welcome$/m);
    const terminal = new Terminal(attach("box"), { cwd });
    await terminal.see(/welcome/);
    terminal.type(`until [ "$(stty size)" = "50 200" ]; do sleep 0.1; done; echo $((6 * 7))${ENTER}`);
    await terminal.see(/^42$/m);
    await run.waitFor(/^box +\| 42$/m);
    terminal.type(`exit 3${ENTER}`);
    await terminal.see(/left with/);
    await run.waitFor(/^box +\* Exited.*3/m);
  });
});
