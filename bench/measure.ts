// What a measure is. To add one, write a file in measures/ and list it in main.ts.

export interface Measure {
  /** What `npm run bench -- NAME` calls it. */
  name: string;
  run(effort: Effort): Promise<Row[]>;
}

/** Picks the value for a full run or for a quick one, as in `effort({ full: 9, quick: 3 })`. */
export type Effort = <T>(choices: { full: T; quick: T }) => T;

export interface Row {
  title: string;
  unit: "calls/s" | "items/s" | "MiB/s" | "ms" | "MB";
  ours: number[];
  /** What `ours` is compared with, measured in the same rounds. */
  against: Series;
  floor?: Series;
  target?: Target;
}

export interface Series {
  name: string;
  samples: number[];
}

/** Of the two medians: `atLeast` and `atMost` bound their ratio, and `atMostMore` their difference. */
export type Target = { atLeast: number } | { atMost: number } | { atMostMore: number };
