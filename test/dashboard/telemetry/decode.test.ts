import { readFileSync } from "node:fs";
import fc from "fast-check";
import protobuf from "protobufjs";
import { expect, test } from "vitest";
import { HttpError } from "../../../dashboard/http.js";
import { logsIn, pointsIn, spansIn } from "../../../dashboard/telemetry/decode.js";
import { Fields } from "../../../dashboard/telemetry/fields.js";
import { parseExport } from "../../../dashboard/telemetry/intake.js";
import { MetricStore } from "../../../dashboard/telemetry/metrics.js";
import { FUZZ } from "../../support/fuzz.js";

const { root } = protobuf.parse(
  readFileSync(new URL("../../../dashboard/telemetry/otlp.proto", import.meta.url), "utf8"),
);
const fieldsOf = (document: unknown) => new Fields(document, (text) => text.replaceAll("hunter2", "***"));
const logsExport = (record: object) => ({ resourceLogs: [{ scopeLogs: [{ logRecords: [record] }] }] });
const encode = (type: string, document: object) =>
  Buffer.from(root.lookupType(type).encode(root.lookupType(type).fromObject(document)).finish());

function anyValueOf(value: unknown): object {
  if (typeof value === "string") return { stringValue: value };
  if (typeof value === "boolean") return { boolValue: value };
  if (typeof value === "number")
    return Number.isSafeInteger(value) ? { intValue: String(value) } : { doubleValue: value };
  if (value === null) return {};
  if (Array.isArray(value)) return { arrayValue: { values: value.map(anyValueOf) } };
  return {
    kvlistValue: { values: Object.entries(value as object).map(([key, one]) => ({ key, value: anyValueOf(one) })) },
  };
}

/** Documents with the fields of a message, any of which may be missing or hold anything at all. */
function nearly(type: protobuf.Type, depth = 0): fc.Arbitrary<unknown> {
  const junk = fc.oneof(
    fc.jsonValue({ maxDepth: 1 }),
    fc.constantFrom("NaN", "-1", "1e400", "ab".repeat(8), "ab".repeat(16)),
  );
  const entries = type.fieldsArray.map((field) => {
    const { resolvedType } = field.resolve();
    const isBytes = field.type === "bytes";
    const leaf = isBytes
      ? fc.constant("ab".repeat(field.name === "traceId" ? 16 : 8))
      : field.type === "string"
        ? fc.string()
        : junk;
    const one = resolvedType instanceof protobuf.Type && depth < 7 ? nearly(resolvedType, depth + 1) : leaf;
    const right = field.repeated ? fc.array(one, { minLength: 1, maxLength: 2 }) : one;
    return [field.name, fc.oneof({ arbitrary: right, weight: 12 }, { arbitrary: junk, weight: 1 })];
  });
  return fc.record(Object.fromEntries(entries), { requiredKeys: [] });
}

test("a record reads the same from protobuf as from JSON, and gives back what was put in", () => {
  const id = (length: number) =>
    fc.uint8Array({ minLength: length, maxLength: length, min: 1 }).map((bytes) => Buffer.from(bytes));
  const value = fc.jsonValue({ maxDepth: 3, stringUnit: "grapheme" }).filter((one) => one !== null);
  fc.assert(
    fc.property(value, id(16), fc.integer({ min: 1, max: 2 ** 42 }), (body, traceId, time) => {
      const record = {
        body: anyValueOf(body),
        timeUnixNano: `${time}000000`,
        attributes: [{ key: "k", value: anyValueOf(body) }],
      };
      const json = Buffer.from(
        JSON.stringify(logsExport({ ...record, traceId: traceId.toString("hex").toUpperCase() })),
      );
      const fromJson = [...logsIn(fieldsOf(parseExport("logs", "json", json)))];
      const binary = encode("LogsRequest", logsExport({ ...record, traceId }));
      expect([...logsIn(fieldsOf(parseExport("logs", "protobuf", binary)))]).toEqual(fromJson);
      const message = typeof body === "string" ? body : JSON.stringify(body);
      expect(fromJson).toMatchObject([
        { message, time: expect.closeTo(time, 2), traceId: traceId.toString("hex"), attributes: [["k", message]] },
      ]);
    }),
    FUZZ,
  );
});

test("fields of the wrong type never get past the decoder", () => {
  const isTime = (time: number) => !Number.isNaN(new Date(time).getTime());
  const documents = (type: string) => nearly(root.lookupType(type)).map(fieldsOf);
  const seen = { logs: 0, spans: 0, points: 0 };
  fc.assert(
    fc.property(
      documents("LogsRequest"),
      documents("TracesRequest"),
      documents("MetricsRequest"),
      (logs, spans, points) => {
        for (const log of logsIn(logs)) {
          expect([typeof log.message, typeof log.severity, isTime(log.time)]).toEqual(["string", "string", true]);
          seen.logs++;
        }
        for (const span of spansIn(spans)) {
          expect(span.traceId + span.spanId).toMatch(/^[0-9a-f]{48}$/);
          expect([typeof span.name, span.duration >= 0, isTime(span.time + span.duration)]).toEqual([
            "string",
            true,
            true,
          ]);
          seen.spans++;
        }
        const store = new MetricStore();
        for (const point of pointsIn(points)) store.add(point);
        for (const { times, columns } of store.series) {
          expect([times.every(isTime), columns.every(({ length }) => length === times.length)]).toEqual([true, true]);
          seen.points++;
        }
      },
    ),
    FUZZ,
  );
  expect(Math.min(...Object.values(seen))).toBeGreaterThan(5);
});

test("damaged protobuf is decoded or refused, and nothing else", () => {
  const whole = encode("LogsRequest", logsExport({ body: anyValueOf({ a: [1, "b", { c: 0.5 }] }), timeUnixNano: 1 }));
  fc.assert(
    fc.property(
      fc.array(fc.tuple(fc.nat(whole.length - 1), fc.nat(255)), { maxLength: 4 }),
      fc.nat(3),
      (changes, cut) => {
        const bytes = Buffer.from(whole);
        for (const [place, byte] of changes) bytes[place] = byte;
        const outcome = () => {
          try {
            return (
              [...logsIn(fieldsOf(parseExport("logs", "protobuf", bytes.subarray(0, bytes.length - cut))))].length >= 0
            );
          } catch (error) {
            return error instanceof HttpError && error.status === 400;
          }
        };
        expect(outcome()).toBe(true);
      },
    ),
    FUZZ,
  );
});

test("long texts, deep values and many attributes are cut, and a cut shows no part of a secret", () => {
  const decode = (record: object) => [...logsIn(fieldsOf(logsExport(record)))][0]!;
  const { message } = decode({ body: { stringValue: `${"x".repeat(16_380)}hunter2${"y".repeat(100)}` } });
  expect(message.slice(16_378)).toBe("xx***y [99 more characters cut]");
  const deep = Array.from({ length: 100_000 }).reduce((inner) => ({ arrayValue: { values: [inner] } }), {});
  expect(decode({ body: deep }).message).toBe('[[[[[[[["…"]]]]]]]]');
  expect(decode({ attributes: Array.from({ length: 500 }, () => ({ key: "k" })) }).attributes).toHaveLength(128);
  expect(decode({ body: { intValue: "9007199254740993" } }).message).toBe("9007199254740993");
});
