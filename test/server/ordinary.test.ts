// How the server treats a library that was not written for it.

import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { seen } from "./loose.js";
import { collectGarbage, guest, libraryIn, overLimit, serveHere, until } from "./wire.js";

async function connect(client: object = { protocol: 2 }) {
  const libraries = [await libraryIn(join(import.meta.dirname, "loose.ts"), true)];
  const wire = await guest(await serveHere({ libraries }), client);
  return { wire, call: (name: string, args: object = {}) => wire.call(`loose/${name}`, args) };
}

describe("arguments", () => {
  test("that are left out are not passed, and a rest parameter has a limit", async () => {
    const { call } = await connect();
    expect([await call("count"), await call("count", { first: "a" }), await call("count", { second: "b" })]).toEqual([
      0, 1, 2,
    ]);
    expect(await call("countRest", { items: Array(50_000).fill(1) })).toBe(50_000);
    expect(await call("countRest", { items: Array(50_001).fill(1) })).toEqual(overLimit(/over 50000 arguments/));
  });

  test.each([
    ["takeNumber", { $as: "bigint", value: "9007199254740993" }, "too large to be exact"],
    ["takeNumber", "NaN", "got a string"],
    ["takeText", { $as: "number", value: "NaN" }, "got NaN"],
    ["takeBytes", "text", "expects bytes, but got a string"],
    ["takeText", { $as: "bytes", value: "AA==" }, "got bytes"],
    ["echo", { $as: "bytes", value: "not base64!!" }, "is not base64"],
    ["echo", { $as: "bigint", value: "0x10" }, "expects a bigint"],
    ["echo", { $as: "bigint", value: "1".repeat(100_001) }, "over 100000 digits"],
    ["echo", { $as: "regexp", value: { source: "(?P<a>b)" } }, "not a regular expression in JavaScript: Invalid group"],
    ["echo", { $as: "regexp", value: { source: "a".repeat(100_001) } }, "over 100000 characters"],
  ])("that would not be exact are refused: %s, case %#", async (name, value, reason) => {
    const { call } = await connect();
    expect((await call(name, { value })).$error.message).toContain(reason);
  });

  test("may be any object with an interface's methods, or with a DTO's fields", async () => {
    const { call } = await connect();
    const [parrot, animal] = [await call("Parrot.constructor"), await call("Animal.constructor")];
    expect([await call("listenTo", { speaker: parrot }), await call("nameOf", { given: animal })]).toEqual([
      "hello",
      "animal",
    ]);
    expect((await call("listenTo", { speaker: animal })).$error.code).toBe("TYPE_MISMATCH");
    expect((await call("nameOf", { given: parrot })).$error.code).toBe("TYPE_MISMATCH");
  });
});

describe("results", () => {
  test("that stray from their declarations cross if nothing is lost, and are otherwise refused", async () => {
    const { call } = await connect();
    expect(await call("settings")).toEqual({ name: "from a getter" });
    expect(await call("lyingRecord")).toEqual({ a: 1 });
    expect((await call("lyingText")).$error.message).toContain("result expects a string, but got undefined");
    expect((await call("power", { digits: 100_000 })).value).toHaveLength(100_000);
    expect(await call("power", { digits: 100_001 })).toEqual(overLimit(/over 100000 digits/));
  });

  test.each([
    ["bare", { key: "value" }],
    ["gaps", { b: [null] }],
    ["words", [1, 2]],
    ["numbered", { $as: "Map<any,any>", value: [[1, "a"]] }],
    ["cycle", overLimit(/result\.self\.self.* holds itself/)],
  ])("of unknown type: %s", async (which, expected) => {
    expect(await (await connect()).call("odd", { which })).toEqual(expected);
  });

  test("of a class that is not exported show nothing of it, and can be passed back", async () => {
    const { call } = await connect();
    const value = await call("odd", { which: "secret" });
    expect([value, await call("isTheSecret", { value })]).toEqual([{ $handle: "1", $type: "object" }, true]);
    expect((await call("hiddenAnimal")).$type).toBe("loose/Animal");
  });

  test("of a class with an interface's name are that member of a union, even if they lack a method", async () => {
    const { value } = await (await connect()).call("root", { of: -4 });
    expect(value.$type).toBe("loose/Complex");
  });

  test("of another package's class keep their type, even as unknown", async () => {
    const { call } = await connect();
    const value = await call("emitter");
    expect(await call("echo", { value })).toEqual({ $handle: "1", $type: expect.stringContaining("EventEmitter") });
  });

  test("reach a client of version 1 as they always have", async () => {
    const { call } = await connect({ protocol: 1 });
    for (const which of ["nan", "big", "set", "secret"]) {
      expect((await call("odd", { which })).$error.code).toBe("INTERNAL_ERROR");
    }
    expect(await call("odd", { which: "zero" })).toBe(0);
    expect((await call("fail", { how: "plain" })).$error).not.toHaveProperty("thrown");
  });
});

