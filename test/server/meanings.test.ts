// Values that a type checker accepts, and whose meaning the server has to keep.

import { afterAll, beforeAll, expect, test } from "vitest";
import { folderWith } from "../support/commands.js";
import { authenticated, startServe, type Client, type Served } from "./client.js";

const LIBRARY = `
export interface Base { name: string }
export interface Derived extends Base { since: Date }
export interface Unrelated { size: number; colour: string }
export interface Hooks { onDone: () => Promise<void> }

/** @ats */
export function show(value: Base | string): string { return JSON.stringify(value); }
/** @ats */
export function others(derived: Derived, unrelated: Unrelated): void {}
/** @ats */
export function echo(text: string): string { return text; }

const onDone = async () => {};
/** @ats */
export function hooks(): Hooks { return { onDone }; }
/** @ats */
export function isOurs(hooks: Hooks): boolean { return hooks.onDone === onDone; }

/** @ats */
export class Dial {
  #turns = 0;
  /** @ats */ readonly turn: () => Promise<number> = async function (this: Dial) { return ++this.#turns; };
}
/** @ats */
export function dial(): Dial { return new Dial(); }`;

let server: Served;
let client: Client;

beforeAll(async () => {
  server = await startServe(["lib.ts"], { cwd: folderWith({ "lib.ts": LIBRARY }) });
  client = await authenticated(server);
});
afterAll(() => server.process.stop());

test("a derived DTO stands for its base, and its own fields are checked too", async () => {
  const show = (more: object) => client.call("lib/show", { value: { name: "n", ...more } });
  expect(JSON.parse(await show({ since: "2024-01-01" }))).toEqual({ name: "n", since: "2024-01-01T00:00:00.000Z" });
  expect((await show({ since: 1 })).$error.message).toContain("has no field 'since'");
  expect((await show({ colour: "red" })).$error.message).toContain("has no field 'colour'");
});

test("a function in a property keeps its object, and has one handle", async () => {
  const context = await client.call("lib/dial");
  const turn = await client.call("lib/Dial.turn", { context });
  expect(await client.call("polyhost/invokeFunction", { function: turn })).toBe(1);
  expect(await client.call("lib/Dial.turn", { context })).toEqual(turn);
});

test("a function that needs no object comes back as itself", async () => {
  expect(await client.call("lib/isOurs", { hooks: await client.call("lib/hooks") })).toBe(true);
});

test("a printed handle is plain text where there is no expression type", async () => {
  const text = "<Dial 1 polyhost-python-handle>";
  expect(await client.call("lib/echo", { text })).toBe(text);
});
