// Prompts and the menu of commands, through a real terminal.

import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { expect, test, vi } from "vitest";
import { appHostFolder, appHostSource } from "../support/apphosts.js";
import { folderWith, polyhost, writeFiles } from "../support/commands.js";
import { codeBlocks } from "../support/docs.js";
import { CTRL_C, CTRL_D, CTRL_U, CTRL_Z, DOWN, ENTER, ESCAPE, SCRIPT, Terminal } from "../support/terminal.js";
import { describeWith } from "../support/toolchains.js";

const IDLE = 'const web = await node("web", "setInterval(() => {}, 1000)");';
const NEEDY = `await node("user", "console.log([...process.env.K].join('.'), process.env.K); setInterval(() => {}, 1000)")
  .withEnvironment("K", builder.addParameter("key", { secret: true }).withDescription("From Ops"));`;
/** Counts in its log, and in a file by which a test can tell that time has passed. */
const TICKER = `await node("ticker", "let n = 0; setInterval(() => { console.log('tick', ++n); fs.appendFileSync('ticks', '.') }, 20)");`;

function start(body: string, command = "exec $POLYHOST run") {
  const imports =
    "import { CommandResultFormat, InputType, MessageIntent, ResourceCommandState, ResourceCommandVisibility, ";
  const cwd = appHostFolder("", { "apphost.mts": appHostSource(body).replace("import { ", imports), ticks: "" });
  const ticks = () => readFileSync(join(cwd, "ticks")).length;
  const passTime = async () => {
    const goal = ticks() + 25;
    await vi.waitUntil(() => ticks() > goal, { timeout: 60_000 });
  };
  return { cwd, passTime, terminal: new Terminal(command, { cwd }) };
}

async function pick(terminal: Terminal, steps: number): Promise<string> {
  terminal.type(ENTER);
  await terminal.answer("Resource", ENTER);
  return terminal.answer("Command", DOWN.repeat(steps) + ENTER);
}

