// Prints the pipeline: plain lines, and in a terminal a last line that says which steps are running.

import type { ListedStep, Outcome, PipelineEvent, Text } from "../../hosting/core/step-context.js";
import { paint, printError, type Style } from "../process/terminal.js";
import { formatMarkdown } from "../prompts/text.js";

const SPINNER = "⠋⠙⠹⠸⠼⠴⠦⠧⠇⠏";
const REDRAW_MILLISECONDS = 100;
const ERASE_LINE = "\r\x1b[K";
const OUTCOMES: Record<Outcome, [Style, string]> = {
  done: ["green", "done"],
  warned: ["yellow", "done with warnings"],
  failed: ["red", "failed"],
};

interface Options {
  format?: "table" | "json";
  /** Nothing is printed while a question is open. */
  dialogs?: { isHeld: boolean };
}

export class PipelinePrinter {
  hasSucceeded = false;
  readonly #isLive = process.stderr.isTTY && process.env.TERM !== "dumb" && !process.env.CI;
  readonly #running = new Set<string>();
  readonly #startedAt = performance.now();
  readonly #timer = setInterval(() => this.#flush(), REDRAW_MILLISECONDS).unref();
  #unprinted = "";
  #hasStatusLine = false;

  constructor(private readonly options: Options) {}

  readonly report = (event: PipelineEvent): void => {
    switch (event.kind) {
      case "started":
        this.#running.add(event.step);
        return this.#isLive ? undefined : this.#write(`${event.step} * started\n`);
      case "log":
        return this.print(event.step, textOf(event));
      case "ended": {
        const [style, word] = OUTCOMES[event.outcome];
        this.#running.delete(event.step);
        return this.#write(
          `${event.step} ${paint("dim", "*")} ${paint(style, word)} in ${seconds(event.milliseconds)}\n`,
        );
      }
      case "failed":
        this.close();
        return printError(event.message);
      case "listed":
        return this.#finish({ steps: event.steps }, event.steps.map(describeStep));
      case "succeeded": {
        const summary = event.summary.map(({ key, text }) => ({ key, value: text }));
        return this.#finish(
          { summary },
          event.summary.map((entry) => `${entry.key}: ${textOf(entry)}`),
        );
      }
    }
  };

  print(source: string, text: string): void {
    const lines = text.split(/\r?\n/).map((line) => `${source} ${paint("dim", "|")} ${highlighted(line)}\n`);
    this.#write(lines.join(""));
  }

  close(): void {
    clearInterval(this.#timer);
    this.#running.clear();
    this.#flush();
  }

  #finish(result: object, lines: string[]): void {
    this.hasSucceeded = true;
    this.close();
    const printed = this.options.format === "json" ? [JSON.stringify(result, null, 2)] : lines;
    process.stdout.write(printed.map((line) => `${line}\n`).join(""));
  }

  #write(text: string): void {
    this.#unprinted += text;
    this.#flush();
  }

  #flush(): void {
    if (this.options.dialogs?.isHeld) return void (this.#hasStatusLine = false);
    const status = this.#isLive && this.#running.size > 0 ? this.#statusLine() : "";
    const text = (this.#hasStatusLine ? ERASE_LINE : "") + this.#unprinted + status;
    this.#unprinted = "";
    this.#hasStatusLine = status !== "";
    if (text !== "") process.stderr.write(text);
  }

  /** The cursor goes back to its start, so that what others print covers it. */
  #statusLine(): string {
    const elapsed = performance.now() - this.#startedAt;
    const frame = SPINNER[Math.floor(elapsed / REDRAW_MILLISECONDS) % SPINNER.length];
    const line = `${frame} ${seconds(elapsed)} ${[...this.#running].join(", ")}`;
    return `${paint("cyan", line.slice(0, (process.stderr.columns || 80) - 1))}\r`;
  }
}

function seconds(milliseconds: number): string {
  return `${(milliseconds / 1000).toFixed(1)} s`;
}

function textOf({ text, isMarkdown }: Text): string {
  return isMarkdown ? formatMarkdown(text) : text;
}

function highlighted(line: string): string {
  return line.replace(/^(warning|error)(?=: )/, (word) => paint(word === "error" ? "red" : "yellow", word));
}

function describeStep({ name, description, dependsOn, tags }: ListedStep): string {
  const heading = [paint("bold", name, process.stdout), description].filter(Boolean).join(": ");
  const list = (label: string, items: string[]) => (items.length > 0 ? [`  ${label} ${items.join(", ")}`] : []);
  return [heading, ...list("after", dependsOn), ...list("tagged", tags)].join("\n");
}
