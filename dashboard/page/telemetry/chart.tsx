// A line chart over time, with a table that is its legend and gives its values to whoever cannot point at them.

import type { JSX } from "preact";
import { useRef, useState } from "preact/hooks";
import { useSize } from "../parts/size.js";
import { amount, colorAt, shortTime } from "../state/format.js";

const MARGIN = { top: 26, right: 28, bottom: 26, left: 56 };
const MAX_LINES = 50;
const LEAST_SPAN_MILLISECONDS = 30_000;

export interface Line {
  label: string;
  times: number[];
  values: (number | null)[];
}

export function Chart({ lines: all, unit }: { lines: Line[]; unit: string }): JSX.Element {
  const ref = useRef<HTMLDivElement>(null);
  const { width, height } = useSize(ref);
  const [pointer, setPointer] = useState<number>();
  const [hidden, setHidden] = useState<string[]>([]);
  const lines = all.slice(0, MAX_LINES).map((line, index) => ({ ...line, color: colorAt(index) }));
  const drawn = lines.filter(({ label }) => !hidden.includes(label));

  const end = Math.max(0, ...lines.map(({ times }) => times.at(-1) ?? 0));
  const start = Math.min(end - LEAST_SPAN_MILLISECONDS, ...lines.map(({ times }) => times[0] ?? end));
  const ticks = roundTicks(drawn.flatMap(({ values }) => known(values)));
  const [left, right, bottom] = [MARGIN.left, width - MARGIN.right, height - MARGIN.bottom];
  const x = scale(start, end, left, right);
  const y = scale(ticks[0] ?? 0, ticks.at(-1) ?? 1, bottom, MARGIN.top);
  const pointed =
    pointer === undefined ? undefined : scale(left, right, start, end)(Math.min(right, Math.max(left, pointer)));
  const toggle = (label: string) =>
    setHidden(hidden.includes(label) ? hidden.filter((one) => one !== label) : [...hidden, label]);

  return (
    <>
      <div
        class="chart"
        ref={ref}
        onPointerMove={({ offsetX }) => setPointer(offsetX)}
        onPointerLeave={() => setPointer(undefined)}
      >
        {width > 0 && lines.length > 0 && (
          <svg width={width} height={height} role="img" aria-label="The series over time">
            <text x={left} y={14}>
              {unit}
            </text>
            {ticks.map((tick) => [
              <line x1={left} x2={right} y1={y(tick)} y2={y(tick)} />,
              <text class="value" x={left - 8} y={y(tick) + 4}>
                {amount(tick)}
              </text>,
            ])}
            {[0, 0.25, 0.5, 0.75, 1].map((share) => (
              <text class="moment" x={left + share * (right - left)} y={height - 8}>
                {shortTime(start + share * (end - start))}
              </text>
            ))}
            {drawn.map((line) => (
              <g style={{ stroke: line.color }}>
                <path d={pathOf(line, x, y)} />
                <path class="dots" d={dotsOf(line, x, y)} />
              </g>
            ))}
            {pointed !== undefined && (
              <line class="pointer" x1={x(pointed)} x2={x(pointed)} y1={MARGIN.top} y2={bottom} />
            )}
          </svg>
        )}
      </div>
      <Legend lines={lines} pointed={pointed} hidden={hidden} toggle={toggle} />
      {all.length > MAX_LINES && <p class="muted">{`The first ${MAX_LINES} of ${all.length} series are shown.`}</p>}
    </>
  );
}

interface LegendProps {
  lines: (Line & { color: string })[];
  /** The time whose values are shown, rather than the latest. */
  pointed: number | undefined;
  hidden: string[];
  toggle(this: void, label: string): void;
}

function Legend({ lines, pointed, hidden, toggle }: LegendProps): JSX.Element {
  const extreme = (pick: (...values: number[]) => number, values: number[]) =>
    values.length > 0 ? pick(...values) : undefined;
  return (
    <table class="rows dense series">
      <thead>
        <tr>
          <th>Series</th>
          <th>{pointed === undefined ? "Latest" : shortTime(pointed)}</th>
          <th>Least</th>
          <th>Greatest</th>
        </tr>
      </thead>
      <tbody>
        {lines.map(({ label, color, times, values }) => (
          <tr key={label}>
            <td title={label}>
              <label class="switch">
                <input
                  type="checkbox"
                  checked={!hidden.includes(label)}
                  style={{ accentColor: color }}
                  onChange={() => toggle(label)}
                />
                {label}
              </label>
            </td>
            <td>
              {amount(
                pointed === undefined ? known(values).at(-1) : values[times.findLastIndex((time) => time <= pointed)],
              )}
            </td>
            <td>{amount(extreme(Math.min, known(values)))}</td>
            <td>{amount(extreme(Math.max, known(values)))}</td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}

type Scale = (value: number) => number;

function scale(from: number, to: number, start: number, end: number): Scale {
  return (value) => start + ((value - from) / (to - from)) * (end - start);
}

function known(values: (number | null)[]): number[] {
  return values.filter(isKnown);
}

/** About five round numbers that take in zero and all the values. */
function roundTicks(values: number[]): number[] {
  const [least, greatest] = [Math.min(0, ...values), Math.max(0, ...values)];
  const rough = greatest / 4 - least / 4 || 0.25;
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * ([1, 2, 2.5, 5].find((factor) => factor * power >= rough) ?? 10);
  const first = Math.floor(least / step);
  const count = Math.max(1, Math.ceil(greatest / step) - first) + 1;
  return Array.from({ length: Math.min(count, 8) }, (_, index) => (first + index) * step);
}

/** An unknown value leaves a gap. */
function pathOf({ times, values }: Line, x: Scale, y: Scale): string {
  const steps = values.map((value, index) => {
    const verb = isKnown(values[index - 1]) ? "L" : "M";
    return isKnown(value) ? `${verb}${x(times[index] ?? 0).toFixed(1)} ${y(value).toFixed(1)}` : "";
  });
  return steps.join("");
}

/** The points between two gaps, each as a line of no length. */
function dotsOf({ times, values }: Line, x: Scale, y: Scale): string {
  const dots = values.map((value, index) => {
    const isAlone = isKnown(value) && !isKnown(values[index - 1]) && !isKnown(values[index + 1]);
    return isAlone ? `M${x(times[index] ?? 0)} ${y(value)}h0` : "";
  });
  return dots.join("");
}

function isKnown(value: number | null | undefined): value is number {
  return typeof value === "number";
}
