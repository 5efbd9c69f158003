// The terminal as the place where an app's questions are put. The code that draws them is loaded at the first.

import type { DistributedApplicationBuilder } from "../../hosting/core/builder.js";
import type { Form, Interactor, Message, Progress } from "../../hosting/core/interactor.js";
import { messageOf } from "../../protocol/errors.js";
import { paint, printError, progress } from "../process/terminal.js";
import { isInForeground } from "./foreground.js";
import { Screen } from "./screen.js";
import { formatMessage } from "./text.js";

/** Something that the menu has at its top for a while, such as cancelling work that goes on. */
export interface Offer {
  label: string;
  take(): void;
}

export class TerminalInteractor implements Interactor {
  readonly screen = new Screen();
  readonly offers = new Set<Offer>();
  #app: DistributedApplicationBuilder | undefined;
  #isMenuOpen = false;
  #hasOffered = false;

  isAvailable(): boolean {
    return isInForeground();
  }

  showMessage(message: Message, signal: AbortSignal): Promise<boolean | undefined> {
    return this.screen.show(signal, async (dialog) => (await import("./dialogs.js")).showMessage(dialog, message));
  }

  showForm(form: Form, signal: AbortSignal): Promise<boolean> {
    return this.screen.show(signal, async (dialog) => (await import("./dialogs.js")).showForm(dialog, form));
  }

  /** The progress message is only printed, so that the work's own log and questions can follow. */
  showProgress({ cancel, ...heading }: Progress, onCancel: () => void, signal: AbortSignal): void {
    const hint = cancel === undefined ? "" : paint("dim", ` (Enter offers: ${cancel})`);
    this.print(formatMessage(heading) + hint);
    if (cancel === undefined) return;
    const offer = { label: `${cancel}: ${heading.title || formatMessage(heading)}`, take: onCancel };
    this.offers.add(offer);
    this.#watchEnter();
    signal.addEventListener("abort", () => {
      this.offers.delete(offer);
      this.#watchEnter();
    });
  }

  /** Prints once no question is open. */
  print(text: string): void {
    this.screen.show(new AbortController().signal, (dialog) => dialog.print(text)).catch(() => {});
  }

  /** From now until the app stops, Enter opens the menu of its commands. */
  offerCommands(app: DistributedApplicationBuilder): void {
    if (this.isAvailable() && !this.#hasOffered)
      progress("Press Enter to run a resource's command, or Ctrl-C to stop.");
    this.#hasOffered = true;
    this.#app = app;
    this.#watchEnter();
    app.live.stopping.addEventListener("abort", () => {
      this.#app = undefined;
      this.#watchEnter();
    });
  }

  /** Until the app has started, what is typed is left for the apphost to read. */
  #watchEnter(): void {
    const isWanted = this.#app !== undefined || this.offers.size > 0;
    this.screen.keyboard.watchEnter(isWanted ? () => void this.#openMenu() : undefined);
  }

  async #openMenu(): Promise<void> {
    if (this.#isMenuOpen) return;
    this.#isMenuOpen = true;
    const app = this.#app;
    try {
      await (await import("./menu.js")).showMenu(this, app);
    } catch (error) {
      if ((error as Error).name !== "AbortError")
        printError(app?.live.secrets.mask(messageOf(error)) ?? messageOf(error));
    } finally {
      this.#isMenuOpen = false;
    }
  }
}
