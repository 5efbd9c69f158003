// A library that uses every part of the type system, with names and docs chosen to trip generators up.
// `scenarios.ts` says what each language's driver does with it.

import { ArgumentError, type Duration, type Int, type List } from "polyhost/ats";

export * from "./expressions.js";
export * from "./names.js";

/** Anything with a name. @ats */
export interface Named {
  /** @ats */ readonly name: string;
  /** @ats */ greet(greeting?: string): string;
}

/** Declares `name` too, so that a class can inherit it twice. @ats */
export interface Labelled {
  /** @ats */ readonly name: string;
  /** @ats */ label: string | null;
}

/** @ats */
export abstract class Animal implements Named {
  /** @ats */ weight = 1.5;
  /** @ats */ readonly tricks: List<string> = [];
  /** @ats */ scores = new Map<string, Int>();
  /** @ats */ readonly friends: List<Animal> = [];
  secret = "untagged";

  constructor(readonly name: string) {}

  greet(greeting = "Hello"): string {
    return `${greeting}, ${this.name}`;
  }

  /** @ats */
  abstract sound(): string;

  /**
   * Adds to the weight.
   * @param amount How much to add.
   * @returns The same animal.
   * @ats
   */
  feed(amount = 1): this {
    this.weight += amount;
    return this;
  }

  /** What the library sees of the live collections. @ats */
  summary(): string {
    return `${this.tricks.join("+")};${[...this.scores].map(([key, score]) => `${key}=${score}`).join("+")}`;
  }

  /**
   * @deprecated Use `sound`.
   * @atsAlias makeNoise
   * @ats
   */
  noise(): string {
    return this.sound();
  }
}

/** @ats */
export class Dog extends Animal implements Labelled {
  label: string | null = null;

  sound(): string {
    return "woof";
  }

  /** @ats */
  fetch(thing: string): string {
    return `${this.name} fetched ${thing}`;
  }

  /** Fluent, yet another object. @ats */
  twin(): this {
    return new Dog(`${this.name} II`) as this;
  }
}

/** @ats */
export function createDog(name: string): Dog {
  if (name === "") throw new ArgumentError("name", "A dog needs a name.");
  return new Dog(name);
}

/** Declared as the base class. @ats */
export function adopt(name: string): Animal {
  return new Dog(name);
}

/** @ats */
export function findDog(name: string): Dog | undefined {
  return name === "nobody" ? undefined : new Dog(name);
}

/** Takes an interface, not as its receiver. @ats */
export function introduce(greeting: string, guests: Named[]): string[] {
  return guests.map((guest) => guest.greet(greeting));
}

/** @ats */
export interface Probe {
  /** @ats */ measure(): Int;
}

/** Gives an interface that no class implements. @ats */
export function addProbe(animal: Animal): Probe {
  return { measure: () => animal.name.length };
}

export enum Mode {
  Fast = "f",
  /** Takes its time. */
  VerySlow = "s",
}

export type Access = "read-only" | "read-write";
export type Only = "only";

export interface Address {
  street: string;
  zipCode?: Int;
}

/** Holds every kind of field. */
export interface Profile {
  title: string;
  mode: Mode;
  address: Address;
  tags: string[];
  ratings: Record<string, number>;
  note: string | null;
  active?: boolean;
  timeout?: Duration;
  pet?: Dog;
  format?: (title: string) => Promise<string>;
}

export interface Tree {
  value: Int;
  children: Tree[];
  next?: Tree;
}

/** @ats */
export function echoProfile(profile: Profile): Profile {
  return profile;
}

/** What the library sees of a DTO. @ats */
export async function describeProfile(profile: Profile): Promise<string> {
  const title = (await profile.format?.(profile.title)) ?? profile.title;
  return [title, profile.mode, profile.timeout ?? "-", profile.pet?.sound() ?? "-", profile.active ?? "-"].join("|");
}

/** @ats */
export function doubleTree(tree: Tree): Tree {
  return { value: tree.value * 2, children: tree.children.map(doubleTree), next: tree.next && doubleTree(tree.next) };
}

/** Untagged, so its method is a field. */
export interface Ticker {
  tick(): Promise<Int>;
}

class PrivateTicker implements Ticker {
  #count = 0;

  async tick(): Promise<Int> {
    return ++this.#count;
  }
}

/** @ats */
export function makeTicker(): Ticker {
  return new PrivateTicker();
}

/** What the library sees of enums. @ats */
export function describeEnums(mode: Mode, access: Access, only: Only): string {
  return [mode, access, only].join("|");
}