describeWith([SCRIPT], "in a terminal", () => {
  test("a missing secret is asked for unseen and undisturbed, and no log line is lost", async () => {
    const { cwd, terminal, passTime } = start(TICKER + NEEDY);
    expect(await terminal.see(/◆ +key[^]*?└/)).toContain("From Ops");
    await passTime();
    terminal.type(`hunter2${ENTER}`);
    expect(await terminal.answer("Save for later runs", "y")).not.toContain("tick");
    terminal.type(ENTER);
    await terminal.see(/h\.u\.n\.t\.e\.r\.2 \*\*\*/);
    await passTime();
    terminal.type(CTRL_C);
    expect(await terminal.ended).toBe(0);

    expect(terminal.text).not.toMatch(/hunt|Resource/);
    expect(terminal.raw, "NO_COLOR").not.toMatch(/\[3\dm/);
    const counts = [...terminal.text.matchAll(/tick (\d+)/g)].map((match) => Number(match[1]));
    expect(counts).toEqual(counts.map((_, index) => index + 1));
    expect((await polyhost(["secret", "get", "Parameters:key"], { cwd })).stdout).toBe("hunter2\n");
  });

  test("Ctrl-C in a question stops the app, and leaves the terminal as it was", async () => {
    const { terminal } = start(
      IDLE + NEEDY,
      'before=$(stty -g); $POLYHOST run; echo "code $?"; [ $before = $(stty -g) ]',
    );
    await terminal.see(/◆ +key[^]*?└/);
    terminal.type(CTRL_C);
    expect(await terminal.see(/code \d+/)).toMatch(/code 0$/);
    expect(await terminal.ended).toBe(0);
    expect(terminal.raw.lastIndexOf("\x1b[?25h")).toBeGreaterThan(terminal.raw.lastIndexOf("\x1b[?25l"));
  });

  test.each([
    "$POLYHOST run --non-interactive",
    "ASPIRE_INTERACTIVITY_ENABLED=false $POLYHOST run",
    "$POLYHOST run </dev/null",
    "set -m; $POLYHOST run & wait $!",
  ])("%s asks nothing", async (command) => {
    const { terminal } = start(NEEDY, command);
    expect(await terminal.ended).toBe(1);
    expect(terminal.text).toContain("Set the variable Parameters__key");
    expect(terminal.text).not.toMatch(/◆|Press Enter/);
  });

  test("a job goes on in the background while the shell is used, and asks again in the foreground", async () => {
    const { terminal, passTime } = start(TICKER + NEEDY, "HISTFILE=/dev/null PS1='ready> ' exec bash --norc -i");
    async function useShellMeanwhile() {
      terminal.type(CTRL_Z);
      await terminal.see(/Stopped[^]*?ready> /);
      terminal.type(`bg${ENTER}sleep 0.5${ENTER}`);
      await passTime();
      terminal.type(`echo state $(jobs)${ENTER}`);
      expect(await terminal.see(/state \[1\]\S* \w+/)).toMatch(/tick \d[^]*Running$/);
      terminal.type(`fg${ENTER}`);
    }
    terminal.type(`$POLYHOST run${ENTER}`);
    await terminal.see(/◆ +key[^]*?└/);
    await useShellMeanwhile();
    await terminal.answer("key", ESCAPE);
    await terminal.see(/FailedToStart/);

    await useShellMeanwhile();
    await passTime();
    terminal.type(CTRL_D);
    await passTime();
    terminal.type(ENTER);
    await terminal.see(/◆ +Resource[^]*?└/);
    terminal.type(CTRL_C);
    await terminal.see(/ready> /);
  });

  test("the menu offers commands by their state, asks for arguments and confirmation, and shows results", async () => {
    const { terminal } = start(`${IDLE}
      const done = async () => ({ success: true });
      await web.withCommand("h", "Unseen", done, { commandOptions: { updateState: async () => ResourceCommandState.Hidden } });
      await web.withCommand("a", "Robots", done, { commandOptions: { visibility: ResourceCommandVisibility.Api } });
      await web.withCommand("n", "Notes", async () => ({ success: true, data: { value: "# Read [me](http://x)", format: CommandResultFormat.Markdown } }));
      await web.withCommand("seed", "Seed", async (context) => {
        const value = '{"rows":' + (await (await context.arguments()).value("rows")) + "}";
        return { success: true, data: { value, format: CommandResultFormat.Json, displayImmediately: true } };
      }, { commandOptions: {
        isHighlighted: true, description: "Fills tables", confirmationMessage: "Really?",
        arguments: [{ name: "rows", inputType: InputType.Number, required: true }],
        validateArguments: async (context) => {
          if ((await (await context.inputs()).value("rows")) === "13") await context.addValidationError("rows", "Unlucky.");
        },
      } });`);
    await terminal.see(/Press Enter[^]*Running/);
    const menu = await pick(terminal, 0);
    expect(menu).toMatch(/● Seed \(Fills tables\)\n.*Start \(disabled\)\n.*Stop\n.*Restart\n.*Notes\n.*Back/);
    await terminal.answer("rows", `x${ENTER}`);
    expect(await terminal.answer("rows", `13${ENTER}`)).toContain("It must be a number.");
    expect(await terminal.answer("rows", `${CTRL_U}12${ENTER}`)).toContain("Unlucky.");
    await terminal.answer("Really", "y");
    await terminal.see(/\{\n {2}"rows": 12\n\}/);

    await sleep(1100);
    await pick(terminal, 0);
    await terminal.answer("rows", `1${ENTER}`);
    await terminal.answer("Really", ENTER);
    await pick(terminal, 3);
    expect(await terminal.see(/Press Enter to see its result/)).not.toMatch(/'seed'|Read/);
    terminal.type(ENTER);
    expect(await terminal.answer("Resource", ENTER)).toContain("● Show the result of Notes");
    await terminal.see(/\nRead me \(http:\/\/x\)/);

    await pick(terminal, 2);
    await terminal.see(/Stopping[^]*Running/);
  });

  test("a command's progress is shown, and can be cancelled unless it says not", async () => {
    const { terminal } = start(`${IDLE}
      for (const [name, hideCancelButton] of [["Firm", true], ["Slow", false]] as const) {
        const progress = { title: name + " work", message: "Hold on", hideCancelButton };
        await web.withCommand(name, name, () => new Promise(() => {}), { commandOptions: { progress } });
      }`);
    await terminal.see(/Running/);
    await pick(terminal, 2);
    await terminal.see(/Firm work\nHold on\n/);
    await pick(terminal, 3);
    await terminal.see(/Slow work\nHold on \(Enter offers: Cancel\)/);
    terminal.type(ENTER);
    expect(await terminal.answer("Resource", ENTER)).toMatch(/● Cancel: Slow work\n.*web/);
    await terminal.see(/The command 'Slow' was cancelled/);
  });

  test("an apphost asks with every kind of prompt and input, also from within another's callback", async () => {
    const { cwd, terminal } = start(`
      const ui = await builder.executionContext().services().getInteractionService();
      await ui.promptNotification("Heads up", "See \`this\`", { intent: MessageIntent.Warning, enableMessageMarkdown: true, linkText: "Docs", linkUrl: "http://x" });
      const sure = await ui.promptConfirmation("Go on?", "Think.");
      const many = Array.from({ length: 30 }, (_, n) => ({ value: "r" + n, label: "Region " + n }));
      const inputs = [
        await ui.createChoiceInput("region", { choices: many }),
        await ui.createChoiceInput("zone").withDynamicLoading(async (context) => {
          await ui.promptMessageBox("Loading", "From within");
          await context.input().setChoiceOptions([{ value: (await context.inputs().value("region")) + "-a", label: "A" }]);
        }),
        await ui.createChoiceInput("colour", { choices: [{ value: "red", label: "Red" }], options: { allowCustomChoice: true } }),
        await ui.createTextInput("fixed", { value: "same", disabled: true }),
        await ui.createSecretInput("token", { value: "kept-token" }),
        await ui.createBooleanInput("fast"),
        await ui.createFileInput("file", { fileFilter: ".pem" }),
      ];
      const form = await ui.promptInputs("Deploy", "Where to?", inputs, { primaryButtonText: "Ship", showDismiss: false });
      const values = (await (await form.inputs()).toArray()).map(({ value }) => value);
      const slow = await ui.promptProgress("Waiting", { primaryButtonText: "Give up" });
      console.log("got", JSON.stringify([sure, slow.canceled, ...values]));`);
    writeFiles(cwd, { "my key.pem": "pem" });
    expect(await terminal.answer("Your answer", ESCAPE)).toContain(
      "warning: Heads up\nSee this\nDocs: http://x\nGo on?\nThink.",
    );
    await terminal.answer("region", `n 27${ENTER}`);
    expect(await terminal.answer("Your answer", ENTER)).toContain("From within");
    await terminal.answer("zone", ESCAPE);
    await terminal.answer("zone", ENTER);
    await terminal.answer("colour", DOWN + ENTER);
    await terminal.answer("colour", `teal${ENTER}`);
    expect(await terminal.answer("token", ENTER)).toMatch(/fixed: same[^]*Enter keeps the present value/);
    await terminal.answer("fast", "y");
    await terminal.answer("file", `ticks${ENTER}`);
    expect(await terminal.answer("file", `'my key.pem' ${ENTER}`)).toContain("must end in .pem");
    expect(await terminal.answer("Your answer", ENTER)).toContain("Ship");
    await terminal.see(/Enter offers: Give up/);
    terminal.type(ENTER);
    await terminal.answer("Resource", ENTER);

    const answers = JSON.parse((await terminal.see(/got .*\n/)).split("got ")[1]!);
    const copy = expect.stringMatching(/polyhost-files-.*my key\.pem$/);
    expect(answers).toEqual([
      { canceled: false, value: false },
      true,
      "r27",
      "r27-a",
      "teal",
      "same",
      "***",
      "true",
      copy,
    ]);
    expect(await terminal.ended).toBe(0);
    expect(existsSync(answers.at(-1))).toBe(false);
  });

  test("the manual's samples work, also in a terminal that has no size", async () => {
    const { cwd, terminal } = start(
      codeBlocks("docs/guides/parameters.md", "ts").join(""),
      "stty cols 0 rows 0; exec $POLYHOST run",
    );
    writeFiles(cwd, { "api.mjs": "console.log('lengths', process.env.KEY.length, process.env.SALT.length)" });
    await terminal.answer("rows", `5${ENTER}`);
    await terminal.see(/Seeding 5 rows/);
    await terminal.answer("api-key", `abcd${ENTER}`);
    await terminal.answer("Save for later runs", "n");
    await terminal.see(/lengths 4 32/);
    expect((await polyhost(["secret", "list"], { cwd })).stdout).toMatch(/^Parameters:salt +\S{32}\n$/);
  });

  test("Ctrl-C in a question that comes before the app ends the apphost", async () => {
    const { terminal } = start(codeBlocks("docs/guides/parameters.md", "ts").find((code) => code.includes("prompts"))!);
    await terminal.see(/◆ +rows[^]*?└/);
    terminal.type(CTRL_C);
    expect(await terminal.ended).toBe(130);
    expect(terminal.text).not.toMatch(/error|Seeding/i);
  });

  test("secret set asks for a value that was left out, without showing it", async () => {
    const options = { cwd: appHostFolder(""), env: { APPDATA: folderWith() } };
    const terminal = new Terminal("$POLYHOST secret set k; $POLYHOST secret set k", options);
    await terminal.answer("k", `hunter2${ENTER}`);
    await terminal.see(/◆ +k[^]*?└/);
    terminal.type(`other${CTRL_C}`);
    expect(await terminal.ended).toBe(130);
    expect(terminal.text).not.toContain("hunt");
    expect((await polyhost(["secret", "get", "k"], options)).stdout).toBe("hunter2\n");
  });
});
