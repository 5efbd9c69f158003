// A library for what the conformance suite leaves out. `program.rs` calls it.

import type { Duration, Int, List } from "polyhost/ats";

/** @ats */
export class Shape {
  /** @ats */
  scale(factor = 1): string {
    return `scale ${factor}`;
  }
}

/** @ats */
export class Circle extends Shape {
  /** Has the name that the SDK would give to a form of `scale`. @ats */
  scaleWith(): string {
    return "the library's own";
  }
}

/** @ats */
export function createShape(): Shape {
  return new Shape();
}

/** @ats */
export function createCircle(): Circle {
  return new Circle();
}

/** @ats */
export function echoAny(value: unknown): unknown {
  return value;
}

/** @ats */
export function largeNumber(): unknown {
  return 2n ** 64n;
}

/** @ats */
export function fromCodeUnits(units: Int[]): string {
  return String.fromCharCode(...units);
}

/** @ats */
export function dateAt(milliseconds: Int): Date {
  return new Date(milliseconds);
}

/** @ats */
export function timeOf(date: Date): Int {
  return date.getTime();
}

/** @ats */
export function subtract(a: Duration, b: Duration): Duration {
  return a - b;
}

/** @ats */
export function copyList(items: List<string>): List<string> {
  return [...items];
}

/** @ats */
export function copyDict(entries: Map<Int, string>): Map<Int, string> {
  return new Map(entries);
}

export interface Patch {
  title?: string | null;
}

/** @ats */
export function showPatch(patch: Patch): string {
  return JSON.stringify(patch);
}

/** @ats */
export function runNow(work: () => Promise<string>): Promise<string> {
  return work();
}

/** @ats */
export function runLater(work: (signal: AbortSignal) => Promise<void>): void {
  const controller = new AbortController();
  setTimeout(() => void work(controller.signal).catch(() => {}), 20);
  setTimeout(() => controller.abort(), 60);
}

/** @ats */
export function isAborted(signal: AbortSignal): boolean {
  return signal.aborted;
}

/** @ats */
export function collectGarbage(): void {
  globalThis.gc?.();
}

/** @ats */
export const NEVER: Duration = -1;

/** @ats */
export const TICK: Duration = 1500.25;

export const plugins: Circle[] = [];

/** @ats */
export function pluggedIn(): Circle[] {
  return plugins;
}
