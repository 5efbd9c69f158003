// Gives the terminal to one dialog at a time, and keeps the app's output out of its way.

import { closeSync, openSync, readSync, rmSync, writeSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { PassThrough, type Readable } from "node:stream";
import { setTimeout as sleep } from "node:timers/promises";
import { unlessAborted } from "../../hosting/core/values.js";
import { Keyboard } from "./keyboard.js";

const PATIENCE_MILLISECONDS = 500;

/** Where a question gets its keys and draws itself, and what tells it to give up. */
export interface QuestionIo {
  input: Readable;
  output: NodeJS.WriteStream;
  signal: AbortSignal;
}

export class Screen {
  readonly keyboard = new Keyboard();
  readonly output = new HeldOutput();
  readonly #closing = new AbortController();
  #lastTurn: Promise<void> = Promise.resolve();

  constructor() {
    // A terminal that a program made may have no size, and questions would then be wrapped to nothing.
    process.stderr.columns ||= 80;
    process.stderr.rows ||= 24;
  }

  /** Runs a dialog once those before it are over. It fails once the signal has fired. */
  async show<T>(signal: AbortSignal, body: (dialog: Dialog) => T | Promise<T>): Promise<T> {
    const dialog = new Dialog(this, AbortSignal.any([signal, this.#closing.signal]));
    try {
      await dialog.begin();
      return await body(dialog);
    } finally {
      dialog.end();
    }
  }

  /** Gives the function that ends the turn. */
  async takeTurn(): Promise<() => void> {
    const earlier = this.#lastTurn;
    let pass = (): void => {};
    this.#lastTurn = new Promise((resolve) => (pass = resolve));
    await earlier;
    this.output.hold();
    return () => {
      this.keyboard.lend(undefined);
      this.output.release();
      pass();
    };
  }

  close(): void {
    this.#closing.abort();
    this.keyboard.watchEnter(undefined);
    this.keyboard.lend(undefined);
    this.output.release();
  }
}

export class Dialog {
  #endTurn: (() => void) | undefined;
  #question: { input: PassThrough; interruption: AbortController } | undefined;
  #onGained = (): void => {};

  constructor(
    private readonly screen: Screen,
    private readonly signal: AbortSignal,
  ) {}

  async begin(): Promise<void> {
    this.#endTurn = await this.screen.takeTurn();
    this.signal.throwIfAborted();
  }

  end(): void {
    this.#endTurn?.();
    this.#endTurn = undefined;
  }

  print(text: string): void {
    process.stderr.write(`${text}\n`);
  }

  /** Puts a question, and puts it again if the job was suspended meanwhile. */
  async ask<T>(question: (io: QuestionIo) => Promise<T>): Promise<T> {
    for (;;) {
      await this.#takeKeyboard();
      const [input, interruption] = [new PassThrough(), new AbortController()];
      const withdraw = () => interruption.abort();
      this.#question = { input, interruption };
      this.signal.addEventListener("abort", withdraw);
      const answer = await question({ input, output: process.stderr, signal: interruption.signal });
      this.signal.removeEventListener("abort", withdraw);
      this.#question = undefined;
      if (!interruption.signal.aborted) return answer;
    }
  }

  /** Like `ask`, for a question that takes `y` or `n`. */
  async askYesOrNo<T>(question: (io: QuestionIo) => Promise<T>): Promise<T> {
    const answer = await this.ask(question);
    this.screen.keyboard.expectStrayEnter();
    return answer;
  }

  /** Waits for the apphost. If that is slow, the terminal is let go of: the apphost may have a question of its own. */
  async waitFor<T>(work: Promise<T>): Promise<T> {
    const result = unlessAborted(work, this.signal);
    const settled = Promise.allSettled([result]);
    if (!(await Promise.race([settled, sleep(PATIENCE_MILLISECONDS, undefined, { ref: false })]))) {
      this.end();
      await settled;
      await this.begin();
    }
    return result;
  }

  /** In the background this waits, and the app's output flows. Keys that come between questions are dropped. */
  async #takeKeyboard(): Promise<void> {
    const { keyboard, output } = this.screen;
    this.signal.throwIfAborted();
    keyboard.lend({
      onKeys: (keys) => this.#question?.input.write(keys),
      onGained: () => this.#onGained(),
      onLost: () => this.#question?.interruption.abort(),
    });
    if (!keyboard.isReading) {
      output.release();
      await unlessAborted(new Promise<void>((resolve) => (this.#onGained = resolve)), this.signal);
      output.hold();
    }
    // What was typed before the question could be seen is no answer to it.
    await sleep(1);
    this.signal.throwIfAborted();
  }
}

const CHUNK_BYTES = 65_536;

/** The app's output, which waits while a question is open. That may be for hours, so it waits in a file. */
export class HeldOutput {
  #isHeld = false;
  #spool: number | undefined;

  get isHeld(): boolean {
    return this.#isHeld;
  }

  write(text: string): void {
    try {
      if (this.#isHeld) return void writeSync((this.#spool ??= openSpool()), text);
    } catch {
      // With nowhere to keep it, output in the middle of a question is better than none.
    }
    process.stdout.write(text);
  }

  hold(): void {
    this.#isHeld = true;
  }

  release(): void {
    const spool = this.#spool;
    this.#isHeld = false;
    this.#spool = undefined;
    if (spool === undefined) return;
    for (let position = 0; ; position += CHUNK_BYTES) {
      const chunk = Buffer.allocUnsafe(CHUNK_BYTES);
      const length = readSync(spool, chunk, 0, CHUNK_BYTES, position);
      process.stdout.write(chunk.subarray(0, length));
      if (length < CHUNK_BYTES) return closeSync(spool);
    }
  }
}

/** The file has no name once it is open, so nothing is left of it however this process ends. */
function openSpool(): number {
  const file = join(tmpdir(), `polyhost-output-${crypto.randomUUID()}`);
  const descriptor = openSync(file, "wx+", 0o600);
  rmSync(file);
  return descriptor;
}
