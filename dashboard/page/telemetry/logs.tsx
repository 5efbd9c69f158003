import type { JSX } from "preact";
import { useRef } from "preact/hooks";
import type { LogList, LogRecord } from "../../telemetry/api.js";
import { Icon, ResourceTag } from "../parts/basics.js";
import { Facts, Panel } from "../parts/panel.js";
import { Choice, ResourcePicker, Search } from "../parts/toolbar.js";
import { clockTime } from "../state/format.js";
import { here, openOnClick, setQuery, tracePath, usePlace } from "../state/location.js";
import { useList } from "./lists.js";

const LEVELS = {
  "": "All levels",
  debug: "Debug and above",
  info: "Info and above",
  warn: "Warnings and above",
  error: "Errors",
};

export function LogsView(): JSX.Element {
  const { query } = usePlace();
  const { data, pauseButton, footer } = useList<LogList>("logs");
  const logs = data?.logs ?? [];
  // The record stays open when newer ones have pushed it out of the list.
  const kept = useRef<LogRecord>(undefined);
  const selected = (kept.current = [...logs, kept.current].find((log) => log && String(log.id) === query.id));
  return (
    <>
      <div class="view">
        <div class="toolbar">
          <ResourcePicker others={logs.map(({ resource }) => resource)} />
          <Search label="Search messages and attributes" />
          <Choice name="severity" label="Level" options={LEVELS} />
          {query.traceId && (
            <button title="Show the logs of all traces" onClick={() => setQuery({ traceId: undefined })}>
              Trace {query.traceId.slice(0, 7)} <Icon name="Dismiss" />
            </button>
          )}
          <span class="summary">{pauseButton}</span>
        </div>
        <div class="content">
          <table class="rows dense">
            <thead>
              <tr>
                <th class="time">Time</th>
                <th class="sender">Resource</th>
                <th class="level">Level</th>
                <th>Message</th>
                <th class="trace-id">Trace</th>
              </tr>
            </thead>
            <tbody>
              {logs.map((log) => (
                <Row key={log.id} log={log} isSelected={log === selected} />
              ))}
            </tbody>
          </table>
          {footer(logs.length, "TextBulletListSquare")}
        </div>
      </div>
      {selected && <Details log={selected} />}
    </>
  );
}

function Row({ log, isSelected }: { log: LogRecord; isSelected: boolean }): JSX.Element {
  const link = here({ id: String(log.id) });
  return (
    <tr class={isSelected ? "selected" : undefined} onClick={openOnClick(link)}>
      <td class="mono">
        <a class="muted" href={link} aria-current={isSelected} data-row-link>
          {clockTime(log.time)}
        </a>
      </td>
      <td>
        <ResourceTag name={log.resource} />
      </td>
      <td>
        <span class={`severity ${log.severity}`}>{log.severity}</span>
      </td>
      <td>{log.message.slice(0, 500)}</td>
      <td class="mono">{log.traceId && <a href={tracePath(log.traceId, log.spanId)}>{log.traceId.slice(0, 7)}</a>}</td>
    </tr>
  );
}

function Details({ log }: { log: LogRecord }): JSX.Element {
  const { message, time, severity, resource, instance, scope, traceId, spanId, attributes } = log;
  return (
    <Panel title="Log record" onClose={() => setQuery({ id: undefined })}>
      <pre>{message}</pre>
      <Facts
        facts={[
          ["Time", clockTime(time)],
          ["Level", <span class={`severity ${severity}`}>{severity}</span>],
          ["Resource", <ResourceTag name={resource} />],
          ["Instance", instance || undefined],
          ["Logger", scope || undefined],
          ["Trace", traceId && <a href={tracePath(traceId, spanId)}>{traceId}</a>],
        ]}
      />
      <Facts title="Attributes" isCode facts={attributes} />
    </Panel>
  );
}
