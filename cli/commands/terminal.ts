import type { TerminalInput, TerminalOutput } from "../../dashboard/api.js";
import type { ControlClient } from "../control/client.js";
import { connect, type AppChoice } from "../control/find.js";
import { progress } from "../process/terminal.js";

/** Ctrl-], as in telnet. Ctrl-C is for the resource. */
const DETACH_KEY = "\x1d";
/** Undoes what a full-screen program sets: colours, a hidden cursor, the second screen, mouse reports, marked pastes. */
const RESET = "\x1b[0m\x1b[?25h\x1b[?1047l\x1b[?1000l\x1b[?1002l\x1b[?1003l\x1b[?1006l\x1b[?2004l";

export async function attach(name: string, options: AppChoice): Promise<number> {
  const client = connect(options);
  const path = ["resources", name, "terminal"];
  const detached = new AbortController();
  const { signal } = detached;
  let release: (() => void) | undefined;
  try {
    for await (const { text } of client.stream<TerminalOutput>(path, { signal })) {
      if (!release) progress(`Attached to '${name}'.${process.stdin.isTTY ? " Press Ctrl-] to detach." : ""}`);
      release ??= takeKeyboard(senderTo(client, path, signal), () => detached.abort());
      await new Promise((resolve) => process.stdout.write(text, resolve));
    }
  } catch (error) {
    if (!signal.aborted) throw error;
  } finally {
    release?.();
  }
  progress(signal.aborted ? `\nDetached from '${name}', which goes on.` : `\nThe terminal of '${name}' has closed.`);
  detached.abort();
  return 0;
}

type Send = (input: TerminalInput) => Promise<void>;

/** One request at a time, so that keys keep their order. */
function senderTo(client: ControlClient, path: string[], signal: AbortSignal): Send {
  let last = Promise.resolve();
  return (body) => {
    // A request fails only once the resource or the app has ended, which ends the output too.
    last = last.then(() => client.call<void>(path, { body, signal })).catch(() => {});
    return last;
  };
}

/** Gives a function that puts this terminal back as it was. */
function takeKeyboard(send: Send, detach: () => void): () => void {
  const { stdin, stdout } = process;
  const resize = () => void (stdout.columns > 0 && send({ columns: stdout.columns, rows: stdout.rows }));
  const onKeys = (text: string) => {
    const [keys = "", rest] = stdin.isTTY ? text.split(DETACH_KEY) : [text];
    if (rest !== undefined) return detach();
    // A person must be able to detach from a program that does not read. A pipe can wait for it.
    if (!stdin.isTTY) stdin.pause();
    void send({ keys }).then(() => stdin.resume());
  };
  resize();
  stdout.on("resize", resize);
  if (stdin.isTTY) stdin.setRawMode(true);
  stdin.setEncoding("utf8").on("data", onKeys);
  return () => {
    stdin.off("data", onKeys);
    stdout.off("resize", resize);
    if (stdin.isTTY) stdin.setRawMode(false);
    if (stdout.isTTY) stdout.write(RESET);
  };
}
