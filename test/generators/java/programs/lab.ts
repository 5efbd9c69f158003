// A library for what the conformance suite leaves to each language.

import type { Int, List } from "polyhost/ats";

/** @ats */
export interface Readable {
  /** @ats */ read(): string;
}

/** @ats */
export interface Writable {
  /** @ats */ write(): string;
}

/** @ats @atsAlias Crate */
export class Box implements Readable, Writable {
  /** @ats */ readonly items: List<string> = ["b", "c", "a"];
  /** @ats */ readonly sizes = new Map<Int, string>();

  read(): string {
    return "read";
  }

  write(): string {
    return "written";
  }

  /** @ats */
  contents(): string {
    return `${this.items.join("")} ${[...this.sizes].join(" ")}`;
  }
}

const shared = new Box();
let cancellations = 0;

/** @ats */
export function newBox(): Box {
  return new Box();
}

/** @ats */
export function sharedBox(): Box {
  return shared;
}

/** @ats */
export function use(times: Int, target: Readable | Writable): string {
  return ("read" in target ? target.read() : target.write()).repeat(times);
}

/** @ats */
export async function hang(started: () => Promise<void>, signal?: AbortSignal): Promise<void> {
  signal?.addEventListener("abort", () => cancellations++);
  await started();
  await new Promise(() => {});
}

/** @ats */
export function cancelled(signal?: AbortSignal): Int {
  signal?.throwIfAborted();
  return cancellations;
}

/** @ats */
export function callLater(callback: (a: Int, b: string, c: boolean) => Promise<void>): void {
  setTimeout(() => void callback(1, "two", true), 100);
}

/** @ats */
export async function together(count: Int, work: () => Promise<boolean>): Promise<boolean> {
  return (await Promise.all(Array.from({ length: count }, work))).every(Boolean);
}

/** @ats */
export async function weigh(callback: () => Promise<boolean>, weight: unknown): Promise<unknown> {
  return (await callback()) ? weight : 0;
}

export enum Colour {
  DarkRed = "r",
}

export interface Label {
  text: string;
  colour?: Colour;
  size?: Int;
  note?: string | null;
  inner?: Label;
}

/** @ats */
export async function edit(change: (label: Label) => Promise<void>): Promise<string> {
  const label = { text: "a", size: 1, note: "n" };
  await change(label);
  return JSON.stringify(label);
}

/** @ats */
export function show(value: unknown): string {
  return JSON.stringify(value);
}

/** @ats */
export function laxUrl(): URL {
  return new URL("http://[::1]/a|b?c={d}&e=%#f#g");
}

/** @ats */
export function programArguments(): string[] {
  return process.argv.slice(process.argv.indexOf("--") + 1);
}
