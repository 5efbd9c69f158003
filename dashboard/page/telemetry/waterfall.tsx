import type { JSX } from "preact";
import { useState } from "preact/hooks";
import type { Span, Trace } from "../../telemetry/api.js";
import { Empty, Icon, IconButton, ResourceTag } from "../parts/basics.js";
import { Facts, Panel } from "../parts/panel.js";
import { apiUrl, usePolled } from "../state/client.js";
import { clockTime, colorOf, counted, duration } from "../state/format.js";
import { openOnClick, setQuery, tracePath, usePlace, withQuery } from "../state/location.js";
import { spanRows, type SpanRow } from "./span-tree.js";
import { Failed, Participants } from "./traces.js";

const TICKS = [0, 0.25, 0.5, 0.75, 1];
const MAX_INDENT = 16;

export function WaterfallView({ traceId }: { traceId: string }): JSX.Element | null {
  const { spanId } = usePlace().query;
  const { data: trace, error } = usePolled<Trace>(apiUrl(["telemetry", "traces", traceId]));
  const [collapsed, setCollapsed] = useState(new Set<string>());
  if (!trace) return error ? <Empty icon="GanttChart" title={error} /> : null;
  const toggle = (id: string) =>
    setCollapsed(new Set(collapsed.has(id) ? [...collapsed].filter((one) => one !== id) : [...collapsed, id]));
  const selected = trace.spans.find((span) => span.spanId === spanId);
  return (
    <>
      <div class="view">
        <div class="toolbar">
          <a class="quiet" href="/traces" title="All traces" aria-label="All traces">
            <Icon name="ArrowLeft" />
          </a>
          <h1>{trace.name}</h1>
          <span class="muted">{`${clockTime(trace.time)} · ${duration(trace.duration)}`}</span>
          <span>
            <Participants trace={trace} />
          </span>
          <a class="summary" href={withQuery("/structuredlogs", { traceId })}>
            Logs of this trace
          </a>
        </div>
        {trace.droppedSpanCount > 0 && (
          <p class="banner warning">The trace is too long: {counted(trace.droppedSpanCount, "span")} not kept.</p>
        )}
        <div class="content">
          <table class="rows dense waterfall">
            <thead>
              <tr>
                <th class="span-name">Span</th>
                <th>
                  <div class="ticks">
                    {TICKS.map((share) => (
                      <span>{duration(share * trace.duration)}</span>
                    ))}
                  </div>
                </th>
              </tr>
            </thead>
            <tbody>
              {spanRows(trace.spans, collapsed).map((row) => (
                <Row
                  key={row.span.spanId}
                  {...row}
                  trace={trace}
                  isSelected={row.span === selected}
                  isCollapsed={collapsed.has(row.span.spanId)}
                  toggle={toggle}
                />
              ))}
            </tbody>
          </table>
        </div>
      </div>
      {selected && <Details span={selected} trace={trace} />}
    </>
  );
}

interface RowProps extends SpanRow {
  trace: Trace;
  isSelected: boolean;
  isCollapsed: boolean;
  toggle(this: void, spanId: string): void;
}

function Row({ span, depth, hasChildren, trace, isSelected, isCollapsed, toggle }: RowProps): JSX.Element {
  const link = tracePath(span.traceId, span.spanId);
  const label = `${isCollapsed ? "Expand" : "Collapse"} ${span.name}`;
  return (
    <tr class={isSelected ? "selected" : undefined} onClick={openOnClick(link)}>
      <td style={{ "--depth": Math.min(depth, MAX_INDENT) }}>
        <span class="twisty">
          {hasChildren && (
            <IconButton
              icon={isCollapsed ? "ChevronRight" : "ChevronDown"}
              label={label}
              onClick={() => toggle(span.spanId)}
            />
          )}
        </span>
        <ResourceTag name={span.resource} />
        <a href={link} title={span.name} aria-current={isSelected} data-row-link>
          {span.name}
        </a>
        {span.isError && <Failed />}
      </td>
      <td>
        <Bar span={span} trace={trace} />
      </td>
    </tr>
  );
}

function Bar({ span, trace }: { span: Span; trace: Trace }): JSX.Element {
  const percentAt = (time: number) => Math.min(100, Math.max(0, ((time - trace.time) / (trace.duration || 1)) * 100));
  const [start, end] = [percentAt(span.time), percentAt(span.time + span.duration)];
  // After the bar if there is room, or else before it, or else on it.
  const side = end < 85 ? "after" : start > 15 ? "before" : "inside";
  return (
    <div class="track">
      <div class="bar" style={{ left: `${start}%`, width: `${end - start}%`, background: colorOf(span.resource) }}>
        <span class={side}>{duration(span.duration)}</span>
      </div>
      {span.events.map(({ name, time }) => (
        <i title={name} style={{ left: `${percentAt(time)}%` }} />
      ))}
    </div>
  );
}

function Details({ span, trace }: { span: Span; trace: Trace }): JSX.Element {
  const since = (time: number) => duration(Math.max(0, time - trace.time));
  return (
    <Panel title={span.name} onClose={() => setQuery({ spanId: undefined })}>
      <Facts
        facts={[
          ["Resource", <ResourceTag name={span.resource} />],
          ["Error", span.isError ? <span class="problem">{span.statusMessage || "Failed"}</span> : undefined],
          ["Kind", span.kind],
          ["Starts after", since(span.time)],
          ["Duration", duration(span.duration)],
          ["Library", span.scope || undefined],
          ["Instance", span.instance || undefined],
          ["Span", span.spanId],
          ["Trace", span.traceId],
        ]}
      />
      <Facts title="Attributes" isCode facts={span.attributes} />
      {span.events.map(({ name, time, attributes }) => (
        <Facts title={`Event: ${name}`} isCode facts={[["after", since(time)], ...attributes]} />
      ))}
      <Facts
        title="Links"
        isCode
        facts={span.links.map(({ traceId, spanId }) => ["", <a href={tracePath(traceId, spanId)}>{traceId}</a>])}
      />
    </Panel>
  );
}
