// The latest points of each series, in bounded memory.

import { MEASURES, type Attributes, type Instrument } from "./api.js";
import type { Point } from "./decode.js";
import { bucketsSince, percentile } from "./histograms.js";
import { weightOf } from "./weight.js";

const MAX_BYTES = 32 * 1024 * 1024;
const MAX_POINTS = 300;
/** A double, and the room that a growing array keeps spare. */
const NUMBER_BYTES = 12;
/** Only a series that has been silent for this long gives way to a new one. Otherwise none would get a history. */
const STALE_MILLISECONDS = 90_000;

export interface KeptSeries {
  instrument: Instrument;
  instance: string;
  attributes: Attributes;
  times: number[];
  /** One for each of its kind's measures. */
  columns: number[][];
}

interface Entry extends KeptSeries {
  last: Point;
  total: number;
  receivedAt: number;
  bytes: number;
}

export class MetricStore {
  /** The series that has been silent longest comes first. */
  readonly #entries = new Map<string, Entry>();
  #bytes = 0;
  #refusedAt = -Infinity;

  constructor(private readonly maxBytes = MAX_BYTES) {}

  get series(): KeptSeries[] {
    return [...this.#entries.values()];
  }

  get isFull(): boolean {
    return Date.now() - this.#refusedAt < STALE_MILLISECONDS;
  }

  add(point: Point): void {
    const { instrument, instance } = point;
    const attributes = point.attributes.toSorted(([a], [b]) => (a < b ? -1 : 1));
    const key = JSON.stringify([instrument.resource, instrument.name, instrument.kind, instance, attributes]);
    const earlier = this.#entries.get(key);
    // An exporter may send a point again.
    if (earlier && point.time === earlier.last.time) return;
    const measures = MEASURES[instrument.kind];
    const bytes = weightOf(key) + 2 * weightOf(point) + (measures.length + 1) * MAX_POINTS * NUMBER_BYTES;
    this.#remove(key);
    if (!this.#makeRoom(bytes)) return void (this.#refusedAt = Date.now());

    const total = point.value + (point.isDelta ? (earlier?.total ?? 0) : 0);
    // A clock that has been set back starts the history again.
    const history = earlier && point.time > earlier.last.time ? earlier : undefined;
    const { times = [], columns = measures.map((): number[] => []) } = history ?? {};
    const values = measure(point, history?.last, total);
    append(times, point.time);
    for (const [index, column] of columns.entries()) append(column, values[index] ?? Number.NaN);
    const kept = { instrument, instance, attributes, times, columns };
    this.#entries.set(key, { ...kept, last: point, total, receivedAt: Date.now(), bytes });
    this.#bytes += bytes;
  }

  #makeRoom(bytes: number): boolean {
    for (const [key, { receivedAt }] of this.#entries) {
      if (this.#bytes + bytes <= this.maxBytes || Date.now() - receivedAt < STALE_MILLISECONDS) break;
      this.#remove(key);
    }
    return this.#bytes + bytes <= this.maxBytes;
  }

  #remove(key: string): void {
    this.#bytes -= this.#entries.get(key)?.bytes ?? 0;
    this.#entries.delete(key);
  }
}

function append(column: number[], value: number): void {
  if (column.length === MAX_POINTS) column.shift();
  column.push(value);
}

/** In the order of `MEASURES`. */
function measure(point: Point, last: Point | undefined, total: number): number[] {
  if (point.instrument.kind === "gauge") return [total];
  const hasBeenReset = last && (point.value < last.value || (point.start ?? 0) > last.time);
  const base = point.isDelta || hasBeenReset ? undefined : last;
  const increase = point.value - (base?.value ?? 0);
  const rate = (increase * 1000) / (point.time - (base?.time ?? point.start ?? last?.time ?? Number.NaN));
  if (!point.distribution) return [rate, total];

  const { sum, min, max } = point.distribution;
  const buckets = bucketsSince(base?.distribution?.buckets ?? [], point.distribution.buckets);
  const mean = (sum - (base?.distribution?.sum ?? 0)) / increase;
  return [...[0.5, 0.9, 0.99].map((fraction) => percentile(buckets, fraction, min, max)), mean, rate];
}
