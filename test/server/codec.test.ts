import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { FORMAT_VERSION, type DtoType, type LibrarySchema, type TypeRef } from "../../protocol/schema.js";
import { typeId } from "../../protocol/types.js";
import { startServer } from "../../server/server.js";
import { REPOSITORY } from "../support/commands.js";
import { FUZZ } from "../support/fuzz.js";
import { guest, libraryIn, serveHere } from "./wire.js";

const MARKERS = ["$handle", "$expr", "$as", "$data", "$error"];
const key = fc.oneof(fc.string(), fc.constantFrom(...MARKERS, "value", "__proto__", "constructor", "then", "toJSON"));

/** A value as docs/reference/protocol.md writes it, and as the library should see it. */
interface Sample {
  wire: unknown;
  seen: unknown;
}

/** A type, the DTOs that it needs, and its values. */
interface Shape {
  type: TypeRef;
  dtos: DtoType[];
  samples: fc.Arbitrary<Sample>;
}

function leaf<T>(type: TypeRef, values: fc.Arbitrary<T>, wire = (value: T): unknown => value): Shape {
  return { type, dtos: [], samples: values.map((seen) => ({ wire: wire(seen), seen })) };
}

const finite = fc.double({ noNaN: true, noDefaultInfinity: true }).map((value) => value + 0);
const special = fc.constantFrom(NaN, Infinity, -Infinity, -0);
const bytes = fc.uint8Array().map((array) => Buffer.from(array));
const base64 = (value: Uint8Array | ArrayBuffer) => ({
  $as: "bytes",
  value: Buffer.from(new Uint8Array(value)).toString("base64"),
});
const regexp = fc
  .tuple(fc.string(), fc.subarray("dgimsy".split("")))
  .map(([text, flags]) => new RegExp(`(${text.replace(/\W/g, "\\$&")})+`, flags.join("")));
const error = fc
  .tuple(fc.constantFrom(Error, TypeError), fc.string(), fc.option(fc.string(), { nil: undefined }))
  .map(([Class, message, cause]) => new Class(message, cause === undefined ? undefined : { cause }));

/** The first twelve cross as `unknown` too. */
const LEAVES = [
  leaf({ kind: "string" }, fc.string({ unit: fc.nat(0xffff).map((code) => String.fromCharCode(code)) })),
  leaf({ kind: "boolean" }, fc.boolean()),
  leaf({ kind: "number" }, finite),
  leaf({ kind: "number" }, special, (value) => ({ $as: "number", value: Object.is(value, -0) ? "-0" : `${value}` })),
  leaf({ kind: "bigint" }, fc.bigInt(), (value) => ({ $as: "bigint", value: `${value}` })),
  leaf({ kind: "bytes", class: "Buffer" }, bytes, base64),
  leaf({ kind: "regexp" }, regexp, ({ source, flags }) => ({ $as: "regexp", value: { source, flags } })),
  leaf({ kind: "error" }, error, ({ name, message, cause }) => ({ $as: "error", value: { name, message, cause } })),
  leaf({ kind: "int" }, fc.maxSafeInteger()),
  leaf({ kind: "duration" }, finite),
  leaf({ kind: "datetime" }, fc.date({ noInvalidDate: true }), (date) => ({ $as: "datetime", value: date.toJSON() })),
  leaf(
    { kind: "uri" },
    fc
      .webUrl()
      .filter((url) => URL.canParse(url))
      .map((url) => new URL(url)),
    (url) => ({ $as: "uri", value: url.href }),
  ),
  leaf({ kind: "enum", id: "enum:Level" }, fc.constantFrom(0, 1), (value) => ["Low", "High"][value]),
  leaf({ kind: "bytes", class: "Uint8Array" }, fc.uint8Array(), base64),
  leaf(
    { kind: "bytes", class: "ArrayBuffer" },
    fc.uint8Array().map(({ buffer }) => buffer as ArrayBuffer),
    base64,
  ),
];

function arrayOf({ type, dtos, samples }: Shape): Shape {
  const join = (items: Sample[]) => ({ wire: items.map(({ wire }) => wire), seen: items.map(({ seen }) => seen) });
  return { type: { kind: "array", element: type }, dtos, samples: fc.array(samples, { maxLength: 3 }).map(join) };
}