describe("an error", () => {
  test("shows its plain public fields, and not one that has the wrong type", async () => {
    const { call } = await connect();
    const thrown = async (how: string) => (await call("fail", { how })).$error.thrown;
    expect(await thrown("plain")).toEqual({ name: "TypeError", message: "No.", fields: { code: "E_NO" } });
    expect(await thrown("wrong field")).toEqual({
      name: "Error",
      message: "Refused.",
      type: "loose/Refused",
      fields: {},
    });
  });

  test.each([
    ["cycle", 1],
    ["chain", 16],
  ])("whose causes are a %s has %i of them", async (how, expected) => {
    const { thrown } = (await (await connect()).call("fail", { how })).$error;
    expect(JSON.stringify(thrown).match(/"cause"/g)).toHaveLength(expected);
  });

  async function failWith(name: string, data: object) {
    const { wire, call } = await connect();
    const result = call(name, { action: "c" });
    wire.send({ id: (await wire.take("invokeCallback")).id, error: { code: -32000, message: "Mine.", data } });
    return { wire, result: await result };
  }

  test("from a callback has its class, fields and cause in the library", async () => {
    const data = { name: "Refused", message: "Mine.", type: "loose/Refused", fields: { status: 418 }, cause: "why" };
    expect((await failWith("inspect", data)).result).toEqual([true, "Refused", "Mine.", 418, "why"]);
    const { result } = await failWith("inspect", { ...data, fields: { status: "x" } });
    expect(result).toEqual([
      false,
      "Refused",
      "Mine.",
      null,
      expect.stringContaining("'fields.status' expects a number"),
    ]);
  });

  test("from a callback of a tagged library is reported in the client's words, which may name a line", async () => {
    const wire = await guest(await serveHere(), { protocol: 2 });
    const result = wire.call("lab/callMany", { count: 1, callback: "c" });
    const error = { code: -32000, message: "app.py:7: Mine.", data: { name: "KeyError", message: "Mine." } };
    wire.send({ id: (await wire.take("invokeCallback")).id, error });
    expect((await result).$error).toMatchObject({
      code: "CALLBACK_ERROR",
      message: expect.stringContaining("app.py:7: Mine."),
    });
  });

  test("from a callback keeps its id as a cause, which is released with it", async () => {
    const { wire, result } = await failWith("wrap", { name: "KeyError", message: "Mine.", ref: "e1" });
    expect(result.$error.thrown.cause.value).toEqual({ name: "KeyError", message: "Mine.", ref: "e1" });
    await until(() => (collectGarbage(), wire.received.some(({ params }) => params?.callbacks?.includes("e1"))));
  });
});

test("an object is disposed of once, by its client or else when that has gone", async () => {
  const { wire, call } = await connect();
  const [context] = [await call("Lock.constructor"), await call("Lock.constructor")];
  for (let time = 0; time < 2; time++) expect(await call("Lock.Symbol.dispose", { context })).toBeNull();
  expect(seen.disposed).toBe(1);
  wire.socket.destroy();
  await until(() => seen.disposed > 1);
  expect(seen.disposed).toBe(2);
});

describe("an attachment", () => {
  function attached(args: object, attachment: string, name = "echo"): string {
    const body = JSON.stringify({ id: 1, method: "invokeCapability", params: [`loose/${name}`, args] });
    return `Content-Length: ${body.length}\r\nAttachment-Length: ${attachment.length}\r\n\r\n${body}${attachment}`;
  }
  const part = (offset: number, length: number) => ({ $as: "bytes", value: [offset, length] });

  test("gives each value its part, however it arrives, and leaves escaped data alone", async () => {
    const { wire } = await connect();
    const escaped = { $data: part(0, 9) };
    for (const character of attached({ value: [part(2, 1), part(0, 2), escaped] }, "abc")) {
      await new Promise((resolve) => wire.socket.write(character, resolve));
    }
    wire.socket.write(attached({ bytes: part(1, 2) }, "abcd", "backing"));
    await until(() => wire.received.length === 2);
    const bytes = (text: string) => ({ $as: "bytes", value: btoa(text) });
    expect(wire.received.map(({ result }) => result)).toEqual([[bytes("c"), bytes("ab"), escaped], 2]);
  });

  test.each([[[part(2, 2)]], [[part(-1, 1)]], [[part(0, 3), part(0, 3)]]])("must hold the parts %j", async (value) => {
    const { wire } = await connect();
    wire.socket.write(attached({ value }, "abc"));
    await wire.closed;
    expect(wire.received[0].error.message).toContain("bytes that its attachment does not have");
  });

  test("counts towards the size of its frame", async () => {
    const { wire } = await connect();
    wire.socket.write(`Content-Length: 2\r\nAttachment-Length: ${64 * 2 ** 20}\r\n\r\n{}`);
    await wire.closed;
    expect(wire.received[0].error.message).toContain("over the limit");
  });
});
