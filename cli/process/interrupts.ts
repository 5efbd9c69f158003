import { killAll } from "../../platform/child-processes.js";

/** A wrapper such as npm passes on the Ctrl-C that the terminal has already sent us. That is one press, not two. */
const ECHO_MILLISECONDS = 200;

let request = () => {};
const requested = new Promise<void>((resolve) => (request = resolve));

/** Asks for an orderly stop, as a first signal does. To ask again changes nothing. */
export function interrupt(): void {
  request();
}

/** Settles at the first signal, for an orderly stop. A second Ctrl-C kills every process that we started. */
export function interruption(signals: NodeJS.Signals[] = ["SIGINT", "SIGTERM", "SIGHUP"]): Promise<void> {
  let firstAt: number | undefined;
  return new Promise((resolve) => {
    void requested.then(() => {
      firstAt ??= Date.now();
      resolve();
    });
    for (const signal of signals) {
      process.on(signal, () => {
        firstAt ??= Date.now();
        if (signal !== "SIGHUP" && Date.now() - firstAt > ECHO_MILLISECONDS) killAll();
        resolve();
      });
    }
  });
}
