// The telemetry that an app has sent, in bounded memory. The oldest is evicted first.

import type { AppMonitor } from "../monitor.js";
import type { LogRecord, Span } from "./api.js";
import { MetricStore } from "./metrics.js";
import { weightOf } from "./weight.js";

const MAX_LOG_BYTES = 16 * 1024 * 1024;
const MAX_TRACE_BYTES = 32 * 1024 * 1024;
const MAX_SPANS_IN_TRACE = 2000;
const TRACE_OVERHEAD_BYTES = 512;

export class LogStore {
  readonly #entries = new Map<number, { log: LogRecord; bytes: number }>();
  #bytes = 0;
  #nextId = 1;

  constructor(private readonly maxBytes = MAX_LOG_BYTES) {}

  /** Newest first. Senders export in batches, so that is not the order in which they came. */
  get all(): LogRecord[] {
    return Array.from(this.#entries.values(), ({ log }) => log).sort((a, b) => b.time - a.time || b.id - a.id);
  }

  add(record: Omit<LogRecord, "id">): void {
    const log = { id: this.#nextId++, ...record };
    const bytes = weightOf(log);
    this.#entries.set(log.id, { log, bytes });
    this.#bytes += bytes;
    while (this.#bytes > this.maxBytes) {
      const oldest = this.#nextId - this.#entries.size;
      this.#bytes -= this.#entries.get(oldest)?.bytes ?? 0;
      this.#entries.delete(oldest);
    }
  }
}

export interface KeptTrace {
  traceId: string;
  time: number;
  spans: Map<string, Span>;
  droppedSpanCount: number;
  bytes: number;
}

export class TraceStore {
  readonly #traces = new Map<string, KeptTrace>();
  /** Kept open, since a new one would have to pass over all that has been deleted. */
  readonly #oldest = this.#traces.values();
  #bytes = 0;

  constructor(private readonly maxBytes = MAX_TRACE_BYTES) {}

  /** Newest first. */
  get all(): KeptTrace[] {
    return [...this.#traces.values()].sort((a, b) => b.time - a.time);
  }

  find(traceId: string): KeptTrace | undefined {
    return this.#traces.get(traceId.toLowerCase());
  }

  add(span: Span): void {
    const { traceId, spanId, time } = span;
    const trace = this.#traces.get(traceId) ?? { traceId, time, spans: new Map(), droppedSpanCount: 0, bytes: 0 };
    // An exporter may send a span again.
    if (trace.spans.has(spanId)) return;
    // The root ends last, and without it the trace would have no name.
    const room = MAX_SPANS_IN_TRACE - (span.parentSpanId === undefined ? 0 : 1);
    if (trace.spans.size >= room) {
      trace.droppedSpanCount++;
      return;
    }
    const bytes = weightOf(span) + (trace.spans.size === 0 ? TRACE_OVERHEAD_BYTES : 0);
    this.#traces.set(traceId, trace);
    trace.spans.set(spanId, span);
    trace.time = Math.min(trace.time, time);
    trace.bytes += bytes;
    this.#bytes += bytes;
    while (this.#bytes > this.maxBytes) this.#dropOldest();
  }

  #dropOldest(): void {
    const trace = this.#oldest.next().value as KeptTrace;
    this.#traces.delete(trace.traceId);
    this.#bytes -= trace.bytes;
  }
}

export interface Telemetry {
  logs: LogStore;
  traces: TraceStore;
  metrics: MetricStore;
}

const stores = new WeakMap<AppMonitor, Telemetry>();

export function telemetryOf(monitor: AppMonitor): Telemetry {
  const telemetry = stores.get(monitor) ?? {
    logs: new LogStore(),
    traces: new TraceStore(),
    metrics: new MetricStore(),
  };
  stores.set(monitor, telemetry);
  return telemetry;
}
