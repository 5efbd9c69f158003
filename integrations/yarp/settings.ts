// YARP's settings as plain data, and the variables that .NET reads them from.

import { ArgumentError, type Duration } from "polyhost/ats";
import type { ExpressionValue } from "polyhost/hosting";

export type Setting = string | number | boolean | null | undefined | ExpressionValue | Setting[] | Section | Entries;

/** Settings that YARP has named. One that is empty is left out, since some clients cannot tell it from none. */
export interface Section {
  [name: string]: Setting;
}

/** Settings that the apphost has named, whose names and values stay as they are. */
export type Entries = Map<string, Setting>;

export type Variable = [name: string, value: string | ExpressionValue];

export function variablesOf(name: string, setting: Setting): Variable[] {
  if (setting === undefined || setting === null) return [];
  if (typeof setting !== "object") return [[name, String(setting)]];
  if (Array.isArray(setting) || setting instanceof Map) {
    return [...setting.entries()].flatMap(([key, item]) => variablesOf(`${name}__${key}`, item));
  }
  if (isExpressionValue(setting)) return [[name, setting]];
  const given = Object.entries(setting).filter(([, value]) => value !== "");
  return given.flatMap(([key, value]) => variablesOf(`${name}__${key.toUpperCase()}`, value));
}

export function isExpressionValue(value: unknown): value is ExpressionValue {
  return typeof value === "object" && value !== null && "term" in value;
}

/** .NET would take such a name for a path to some other setting. */
export function checkKey(parameter: string, key: string): string {
  if (/^_|_$|^$|__|[:=\s]/.test(key) || key.includes("\0")) {
    const rule = "It may not be empty, start or end with _, or hold __, :, = or a space.";
    throw new ArgumentError(parameter, `YARP cannot be given the name ${JSON.stringify(key)}. ${rule}`);
  }
  return key;
}

export function entriesOf(parameter: string, record: Record<string, string>): Entries {
  return new Map(Object.entries(record).map(([key, value]) => [checkKey(parameter, key), value]));
}

/** As .NET writes a `TimeSpan`: `DAYS.hh:mm:ss.fff`. */
export function timeSpan(field: string, duration: Duration | null | undefined): string | undefined {
  if (duration === undefined || duration === null) return undefined;
  if (duration < 0) throw new ArgumentError("config", `'${field}' may not be negative.`);
  const day = 86_400_000;
  return `${Math.floor(duration / day)}.${new Date(duration % day).toISOString().slice(11, 23)}`;
}
