import type { JSX } from "preact";
import { MEASURES, type Instrument, type InstrumentList, type Metric, type Series } from "../../telemetry/api.js";
import { Empty, ResourceTag } from "../parts/basics.js";
import { Search } from "../parts/toolbar.js";
import { apiUrl, usePolled } from "../state/client.js";
import { here, pathOf, usePlace, withQuery } from "../state/location.js";
import { Chart } from "./chart.js";
import { NoTelemetry } from "./lists.js";

const MEASURE_NAMES: Record<string, string> = {
  p50: "Median",
  p90: "90%",
  p99: "99%",
  mean: "Mean",
  rate: "Per second",
  total: "Total",
};

export function MetricsView(): JSX.Element | null {
  const { resource, query } = usePlace();
  const { data } = usePolled<InstrumentList>(apiUrl(["telemetry", "metrics"]));
  if (!data) return null;
  if (data.instruments.length === 0) return <NoTelemetry icon="DataLine" noun="metrics" />;
  const search = query.search?.toLowerCase() ?? "";
  const listed = data.instruments.filter((one) => `${one.resource} ${one.name}`.toLowerCase().includes(search));
  const own = data.instruments.filter((one) => !resource || one.resource === resource);
  const selected = own.find(({ name }) => name === query.instrument) ?? own[0];
  return (
    <>
      <nav class="instruments" aria-label="Instruments">
        <div class="toolbar">
          <Search label="Filter metrics" />
        </div>
        <div class="content">
          {listed.map((one, index) => [
            one.resource !== listed[index - 1]?.resource && (
              <h2>
                <ResourceTag name={one.resource} />
              </h2>
            ),
            <a
              href={withQuery(pathOf("metrics", one.resource), { instrument: one.name, search: query.search })}
              title={one.name}
              aria-current={one === selected}
              data-row-link
            >
              {one.name}
            </a>,
          ])}
        </div>
      </nav>
      <div class="view">
        {data.isFull && (
          <p class="banner warning">There are too many series to keep, so new ones are being left out.</p>
        )}
        {selected ? (
          <MetricPane key={`${selected.resource} ${selected.name}`} instrument={selected} />
        ) : (
          <Empty icon="DataLine" title={`${resource} has sent no metrics`} />
        )}
      </div>
    </>
  );
}

function MetricPane({ instrument }: { instrument: Instrument }): JSX.Element {
  const { resource, name, description, unit, kind } = instrument;
  const { query } = usePlace();
  const series = usePolled<Metric>(apiUrl(["telemetry", "metrics", resource, name])).data?.series ?? [];
  const measures = MEASURES[kind];
  const measure = measures.find((one) => one === query.measure) ?? measures[0];
  const hasInstances = new Set(series.map(({ instance }) => instance)).size > 1;
  const labelOf = ({ instance, attributes }: Series) =>
    [...attributes.map(([key, value]) => `${key}=${value}`), ...(hasInstances ? [`instance=${instance}`] : [])].join(
      ", ",
    ) || name;
  const lines = series.map((one) => ({ label: labelOf(one), times: one.times, values: one.values[measure] ?? [] }));
  // A histogram's rate counts its values, whatever they measure.
  const shownUnit = measure === "rate" ? `${kind === "counter" ? unit : ""}/s` : unit;
  return (
    <div class="content metric">
      <header>
        <div>
          <h1>{name}</h1>
          <p class="muted">{[resource, kind, description].filter(Boolean).join(" · ")}</p>
        </div>
        {measures.length > 1 && (
          <div class="segments">
            {measures.map((one) => (
              <a href={here({ measure: one })} aria-current={one === measure}>
                {MEASURE_NAMES[one]}
              </a>
            ))}
          </div>
        )}
      </header>
      <Chart lines={lines.toSorted((a, b) => a.label.localeCompare(b.label))} unit={plainUnit(shownUnit)} />
    </div>
  );
}

/** OpenTelemetry writes bytes as `By`, a count of things as `{thing}`, and no unit as `1`. */
function plainUnit(unit: string): string {
  return unit.replace(/^By\b/, "bytes").replace(/[{}]|^1(?=\/|$)/g, "");
}
