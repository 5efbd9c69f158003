// The questions that an app has open. Each is shown to the API's clients and on the terminal; the first answer counts.

import type { Form, Interactor, Message, Progress } from "../hosting/core/interactor.js";

export type Pending =
  | { kind: "message"; message: Message; settle(choice: boolean | undefined): void }
  | { kind: "form"; form: Form; settle(isSubmitted: boolean): void }
  | { kind: "progress"; progress: Progress; cancel(): void };

export class Interactions {
  readonly open = new Map<number, Pending>();
  /** How many clients have a person in front of them. */
  attendants = 0;
  #lastId = 0;

  constructor(private readonly onChange: () => void) {}

  /** What the app is to put its questions to. */
  beside(terminal: Interactor | undefined): Interactor {
    const here = () => (terminal?.isAvailable() ? terminal : undefined);
    return {
      isAvailable: () => this.attendants > 0 || here() !== undefined,
      showMessage: (message, signal) =>
        new Promise((settle, fail) => {
          this.#add({ kind: "message", message, settle }, signal);
          here()?.showMessage(message, signal).then(settle, fail);
        }),
      showForm: (form, signal) =>
        new Promise((settle, fail) => {
          this.#add({ kind: "form", form, settle }, signal);
          here()?.showForm(form, signal).then(settle, fail);
        }),
      showProgress: (progress, cancel, signal) => {
        this.#add({ kind: "progress", progress, cancel }, signal);
        here()?.showProgress(progress, cancel, signal);
      },
    };
  }

  remove(id: number): void {
    if (this.open.delete(id)) this.onChange();
  }

  #add(pending: Pending, withdrawn: AbortSignal): void {
    if (withdrawn.aborted) return;
    const id = ++this.#lastId;
    this.open.set(id, pending);
    withdrawn.addEventListener("abort", () => this.remove(id));
    this.onChange();
  }
}