/** @ats */
export function otherMode(mode: Mode = Mode.Fast): Mode {
  return mode === Mode.Fast ? Mode.VerySlow : Mode.Fast;
}

type Port = Int;

/** @ats */
export function describeOptional(host: string, port: Port = 80, secure = true, path?: string): string {
  return [host, port, secure, path ?? "-"].join("|");
}

export interface RetryOptions {
  attempts?: Int;
  delay?: Duration;
}

/** @ats */
export function describeRetry(timeout: Duration, options?: RetryOptions): string {
  return [timeout, options?.attempts ?? "-", options?.delay ?? "-"].join("|");
}

/** @ats */
export function orNull(text: string | null): string | null {
  return text === null ? "was null" : null;
}

/** @ats */
export function echoText(text: string): string {
  return text;
}

/** @ats */
export function addInts(a: Int, b: Int): Int {
  return a + b;
}

/** @ats */
export function later(start: Date, by: Duration): Date {
  return new Date(start.getTime() + by);
}

/** @ats */
export function resolveUrl(base: URL, path: string): URL {
  return new URL(path, base);
}

/** @ats */
export function echoAny(value: unknown): unknown {
  return value;
}

/** @ats */
export function echoRecord(record: Record<string, string>): Record<string, string> {
  return record;
}

/** @ats */
export function transpose(rows: Int[][]): Int[][] {
  return (rows[0] ?? []).map((_cell, column) => rows.map((row) => row[column] ?? 0));
}

/** Takes a live list, or a copy. @ats */
export function joinList(separator: string, items: List<string>): string {
  return items.join(separator);
}

export type Thing = string | Int | Dog | Address | string[];

/** @ats */
export function describeThing(thing: Thing): string {
  if (thing instanceof Dog) return `dog ${thing.name}`;
  if (Array.isArray(thing)) return `array ${thing.length}`;
  return typeof thing === "object" ? `address ${thing.street}` : `${typeof thing} ${thing}`;
}

/** @ats */
export function makeThing(index: Int): Thing {
  return ["text", 7, new Dog("Rex"), { street: "Main" }, ["a", "b"]][index] ?? "";
}

/** @ats */
export function describeTime(time: Date | string): string {
  return typeof time === "string" ? `string ${time}` : "date";
}

export interface ByColour {
  colour?: string;
}

export interface BySize {
  size?: Int;
}

/** Two shapes whose fields are all optional. @ats */
export function describeFilter(filter: ByColour | BySize): string {
  return JSON.stringify(filter);
}

/** @ats */
export function mapAll(values: Int[], transform: (value: Int) => Promise<string>): Promise<string[]> {
  return Promise.all(values.map((value) => transform(value)));
}

/** @ats */
export async function visit(name: string, visitor: (dog: Dog, index: Int) => Promise<void>): Promise<number> {
  const dog = new Dog(name);
  await visitor(dog, 3);
  return dog.weight;
}

/** @ats */
export async function editAddress(edit: (address: Address) => Promise<void>): Promise<Address> {
  const address = { street: "Old", zipCode: 1 };
  await edit(address);
  return address;
}

/** Hands out a function of the library's. @ats */
export function makeAdder(amount: Int): (value: Int) => Promise<Int> {
  return async (value) => value + amount;
}

/** Never ends unless it is cancelled. @ats */
export function waitForever(signal?: AbortSignal): Promise<void> {
  return new Promise((_resolve, reject) => {
    signal?.throwIfAborted();
    signal?.addEventListener("abort", () => reject(signal.reason as Error));
  });
}

/** Cancels the work shortly after starting it, and gives the work's result. @ats */
export function cancelSoon(work: (signal: AbortSignal) => Promise<string>): Promise<string> {
  const controller = new AbortController();
  setTimeout(() => controller.abort(), 50);
  return work(controller.signal);
}

/** @ats */
export function fail(message: string): void {
  throw new Error(message);
}

/** Ends the server's process shortly, without answering. @ats */
export function crash(): Promise<void> {
  return new Promise(() => setTimeout(() => process.exit(3), 200));
}

/** The answer. @ats */
export const ANSWER: Int = 6 * 7;

/** @ats */
export const Defaults = {
  /** A "quoted" text. */
  Greeting: 'say "hi"\n\\ $x {y} 𝄞',
  Ratio: 0.5,
  Nested: { Enabled: true, Mode: Mode.VerySlow, Tags: ["a", "b"] },
} as const;

/** @ats */
export const HOME: Address = { street: "Main", zipCode: 7 };