/** No two of them are the same key of a `Set` or a `Map`, which also takes -0 for 0. */
function distinct<T>(items: fc.Arbitrary<T>, keyOf: (item: T) => Sample): fc.Arbitrary<T[]> {
  const all = fc.uniqueArray(items, { maxLength: 3, selector: (item) => keyOf(item).seen });
  return all.map((list) => list.filter((item) => !Object.is(keyOf(item).seen, -0)));
}

function setOf({ type, dtos, samples }: Shape): Shape {
  const sets = distinct(samples, (item) => item).map((items) => ({
    wire: items.map(({ wire }) => wire),
    seen: new Set(items.map(({ seen }) => seen)),
  }));
  return { type: { kind: "set", element: type }, dtos, samples: sets };
}

function mapOf([keys, values]: [Shape, Shape]): Shape {
  const maps = distinct(fc.tuple(keys.samples, values.samples), ([first]) => first).map((pairs) => ({
    wire: pairs.map((pair) => pair.map(({ wire }) => wire)),
    seen: new Map(pairs.map(([first, second]) => [first.seen, second.seen])),
  }));
  return {
    type: { kind: "map", key: keys.type, value: values.type },
    dtos: [...keys.dtos, ...values.dtos],
    samples: maps,
  };
}

function tupleOf(shapes: Shape[]): Shape {
  const samples = fc
    .tuple(...shapes.map((element) => element.samples))
    .map((items) => ({ wire: items.map(({ wire }) => wire), seen: items.map(({ seen }) => seen) }));
  const type: TypeRef = { kind: "tuple", name: "Tuple", elements: shapes.map((element) => ({ type: element.type })) };
  return { type, dtos: shapes.flatMap(({ dtos }) => dtos), samples };
}

function objectOf(entries: (readonly [string, Sample])[]): Sample {
  const wire = Object.fromEntries(entries.map(([name, sample]) => [name, sample.wire]));
  const seen = Object.fromEntries(entries.map(([name, sample]) => [name, sample.seen]));
  return { wire: MARKERS.some((marker) => marker in wire) ? { $data: wire } : wire, seen };
}

function recordOf({ type, dtos, samples }: Shape): Shape {
  const records = fc.array(fc.tuple(key, samples), { maxLength: 3 }).map(objectOf);
  return { type: { kind: "record", value: type }, dtos, samples: records };
}

function orNull({ type, dtos, samples }: Shape): Shape {
  const orNone = fc.oneof(samples, fc.constant({ wire: null, seen: null }));
  return { type: { kind: "nullable", inner: type, absent: "null" }, dtos, samples: orNone };
}

let lastDto = 0;

function dtoOf([required, optional]: [Shape, Shape]): Shape {
  const id = `random/Dto${++lastDto}`;
  const field = (name: string, { type }: Shape) => ({
    name,
    key: name,
    type,
    optional: name !== "value",
    readonly: false,
  });
  const dto = { id, name: "Dto", fields: [field("value", required), field("toString", optional)] };
  const samples = fc
    .tuple(required.samples, fc.option(optional.samples))
    .map(([value, other]) => objectOf([["value", value], ...(other ? [["toString", other] as const] : [])]));
  return { type: { kind: "dto", id }, dtos: [dto, ...required.dtos, ...optional.dtos], samples };
}

/** Its members are those that library code could tell apart. */
function unionOf(members: Shape[]): Shape {
  const mark = ({ type, samples }: Shape) =>
    samples.map(({ wire, seen }) => ({
      wire: (wire as { $as?: string }).$as ? wire : { $as: typeId(type), value: wire },
      seen,
    }));
  const type: TypeRef = { kind: "union", members: members.map((member) => member.type) };
  return { type, dtos: members.flatMap(({ dtos }) => dtos), samples: fc.oneof(...members.map(mark)) };
}

const anySample = fc.letrec<{ sample: Sample }>((tie) => ({
  sample: fc.oneof(
    { maxDepth: 3 },
    fc.constant({ wire: null, seen: null }),
    ...LEAVES.slice(0, 12).map(({ samples }) => samples),
    arrayOf({ type: { kind: "any" }, dtos: [], samples: tie("sample") }).samples,
    recordOf({ type: { kind: "any" }, dtos: [], samples: tie("sample") }).samples,
    setOf({ type: { kind: "any" }, dtos: [], samples: tie("sample") }).samples.map(({ wire, seen }) => ({
      wire: { $as: "Set<any>", value: wire },
      seen,
    })),
  ),
})).sample;

