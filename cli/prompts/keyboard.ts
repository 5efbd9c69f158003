// The one reader of the terminal. Between questions the terminal stays in its usual mode, where the system deals with
// Ctrl-C and Ctrl-Z. During one it is raw, and those two keys are dealt with here.

import { ReadStream } from "node:tty";
import { isInForeground } from "./foreground.js";

const CTRL_C = 0x03;
const CTRL_Z = 0x1a;
/** No signal tells a running job that it has been brought to the foreground. */
const POLL_MILLISECONDS = 250;
/** A question takes `y` or `n` at once. The Enter that follows out of habit must not answer the next. */
const HABIT_MILLISECONDS = 1000;

export interface KeyReceiver {
  onKeys(keys: Buffer): void;
  /** Called when this process gets the keyboard, at first or after a suspension. */
  onGained(): void;
  onLost(): void;
}

export class Keyboard {
  #stream: ReadStream | undefined;
  #poll: NodeJS.Timeout | undefined;
  #receiver: KeyReceiver | undefined;
  #onEnter: (() => void) | undefined;
  #lastKeys = "";
  #ignoresEnterUntil = 0;

  get isReading(): boolean {
    return this.#stream !== undefined;
  }

  /** Calls back for each Enter that is pressed outside a question. */
  watchEnter(onEnter: (() => void) | undefined): void {
    this.#onEnter = onEnter;
    this.#update();
  }

  /** Sends every key to the receiver, or with none, stops that. */
  lend(receiver: KeyReceiver | undefined): void {
    this.#receiver = receiver;
    this.#update();
  }

  expectStrayEnter(): void {
    if (/^[yn]$/i.test(this.#lastKeys)) this.#ignoresEnterUntil = Date.now() + HABIT_MILLISECONDS;
  }

  #update = (): void => {
    clearTimeout(this.#poll);
    if (!this.#receiver && !this.#onEnter) return this.#close();
    if (!isInForeground()) return this.#retryLater();
    const isNew = !this.#stream;
    this.#stream ??= this.#open();
    this.#stream.setRawMode(this.#receiver !== undefined);
    if (isNew) this.#receiver?.onGained();
  };

  #retryLater(): void {
    this.#close();
    clearTimeout(this.#poll);
    this.#poll = setTimeout(this.#update, POLL_MILLISECONDS);
  }

  /** A stream of its own, since `process.stdin` is of no more use after Ctrl-D. */
  #open(): ReadStream {
    if (process.platform !== "win32") process.on("SIGTSTP", this.#suspend);
    const reopen = () => this.#retryLater();
    return new ReadStream(0).on("data", this.#receive).on("end", reopen).on("error", reopen);
  }

  #close(): void {
    const stream = this.#stream;
    if (!stream) return;
    this.#stream = undefined;
    this.#receiver?.onLost();
    if (stream.isRaw) stream.setRawMode(false);
    stream.destroy();
    process.off("SIGTSTP", this.#suspend);
  }

  /** Lets go of the terminal before stopping, since the job may be continued in the background. */
  #suspend = (): void => {
    this.#retryLater();
    process.kill(process.pid, "SIGTSTP");
  };

  #receive = (keys: Buffer): void => {
    if (keys.includes(CTRL_C)) return void process.emit("SIGINT", "SIGINT");
    if (keys.includes(CTRL_Z) && process.platform !== "win32") {
      this.#retryLater();
      // To the whole job, as the terminal would: a wrapper such as npm has to stop too.
      return void process.kill(0, "SIGTSTP");
    }
    this.#lastKeys = keys.toString();
    const isStray = /^[\r\n]+$/.test(this.#lastKeys) && Date.now() < this.#ignoresEnterUntil;
    this.#ignoresEnterUntil = 0;
    if (isStray) return;
    if (this.#receiver) this.#receiver.onKeys(keys);
    else this.#onEnter?.();
  };
}
