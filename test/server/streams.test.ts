// What a stream reads, holds and closes.

import { join } from "node:path";
import { beforeEach, expect, test } from "vitest";
import type { Limits } from "../../server/session/limits.js";
import { seen } from "./loose.js";
import { guest, libraryIn, serveHere, until } from "./wire.js";

beforeEach(async () => {
  await until(() => seen.open === 0);
  seen.made = 0;
});

async function open(name: string, args: object = {}, limits: Partial<Limits> = {}) {
  const libraries = [await libraryIn(join(import.meta.dirname, "loose.ts"), true)];
  const wire = await guest(await serveHere({ libraries, limits }), { protocol: 2 });
  const stream = await wire.call(`loose/${name}`, args);
  return {
    wire,
    stream,
    next: (count?: number) => wire.call("polyhost/Stream.next", { stream, count }),
    close: () => wire.call("polyhost/Stream.close", { stream }),
  };
}

test.each(["endless", "endlessLater"])("%s makes only what is asked for, in bounded batches", async (name) => {
  const { next, wire } = await open(name, {}, { batchItems: 16 });
  await wire.request("ping");
  expect(seen.made).toBe(0);
  const sizes: number[] = [];
  for (let batch = 0; batch < 20; batch++) sizes.push((await next()).items.length);
  expect([sizes[0], Math.max(...sizes)]).toEqual([1, 16]);
  expect((await next(1)).items).toEqual([String(sizes.reduce((sum, size) => sum + size))]);
  await wire.request("ping");
  expect(seen.made).toBe(sizes.reduce((sum, size) => sum + size) + 1);
});

test("a batch of large items ends at its limit of bytes", async () => {
  const { next } = await open("endless", { size: 200_000 });
  for (let batch = 0; batch < 5; batch++) expect((await next()).items.length).toBeLessThanOrEqual(2);
});

test("a stream that waits gives what it has, and then reads nothing ahead", async () => {
  const { next, close, wire } = await open("burst", { size: 2 });
  expect([await next(), await next()].map(({ items }) => items)).toEqual([[0], [1]]);
  for (const item of [2, 3]) {
    const waiting = next();
    await wire.request("ping");
    expect((await next()).$error.code).toBe("USAGE_ERROR");
    seen.resume();
    expect(await waiting).toEqual({ items: [item], done: false });
  }
  await close();
  expect(seen.open).toBe(0);
});

test("closing a stream that is waiting ends the open read, and its finally runs when the wait does", async () => {
  const { next, close } = await open("burst", { size: 0 });
  const waiting = next();
  expect([await close(), await waiting, seen.open]).toEqual([null, { items: [], done: true }, 1]);
  seen.resume();
  await until(() => seen.open === 0);
  expect(await next()).toEqual({ items: [], done: true });
});

test.each(["release", "disconnection"])("a %s closes a stream that has been started", async (how) => {
  const { next, wire, stream } = await open("endless");
  await next();
  expect(seen.open).toBe(1);
  if (how === "release") wire.send({ method: "release", params: { handles: { [stream.$handle]: 1 } } });
  else wire.socket.destroy();
  await until(() => seen.open === 0);
});

test("each item is copied as it is made, though the generator reuses its buffer", async () => {
  const { next } = await open("reusing");
  const bytes: number[] = [];
  while (bytes.length < 4) for (const { value } of (await next()).items) bytes.push(...Buffer.from(value, "base64"));
  expect(bytes).toEqual([0, 1, 2, 3]);
});

test("an item of the wrong type fails the stream after those before it, and closes it", async () => {
  const { next } = await open("lyingItems");
  expect([(await next()).items, (await next()).items]).toEqual([[1], [2]]);
  expect((await next()).$error.message).toContain("the library's item expects a number, but got a string");
  expect(seen.open).toBe(0);
});

test("a stream goes back to the library only while it is whole", async () => {
  const { next, wire, stream } = await open("endlessLater");
  expect(await wire.call("loose/firstOf", { items: await wire.call("loose/endlessLater") })).toBe("0");
  await next();
  expect((await wire.call("loose/firstOf", { items: stream })).$error.message).toContain("already been read");
});

test("a client's items can be looped over twice, and its lazy stream is closed if the library stops early", async () => {
  const { wire } = await open("endless");
  expect(await wire.call("loose/sumTwice", { numbers: [1, 2] })).toBe(6);
  expect((await wire.call("loose/sumTwice", { numbers: "c" })).$error.message).toContain("sent at once");
  const counts: number[] = [];
  wire.answerCallbacks(({ p0 }) => (counts.push(p0), { items: p0 ? ["a"] : [], done: !p0 }));
  expect([await wire.call("loose/firstOf", { items: "c" }), counts]).toEqual(["a", [1, 0]]);
});
