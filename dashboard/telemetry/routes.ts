// Answers questions about the telemetry. `api.ts` says what each route takes and gives.

import { isSameName } from "../../hosting/core/names.js";
import { isVisibleTo } from "../access.js";
import type { Audience } from "../api.js";
import { HttpError, oneOf, type Request, type Route } from "../http.js";
import type { AppMonitor } from "../monitor.js";
import {
  MEASURES,
  SEVERITIES,
  type Attributes,
  type InstrumentList,
  type LogList,
  type LogRecord,
  type Metric,
  type Span,
  type Trace,
  type TraceList,
  type TraceSummary,
} from "./api.js";
import { telemetryOf, type KeptTrace, type Telemetry } from "./store.js";

const DEFAULT_LIMIT = 200;

type Handler = (telemetry: Telemetry, viewer: Viewer, request: Request) => object;

const ROUTES: [string, Handler][] = [
  ["logs", listLogs],
  ["traces", listTraces],
  ["traces/*", getTrace],
  ["metrics", listInstruments],
  ["metrics/*/*", getMetric],
];

export function telemetryRoutes(monitor: AppMonitor): Route[] {
  return ROUTES.map(([path, handle]) => ({
    method: "GET",
    path: `/api/telemetry/${path}`,
    handle: (request) => handle(telemetryOf(monitor), new Viewer(monitor, request.audience), request),
  }));
}

function filterOf({ query }: Request) {
  const limit = query.get("limit") ?? String(DEFAULT_LIMIT);
  if (!/^\d+$/.test(limit)) throw new HttpError(400, "'limit' must be a whole number.");
  const [resource, traceId] = [query.get("resource"), query.get("traceId")?.toLowerCase()];
  const least = oneOf("severity", query.get("severity") ?? "trace", SEVERITIES);
  return {
    limit: Number(limit),
    search: query.get("search")?.toLowerCase() ?? "",
    severities: SEVERITIES.slice(SEVERITIES.indexOf(least)),
    isFrom: (item: { resource: string }) => !resource || isSameName(item.resource, resource),
    isInTrace: (item: { traceId?: string }) => !traceId || item.traceId === traceId,
  };
}

/** Stops looking once it knows that there are more. */
function firstOf<T>(items: T[], limit: number, isWanted: (item: T) => boolean): { found: T[]; hasMore: boolean } {
  const found: T[] = [];
  for (const item of items) {
    if (!isWanted(item)) continue;
    if (found.length === limit) return { found, hasMore: true };
    found.push(item);
  }
  return { found, hasMore: false };
}

function listLogs({ logs }: Telemetry, viewer: Viewer, request: Request): LogList {
  const { limit, search, severities, isFrom, isInTrace } = filterOf(request);
  const { found, hasMore } = firstOf(logs.all, limit, (log) => {
    if (!viewer.sees(log) || !isFrom(log) || !isInTrace(log) || !severities.includes(log.severity)) return false;
    return !search || viewer.finds(search, [log.message, log.scope, log.traceId, log.spanId], log.attributes);
  });
  return { logs: found.map((log) => viewer.log(log)), hasMore };
}

function listTraces({ traces }: Telemetry, viewer: Viewer, request: Request): TraceList {
  const { limit, search, severities, isFrom, isInTrace } = filterOf(request);
  const isMatch = (span: Span) =>
    !search || viewer.finds(search, [span.name, span.statusMessage, span.traceId, span.spanId], span.attributes);
  const { found, hasMore } = firstOf(traces.all.filter(isInTrace), limit, (trace) => {
    const spans = spansOf(trace, viewer);
    const isSevere = severities.includes("warn") || spans.some(({ isError }) => isError);
    return isSevere && spans.some(isFrom) && spans.some(isMatch);
  });
  return { traces: found.map((trace) => summaryOf(trace, spansOf(trace, viewer), viewer)), hasMore };
}

function getTrace({ traces }: Telemetry, viewer: Viewer, { params: [traceId = ""] }: Request): Trace {
  const trace = traces.find(traceId);
  const spans = trace ? spansOf(trace, viewer) : [];
  if (!trace || spans.length === 0) {
    throw new HttpError(404, `There is no trace ${traceId}. It has not arrived yet, or is no longer kept.`);
  }
  const { droppedSpanCount } = trace;
  return { ...summaryOf(trace, spans, viewer), spans: spans.map((span) => viewer.span(span)), droppedSpanCount };
}