function runtimeKind({ type: { kind } }: Shape): string {
  const alike: Record<string, string> = {
    int: "number",
    duration: "number",
    enum: "number",
    dto: "record",
    tuple: "array",
  };
  return alike[kind] ?? kind;
}

const { shape } = fc.letrec<{ shape: Shape; single: Shape }>((tie) => ({
  single: fc.oneof(
    { maxDepth: 3, depthIdentifier: "shape" },
    fc.constantFrom(...LEAVES),
    tie("shape").map(arrayOf),
    tie("shape").map(recordOf),
    fc.tuple(tie("shape"), tie("shape")).map(dtoOf),
    tie("shape").map(setOf),
    fc.tuple(tie("shape"), tie("shape")).map(mapOf),
    fc.array(tie("shape"), { minLength: 1, maxLength: 3 }).map(tupleOf),
  ),
  shape: fc.oneof(
    tie("single"),
    tie("single").map(orNull),
    fc.constant({ type: { kind: "any" }, dtos: [], samples: anySample }),
    fc.uniqueArray(tie("single"), { minLength: 1, maxLength: 3, selector: runtimeKind }).map(unionOf),
  ),
}));

/** `relay` passes its value through a callback, so that it crosses twice in each direction. */
function relaySchema({ type, dtos }: Shape): LibrarySchema {
  const through: TypeRef = { kind: "callback", parameters: [{ name: "value", type }], returns: type };
  const parameters = Object.entries({ value: type, through }).map(([name, ref]) => ({
    name,
    type: ref,
    optional: false,
  }));
  return {
    formatVersion: FORMAT_VERSION,
    name: "random",
    dependencies: [],
    handles: [],
    constants: [],
    dtos,
    enums: [{ id: "enum:Level", name: "Level", members: ["Low", "High"].map((name, value) => ({ name, value })) }],
    capabilities: [{ id: "random/relay", name: "relay", kind: "function", member: "relay", parameters, returns: type }],
  };
}

test("any value of any type reaches the library as itself, and comes back as it was sent", async () => {
  const cases = shape.chain((chosen) => fc.tuple(fc.constant(chosen), chosen.samples));
  const property = fc.asyncProperty(cases, async ([chosen, sample]) => {
    const seen: unknown[] = [];
    async function relay(value: unknown, through: (value: unknown) => Promise<unknown>) {
      seen.push(value, await through(value));
      return seen[1];
    }
    const server = await startServer({ libraries: [{ schema: relaySchema(chosen), module: { relay } }] });
    try {
      const wire = await guest(server, { protocol: 2 });
      wire.answerCallbacks(({ p0 }) => p0);
      const result = await wire.call("random/relay", { value: sample.wire, through: "c" });
      expect(JSON.stringify(result)).toBe(JSON.stringify(sample.wire));
      expect(seen).toEqual([sample.seen, sample.seen]);
    } finally {
      await server.close();
    }
  });
  await fc.assert(property, FUZZ);
});

test("any items pass through a stream in order, whether the library pulls them or is given them at once", async () => {
  const cases = shape.chain((chosen) => fc.tuple(fc.constant(chosen), fc.array(chosen.samples), fc.boolean()));
  const property = fc.asyncProperty(cases, async ([chosen, samples, isAsync]) => {
    const schema = relaySchema({ ...chosen, type: { kind: "stream", element: chosen.type, isAsync } });
    const server = await startServer({ libraries: [{ schema, module: { relay: (items: unknown) => items } }] });
    try {
      const wire = await guest(server, { protocol: 2 });
      const sent = samples.map((sample) => sample.wire);
      const unsent = [...sent];
      wire.answerCallbacks(({ p0 }) => ({ items: unsent.splice(0, p0), done: unsent.length === 0 }));
      const stream = await wire.call("random/relay", { value: isAsync ? "items" : sent, through: "c" });
      const received = [];
      for (let batch = { items: [], done: false }; !batch.done; received.push(...batch.items)) {
        batch = await wire.call("polyhost/Stream.next", { stream });
      }
      expect(JSON.stringify(received)).toBe(JSON.stringify(sent));
    } finally {
      await server.close();
    }
  });
  await fc.assert(property, FUZZ);
});

