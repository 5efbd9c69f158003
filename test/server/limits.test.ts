// Each limit, set low. memory.test.ts tries the real values.

import { describe, expect, test } from "vitest";
import { DEFAULT_LIMITS } from "../../server/session/limits.js";
import { events } from "./lab.js";
import { framed, guest, overLimit, serveHere, stranger, until, type Wire } from "./wire.js";

const MIB = 1024 * 1024;

async function expectTurnedAway(wire: Wire, message: RegExp): Promise<void> {
  await wire.closed;
  expect(wire.received.at(-1)).toMatchObject({ id: null, error: { message: expect.stringMatching(message) } });
}

describe("a client that has not authenticated", () => {
  test("is turned away after a while, however often it pings, and one that has is not", async () => {
    const server = await serveHere({ limits: { authenticationMilliseconds: 1000 } });
    const [known, wire] = [await guest(server), await stranger(server)];
    const pinging = setInterval(() => wire.send({ id: 1, method: "ping" }), 50);
    await expectTurnedAway(wire, /did not authenticate in time/).finally(() => clearInterval(pinging));
    expect(await known.call("text", { length: 1 })).toBe("x");
  });

  test("is turned away on announcing a frame of over 4 KiB", async () => {
    const wire = await stranger(await serveHere());
    wire.socket.write("Content-Length: 4097\r\n\r\n");
    await expectTurnedAway(wire, /4097 bytes is over the limit of 4096/);
  });

  test("gets 100 frames answered, and no more", async () => {
    const wire = await stranger(await serveHere());
    wire.send(...Array.from({ length: 5000 }, (_, id) => ({ id, method: "ping" })));
    await expectTurnedAway(wire, /100 frames without authenticating/);
    expect(wire.received).toHaveLength(101);
  });

  test("gives its slot up to a newer one, so that many cannot keep a guest out", async () => {
    const server = await serveHere();
    const early = await guest(server);
    const strangers: Wire[] = [];
    while (strangers.length < DEFAULT_LIMITS.connections + 20) strangers.push(await stranger(server));
    const late = await guest(server);
    await expectTurnedAway(strangers[0]!, /256 connections/);
    for (const wire of [early, late]) expect(await wire.call("text", { length: 1 })).toBe("x");
  });
});

test("a connection past the limit is turned away, until another closes", async () => {
  const server = await serveHere({ limits: { connections: 2 } });
  const [first, second] = [await guest(server), await guest(server)];
  await expectTurnedAway(await stranger(server), /2 connections/);
  first.socket.end();
  await first.closed;
  await second.request("ping");
  expect(await (await guest(server)).call("text", { length: 1 })).toBe("x");
});

describe("a frame", () => {
  test("over the limit gets its reason, though the client is still writing it", async () => {
    const wire = await guest(await serveHere({ limits: { frameBytes: MIB } }));
    wire.send(" ".repeat(8 * MIB));
    await expectTurnedAway(wire, /8388608 bytes is over the limit of 1048576/);
  });

  test("that is nested too deeply, or holds too many values, fails alone", async () => {
    const wire = await guest(await serveHere({ limits: { values: 1000 } }));
    const nested = (depth: number) => "[".repeat(depth) + "]".repeat(depth);
    expect(JSON.stringify(await wire.call("echo", `{"value":${nested(240)}}`))).toBe(nested(240));
    expect(await wire.call("echo", `{"value":${nested(254)}}`)).toEqual(overLimit(/nested over 256 deep/));
    expect(await wire.call("echo", { value: Array(1000).fill(1) })).toEqual(overLimit(/over 1000 values/));
    expect((await wire.request("ping", nested(300))).error.message).toMatch(/nested over 256 deep/);
    expect(await wire.call("echo", { value: "[{,".repeat(2000) })).toHaveLength(6000);
  });

  test("that is such an answer to a callback fails the callback", async () => {
    const wire = await guest(await serveHere());
    const call = wire.call("askForHooks", { ask: "c" });
    wire.send(`{"id":${(await wire.take("invokeCallback")).id},"result":${"[".repeat(999)}${"]".repeat(999)}}`);
    expect(await call).toEqual(overLimit(/callback failed.*nested over 256 deep/));
  });

  test("is turned away while unfinished ones fill the server's room for them, unless it is small", async () => {
    const server = await serveHere({ limits: { arrivingBytes: 4 * MIB } });
    const [stalled, large, small] = [await guest(server), await guest(server), await guest(server)];
    await new Promise((resolve) => stalled.socket.write(framed(" ".repeat(5 * MIB)).subarray(0, 4 * MIB), resolve));
    large.send(" ".repeat(2 * MIB));
    await expectTurnedAway(large, /4194304 bytes of unfinished frames/);
    expect(await small.call("echo", { value: "x".repeat(MIB / 2) })).toHaveLength(MIB / 2);

    stalled.socket.end();
    await stalled.closed;
    expect(await small.call("echo", { value: "x".repeat(3 * MIB) })).toHaveLength(3 * MIB);
  });
});

