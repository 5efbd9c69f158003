// How numbers, times and names are shown.

const COLOR_COUNT = 8;
const NUMBER = new Intl.NumberFormat("en", { maximumSignificantDigits: 3, notation: "compact" });
const colors = new Map<string, number>();

/** Local, to the millisecond. */
export function clockTime(time: number | string): string {
  const date = new Date(time);
  return `${date.toTimeString().slice(0, 8)}.${String(date.getMilliseconds()).padStart(3, "0")}`;
}

export function shortTime(time: number | string): string {
  return clockTime(time).slice(0, 8);
}

export function duration(milliseconds: number): string {
  if (milliseconds === 0) return "0";
  if (milliseconds < 1) return `${NUMBER.format(milliseconds * 1000)} µs`;
  if (milliseconds < 999.5) return `${NUMBER.format(milliseconds)} ms`;
  return milliseconds < 120_000
    ? `${NUMBER.format(milliseconds / 1000)} s`
    : `${NUMBER.format(milliseconds / 60_000)} min`;
}

export function amount(value: number | null | undefined): string {
  // B, for billions, would be read as bytes.
  return value === null || value === undefined ? "–" : NUMBER.format(value).replace("B", "G");
}

export function counted(count: number, noun: string): string {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}

export function colorAt(index: number): string {
  return `var(--series-${index % COLOR_COUNT})`;
}

/** A resource has the same colour in every view. */
export function colorOf(resource: string): string {
  if (!colors.has(resource)) colors.set(resource, colors.size);
  return colorAt(colors.get(resource) ?? 0);
}