test("any JSON as any argument gets a result or a coded error that blames the caller", async () => {
  const library = await libraryIn(join(REPOSITORY, "test/conformance/library/awkward.ts"));
  // These do harm, or fail, on purpose or for values of the right type.
  const LEFT_OUT = /\/(crash|waitForever|cancelSoon|fail|later|resolveUrl|addInts|doubleTree|shout|Animal\.feed)$/;
  const signatures = library.schema.capabilities
    .filter(({ id }) => !LEFT_OUT.test(id))
    .map(({ id, target, parameters }) => ({
      id,
      names: [...(target ? [target] : []), ...parameters].map(({ name }) => name),
    }));
  for (const operation of ["get", "add", "insert", "set", "removeAt", "indexOf", "toArray"]) {
    signatures.push({ id: `Aspire.Hosting/List.${operation}`, names: ["list", "index", "item", "value"] });
  }
  for (const operation of ["get", "set", "has", "remove", "toObject"]) {
    signatures.push({ id: `Aspire.Hosting/Dict.${operation}`, names: ["dict", "key", "value"] });
  }

  const wire = await guest(await serveHere({ libraries: [library] }), { protocol: 2 });
  const context = await wire.call("awkward/createDog", { name: "Rex" });
  const handles = [context];
  for (const member of ["tricks", "scores"]) handles.push(await wire.call(`awkward/Animal.${member}`, { context }));

  // Mere random JSON would seldom get past the first check, so this is made of what the decoder looks for.
  const fields = library.schema.dtos.flatMap((dto) => dto.fields.map((field) => field.key));
  const keys = fc.oneof(key, fc.constantFrom(...fields, "p0", "parts", "condition", "matchValue", "whenTrue"));
  const marks = fc.constantFrom(
    "string",
    "number",
    "datetime",
    "uri",
    "callback",
    "cancellationToken",
    "string[]",
    "bigint",
    "bytes",
    "regexp",
    "error",
    "Set<any>",
    "Map<any,any>",
  );
  const { value } = fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 3 },
      fc.oneof(fc.string(), fc.nat(3), fc.constantFrom(null, true, 0.5, "Fast", "1", "2024-02-29", ...handles)),
      fc.jsonValue(),
      fc.array(tie("value"), { maxLength: 3 }),
      fc.dictionary(keys, tie("value"), { maxKeys: 3 }),
      fc.record({ $as: marks, value: tie("value") }),
      fc.record({ $expr: fc.record({ parts: fc.array(tie("value"), { maxLength: 2 }) }) }),
    ),
  }));
  let answer: unknown;
  wire.answerCallbacks(() => answer);

  const codes = new Set<string>();
  async function check(id: string, args: object): Promise<void> {
    const error = (await wire.call(id, args))?.$error;
    expect(error?.code, error?.message).not.toBe("INTERNAL_ERROR");
    if (error) expect(error).toMatchObject({ capability: id, message: expect.stringMatching(/^Could not invoke/) });
    codes.add(error?.code ?? "none");
  }

  const property = fc.asyncProperty(
    fc.array(value, { minLength: 3, maxLength: 3 }),
    fc.nat(3),
    async (values, skip) => {
      const calls = signatures.map(({ id, names }) => {
        const given = names.slice(0, names.length - skip).map((name, index) => {
          const receiver = handles[["context", "list", "dict"].indexOf(name)];
          return [name, (skip !== 1 && receiver) || values[index % 3]];
        });
        return check(id, Object.fromEntries(given));
      });
      answer = skip === 0 ? values[2] : { p0: values[2] };
      calls.push(check("awkward/mapAll", { values: [1], transform: "c" }), check("awkward/editAddress", { edit: "c" }));
      await Promise.all(calls);
      wire.received.length = 0;
    },
  );
  await fc.assert(property, FUZZ);
  expect([...codes]).toEqual(expect.arrayContaining(["none", "TYPE_MISMATCH", "INVALID_ARGUMENT", "CALLBACK_ERROR"]));
  expect(Object.keys(Object.prototype)).toEqual([]);
});