function spansOf({ spans }: KeptTrace, viewer: Viewer): Span[] {
  return [...spans.values()].filter((span) => viewer.sees(span)).sort((a, b) => a.time - b.time);
}

function summaryOf({ traceId }: KeptTrace, spans: Span[], viewer: Viewer): TraceSummary {
  const ids = new Set<string | undefined>(spans.map(({ spanId }) => spanId));
  const root = spans.find(({ parentSpanId }) => !ids.has(parentSpanId)) ?? spans[0];
  const time = spans[0]?.time ?? 0;
  const counts = new Map<string, number>();
  for (const { resource } of spans) counts.set(resource, (counts.get(resource) ?? 0) + 1);
  return {
    traceId,
    name: viewer.text(root?.name ?? ""),
    time,
    duration: Math.max(...spans.map((span) => span.time - time + span.duration)),
    isError: spans.some(({ isError }) => isError),
    resources: [...counts].map(([name, spanCount]) => ({ name, spanCount })),
  };
}

function listInstruments({ metrics }: Telemetry, viewer: Viewer): InstrumentList {
  const all = metrics.series.map(({ instrument }) => instrument).filter((instrument) => viewer.sees(instrument));
  const byName = new Map(all.map((instrument) => [`${instrument.resource}\0${instrument.name}`, instrument]));
  const sorted = [...byName].sort(([a], [b]) => (a < b ? -1 : 1));
  return { instruments: sorted.map(([, instrument]) => instrument), isFull: metrics.isFull };
}

function getMetric({ metrics }: Telemetry, viewer: Viewer, { params: [resource = "", name] }: Request): Metric {
  const named = metrics.series.filter(
    ({ instrument }) =>
      instrument.name === name && isSameName(instrument.resource, resource) && viewer.sees(instrument),
  );
  const instrument = named.at(-1)?.instrument;
  if (!instrument) throw new HttpError(404, `'${resource}' has sent no metric named '${name}'.`);
  const series = named
    .filter((one) => one.instrument.kind === instrument.kind)
    .map(({ instance, attributes, times, columns }) => ({
      instance,
      attributes: viewer.attributes(attributes),
      times,
      // JSON has null for what is not finite.
      values: Object.fromEntries(MEASURES[instrument.kind].map((measure, index) => [measure, columns[index] ?? []])),
    }));
  return { ...instrument, series };
}

/** Texts are masked again as they are shown, for a secret that was read only after it had been received. */
export class Viewer {
  readonly #sees = new Map<string, boolean>();

  constructor(
    private readonly monitor: AppMonitor,
    private readonly audience: Audience,
  ) {}

  /** A sender with a name of its own could be any resource, so it is seen only by those who may see all. */
  sees({ resource: name }: { resource: string }): boolean {
    const { builder } = this.monitor;
    if (this.audience !== "agent") return true;
    if (!builder) return false;
    if (!this.#sees.has(name)) {
      const named = builder.find(name);
      const suspects = named ? [named] : builder.resources;
      this.#sees.set(
        name,
        suspects.every((resource) => isVisibleTo(this.audience, resource)),
      );
    }
    return this.#sees.get(name) ?? false;
  }

  /** The test is made again on the masked text, or a search could spell a secret out. */
  finds(search: string, texts: (string | undefined)[], attributes: Attributes): boolean {
    const has = (text: string) => text.toLowerCase().includes(search);
    const isMatch = (text = "") => has(text) && has(this.text(text));
    return texts.some(isMatch) || attributes.some((pair) => pair.some(isMatch));
  }

  text(text: string): string {
    return this.monitor.mask(text);
  }

  attributes(attributes: Attributes): Attributes {
    return attributes.map(([name, value]) => [this.text(name), this.text(value)]);
  }

  log(log: LogRecord): LogRecord {
    return { ...log, message: this.text(log.message), attributes: this.attributes(log.attributes) };
  }

  span(span: Span): Span {
    return {
      ...span,
      name: this.text(span.name),
      statusMessage: this.text(span.statusMessage),
      attributes: this.attributes(span.attributes),
      events: span.events.map(({ name, time, attributes }) => ({
        name: this.text(name),
        time,
        attributes: this.attributes(attributes),
      })),
    };
  }
}
