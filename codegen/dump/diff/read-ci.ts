// Reads a `ci` dump, ours or Aspire's.

import { UserError } from "../../../protocol/errors.js";
import type { Item, Slot, Surface } from "./surface.js";

const HEADER = "# Aspire Type System Capabilities";

const NAME = String.raw`("(?:[^"\\]|\\.)*"|[^\s"?:(]+)`;
const FIELD = new RegExp(String.raw`^\s+${NAME}(\?)?: (.+?)(?: #(?: .*)?)?$`);
const CONSTANT = new RegExp(String.raw`^${NAME}: (.+?) = ((?:"(?:[^"\\]|\\.)*"|[^"#])+?)(?: #(?: .*)?)?$`);
const CAPABILITY = new RegExp(String.raw`^${NAME}\((.*)\) -> (.+)$`);

type ReadLine = (line: string, last: Item | undefined) => [key: string, item: Item] | "continued" | undefined;

const SECTIONS: Record<string, ReadLine> = {
  Diagnostics: () => "continued",
  "Handle Types": (line) => {
    const [, id, flags = ""] = /^([^/\s][^/]*\/.+?)(?: \[([\w, ]+)\])?$/.exec(line) ?? [];
    return id === undefined ? undefined : [id, { kind: flags.includes("interface") ? "interface" : "class" }];
  },
  "DTO Types": readFields("DTO"),
  "Error Types": readFields("error"),
  "Enum Types": (line) => {
    const [, id, members] = /^(enum:.+?) = (.+)$/.exec(line) ?? [];
    const names = members?.match(/"(?:[^"\\]|\\.)*"|[^\s|]+/g);
    return id === undefined || !names ? undefined : [id, { kind: "enum", members: names.map(unquoted) }];
  },
  "Exported Values": (line) => {
    const [, path, type, value] = CONSTANT.exec(line) ?? [];
    return path === undefined ? undefined : [unquoted(path), { kind: "constant", type, value }];
  },
  Capabilities: (line, last) => {
    if (/^\s+\(.*\) -> /.test(line) && last?.kind === "capability") {
      (last.overloads ??= []).push(line.trim());
      return "continued";
    }
    const [, id, list = "", type] = CAPABILITY.exec(line) ?? [];
    const parameters = list === "" ? [] : list.split(/, (?=[^\s:=,]+: )/).map(readParameter);
    if (id === undefined || !parameters.every((parameter) => parameter !== undefined)) return undefined;
    return [`${unquoted(id)}()`, { kind: "capability", parameters, type }];
  },
};

function readFields(kind: string): ReadLine {
  return (line, last) => {
    if (!/^\s/.test(line)) return [line.replace(/ #( .*)?$/, ""), { kind, fields: [] }];
    const [, name, mark, type] = FIELD.exec(line) ?? [];
    if (name === undefined || type === undefined || !last?.fields) return undefined;
    last.fields.push({ name: unquoted(name), type, optional: mark !== undefined });
    return "continued";
  };
}

/** People put comments of their own, such as a licence, above the header. */
export function isCi(text: string): boolean {
  return /^\s*#/.test(text) && text.includes(HEADER);
}

export function readCi(text: string, file: string): Surface {
  const surface: Surface = new Map();
  let section: string | undefined;
  let last: Item | undefined;
  for (const [index, line] of text
    .split(/\r\n?|\n/)
    .map((raw) => raw.trimEnd())
    .entries()) {
    if (line.startsWith("# ") && Object.hasOwn(SECTIONS, line.slice(2))) section = line.slice(2);
    if (line === "" || line.startsWith("#")) continue;
    const read = section === undefined ? undefined : SECTIONS[section]?.(line, last);
    if (!read) throw new UserError(`${file}:${index + 1}: this line is not valid in a ci dump.`);
    if (read !== "continued") surface.set(read[0], (last = read[1]));
  }
  if (section !== "Capabilities") throw new UserError(`${file} is cut short: a ci dump ends with "# Capabilities".`);
  return surface;
}

function readParameter(text: string): Slot | undefined {
  const [, name, mark, type] = /^([^\s?:]+)(\?)?: (.+)$/.exec(text) ?? [];
  return name === undefined || type === undefined ? undefined : { name, type, optional: mark !== undefined };
}

function unquoted(name: string): string {
  try {
    return name.startsWith('"') ? (JSON.parse(name) as string) : name;
  } catch {
    return name;
  }
}
