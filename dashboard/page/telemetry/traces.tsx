import type { JSX } from "preact";
import type { TraceList, TraceSummary } from "../../telemetry/api.js";
import { Icon, ResourceTag } from "../parts/basics.js";
import { Choice, ResourcePicker, Search } from "../parts/toolbar.js";
import { clockTime, duration } from "../state/format.js";
import { openOnClick, tracePath } from "../state/location.js";
import { useList } from "./lists.js";

export function TracesView(): JSX.Element {
  const { data, pauseButton, footer } = useList<TraceList>("traces");
  const traces = data?.traces ?? [];
  const longest = Math.max(...traces.map((trace) => trace.duration));
  return (
    <div class="view">
      <div class="toolbar">
        <ResourcePicker others={traces.flatMap(({ resources }) => resources.map(({ name }) => name))} />
        <Search label="Search spans and attributes" />
        <Choice name="severity" label="Outcome" options={{ "": "All traces", error: "With errors" }} />
        <span class="summary">{pauseButton}</span>
      </div>
      <div class="content">
        <table class="rows dense">
          <thead>
            <tr>
              <th class="time">Time</th>
              <th>Name</th>
              <th>Spans</th>
              <th class="duration">Duration</th>
            </tr>
          </thead>
          <tbody>
            {traces.map((trace) => (
              <Row key={trace.traceId} trace={trace} longest={longest} />
            ))}
          </tbody>
        </table>
        {footer(traces.length, "GanttChart")}
      </div>
    </div>
  );
}

function Row({ trace, longest }: { trace: TraceSummary; longest: number }): JSX.Element {
  const link = tracePath(trace.traceId);
  return (
    <tr onClick={openOnClick(link)}>
      <td class="mono muted">{clockTime(trace.time)}</td>
      <td>
        <a href={link} data-row-link>
          {trace.name || trace.traceId}
        </a>
        {trace.isError && <Failed />}
      </td>
      <td>
        <Participants trace={trace} />
      </td>
      <td>
        <span class="meter" style={{ "--share": trace.duration / (longest || 1) }} />
        {duration(trace.duration)}
      </td>
    </tr>
  );
}

export function Participants({ trace }: { trace: TraceSummary }): JSX.Element[] {
  return trace.resources.map(({ name, spanCount }) => (
    <ResourceTag name={name}>
      <span class="muted"> {spanCount}</span>
    </ResourceTag>
  ));
}

export function Failed(): JSX.Element {
  return (
    <span class="failed" role="img" aria-label="Failed" title="Failed">
      <Icon name="ErrorCircle" variant="filled" />
    </span>
  );
}
