// What the runtime's tests call.

import type { Int, List } from "polyhost/ats";

/** @ats */
export class Crate {
  /** @ats */ readonly items: List<Int> = [];
  /** @ats */ readonly places = new Map<Int, Place | null>();

  /** @deprecated Count the items. @ats */
  size(): Int {
    return this.items.length;
  }
}

/** @ats */
export class Unused {}

export interface Place {
  shelfNumber: Int;
}

export interface ByName {
  where: string;
}

export interface ByPlace {
  where: Place;
}

/** @ats */
export function createCrate(): Crate {
  return new Crate();
}

/** @ats */
export function echo(value: unknown): unknown {
  return value;
}

/** @ats */
export function find(query: ByName | ByPlace | Record<string, Int>): string {
  return JSON.stringify(query);
}

/** @ats */
export function sum(values: Int[]): Int {
  return values.reduce((a, b) => a + b, 0);
}

/** @ats */
export function label(text: string | null = "default"): string | null {
  return text;
}

/** @ats */
export async function gather(count: Int, make: () => Promise<Crate>): Promise<Int> {
  return new Set(await Promise.all(Array.from({ length: count }, make))).size;
}

/** @ats */
export function callLater(callback: () => Promise<void>): void {
  setTimeout(() => void callback(), 100);
}

/** @ats */
export function waitForever(signal: AbortSignal): Promise<void> {
  return new Promise((_resolve, reject) => {
    signal.throwIfAborted();
    signal.addEventListener("abort", () => reject(signal.reason as Error));
  });
}

/** @ats */
export function ignore(_signal: AbortSignal): void {}

/** @ats */
export function serverArguments(): string[] {
  return process.argv;
}

/** @ats */
export function serverProcess(): Int {
  return process.pid;
}

/** @ats */
export interface Left {
  /** @ats */ side(): string;
}

/** @ats */
export interface Right {
  /** @ats */ side(): string;
}

/** @ats */
export interface LeftFirst extends Left, Right {}

/** @ats */
export interface Middle extends Left {}

/** @ats */
export interface RightFirst extends Right, Middle {}

/** Python could not linearise its parents as they are written. @ats */
export class Both implements LeftFirst, RightFirst {
  side(): string {
    return "both";
  }
}

/** @ats */
export function createBoth(): Both {
  return new Both();
}

export enum Colour {
  Red = "red",
}

export enum Level {
  High = 2,
}

export interface Can {
  paint: Colour | string;
}

/** @ats */
export function showPaint(paint: Colour | string): string {
  return paint;
}

/** @ats */
export function redPaint(): Colour | string {
  return Colour.Red;
}

/** @ats */
export async function repaint(edit: (can: Can) => Promise<void>): Promise<string> {
  const can = { paint: Colour.Red };
  await edit(can);
  return can.paint;
}

/** @ats */
export function showLevel(level: Level | string): string {
  return String(level);
}

export interface Tin {
  tinSize: number;
}

export interface LabelledTin extends Tin {
  labelText: string;
}

/** @ats */
export function labelledTin(): LabelledTin {
  return { tinSize: 1, labelText: "x" };
}

/** @ats */
export function showTin(tin: Tin): string {
  return JSON.stringify(tin);
}

/** @ats */
export const VAST = 9_223_372_036_854_775_808;