describe("open requests", () => {
  test.each([
    [{ openRequests: 2 }, /2 requests open/],
    [{ openRequestBytes: 100_000 }, /100000 bytes of memory/],
  ])("past %j are refused, notifications counted, until some are cancelled", async (limits, message) => {
    const server = await serveHere({ limits });
    const [wire, other] = [await guest(server), await guest(server)];
    const value = "x".repeat(10_000);
    const held = wire.call("hold", { value, signal: "t" });
    wire.send({ method: "invokeCapability", params: ["lab/hold", { value, signal: "t" }] });
    expect(await wire.call("text", { length: 1 })).toEqual(overLimit(message));
    expect(await other.call("text", { length: 1 })).toBe("x");

    expect((await wire.request("cancelToken", ["t"])).result).toBe(true);
    expect(await held).toBe("string");
    expect(await wire.call("text", { length: 1 })).toBe("x");
  });

  test("for the tools' methods have a limit of their own, which does not hold calls up", async () => {
    const services = [{ method: "slow", answer: () => new Promise<null>(() => {}) }];
    const wire = await guest(await serveHere({ services }));
    for (let index = 0; index < 32; index++) void wire.request("slow");
    expect((await wire.request("slow")).error.message).toMatch(/32 requests other than calls/);
    expect(await wire.call("text", { length: 1 })).toBe("x");
  });
});

test("callbacks past the limit are not sent, and fail the library's call", async () => {
  const wire = await guest(await serveHere({ limits: { openCallbacks: 5 } }));
  expect(await wire.call("callMany", { count: 50, callback: "c" })).toEqual(overLimit(/5 callbacks open/));
  expect(wire.received.filter(({ method }) => method === "invokeCallback")).toHaveLength(5);
});

test("tokens past the limit are refused, until one is released", async () => {
  const wire = await guest(await serveHere({ limits: { tokens: 1 } }));
  await wire.call("watchSignal", { signal: "a" });
  expect(await wire.call("watchSignal", { signal: "b" })).toEqual(overLimit(/1 tokens/));
  await wire.request("release", { tokens: ["a"] });
  expect(await wire.call("watchSignal", { signal: "b" })).toBe(null);
});

test("an id of over 200 characters is refused", async () => {
  const wire = await guest(await serveHere());
  const id = "x".repeat(201);
  expect((await wire.call("watchSignal", { signal: id })).$error.message).toMatch(/200 characters/);
  expect((await wire.call("keep", { count: 1, callback: id })).$error.message).toMatch(/200 characters/);
  wire.send({ id, method: "ping" });
  await expectTurnedAway(wire, /200 characters/);
});

describe("a client that does not read", () => {
  test("is not served until it does, and then misses nothing", async () => {
    events.splice(0);
    const server = await serveHere();
    const [wire, other] = [await guest(server), await guest(server)];
    wire.socket.pause();
    const calls = Array.from({ length: 50 }, () => wire.call("text", { length: MIB }));
    const last = wire.call("note", { event: "served" });
    for (let index = 0; index < 20; index++) await other.request("ping");
    expect(events).toEqual([]);

    wire.socket.resume();
    await last;
    expect((await Promise.all(calls)).map((text) => text.length)).toEqual(calls.map(() => MIB));
    expect(events).toEqual(["served"]);
  });

  test("is disconnected when the results of calls that were already open pile up", async () => {
    events.splice(0);
    const wire = await guest(await serveHere({ limits: { unsentBytes: 4 * MIB } }));
    wire.socket.pause();
    const call = { id: 1, method: "invokeCapability", params: ["lab/textLater", { length: MIB, milliseconds: 50 }] };
    wire.send(...Array.from({ length: 20 }, () => call));
    await until(() => events.length === 20);
    wire.socket.resume();
    await wire.closed;
    expect(wire.received.length).toBeLessThan(5);
  });
});
