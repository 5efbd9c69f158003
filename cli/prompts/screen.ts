// Gives the terminal to one dialog at a time, and keeps the app's output out of its way.

import { PassThrough, type Readable } from "node:stream";
import { setTimeout as sleep } from "node:timers/promises";
import { unlessAborted } from "../../hosting/core/values.js";
import { HeldOutput } from "./held-output.js";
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
