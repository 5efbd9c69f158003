// Reads JSON files as flat settings, and changes one setting while leaving the rest of the text as it is.

import { existsSync, rmSync } from "node:fs";
import type { Node } from "jsonc-parser";
import { lineAt, loadJsonc, parseJsonTree, readText } from "../../codegen/documents.js";
import type { Setting, SettingChange, SettingsFiles } from "../../hosting/core/settings/configuration.js";
import { editFile } from "../../platform/files.js";
import { realPathOf } from "../../platform/paths.js";
import { UserError } from "../../protocol/errors.js";

export const settingsFiles: SettingsFiles = {
  parse: parseSettings,
  read: (file) => (existsSync(file) ? parseSettings(readText(file), file) : []),
  async change(file, decide) {
    editFile(
      file,
      () => {
        removeOlderLeftovers(file);
        const current = existsSync(file) ? readText(file) : "";
        const changes = decide(parseSettings(current, file));
        const edited = changes.reduce((text, change) => withChange(text, file, change), current);
        return edited === current ? undefined : edited;
      },
      { isPrivate: true },
    );
    return settingsFiles.read(file);
  },
};

/** Version 0.1.0 left these when it was killed, and the second holds secrets. */
function removeOlderLeftovers(file: string): void {
  for (const ending of [".lock", ".tmp"]) rmSync(realPathOf(file) + ending, { force: true });
}

/** A value that holds no others, under the key that the path to it makes. */
interface Leaf {
  key: string;
  node: Node;
}

/** A number stays as it is written, so that `1.10` and long ones lose no digit. `null` is as good as absent. */
export function parseSettings(text: string, file: string): Setting[] {
  if (isBlank(text)) return [];
  return leavesOf(rootOf(text, file)).flatMap(({ key, node }): Setting[] => {
    const value = node.type === "string" ? (node.value as string) : text.slice(node.offset, endOf(node));
    if (value.includes("\0")) {
      throw new UserError(`${file}:${lineAt(text, node.offset)}: "${key}" must be a string without NUL characters.`);
    }
    return node.type === "null" ? [] : [[key, value]];
  });
}

export function withChange(text: string, file: string, [key, value]: SettingChange): string {
  if (isBlank(text)) return withChange(`${text.trimEnd()}\n{}\n`.trimStart(), file, [key, value]);
  const root = rootOf(text, file);
  const matches = leavesOf(root).filter((leaf) => leaf.key.toLowerCase() === key.toLowerCase());
  if (value === undefined) {
    const stored = matches.find(({ node }) => node.type !== "null");
    // An earlier spelling of the key would otherwise come to light.
    return stored ? withChange(without(text, stored.node), file, [key, value]) : text;
  }
  if (value.includes("\0")) throw new UserError(`The value of '${key}' may not have NUL characters.`);
  const last = matches.at(-1)?.node;
  if (last) return splice(text, last.offset, endOf(last), JSON.stringify(value));
  // Other readers refuse a name that stands twice in one object, or keep only the last.
  if (root.children?.some((property) => property.children?.[0]?.value === key)) {
    throw new UserError(`${file}: "${key}" holds other settings. Set one of those, as '${key}:NAME'.`);
  }
  return withProperty(text, root, `${JSON.stringify(key)}: ${JSON.stringify(value)}`);
}

function isBlank(text: string): boolean {
  return tokenFrom(text, 0) === text.length;
}

function rootOf(text: string, file: string): Node {
  const root = parseJsonTree(text, file);
  if (root.type !== "object")
    throw new UserError(`${file}:${lineAt(text, root.offset)}: the whole file must be an object.`);
  return root;
}

function leavesOf(node: Node, path: string[] = []): Leaf[] {
  const children = node.children ?? [];
  if (node.type === "array") return children.flatMap((child, index) => leavesOf(child, [...path, String(index)]));
  if (node.type !== "object") return [{ key: path.join(":"), node }];
  return children.flatMap(({ children: [name, value] = [] }) =>
    name && value ? leavesOf(value, [...path, (name.value as string).trim()]) : [],
  );
}

function withProperty(text: string, root: Node, property: string): string {
  const newline = text.includes("\r\n") ? "\r\n" : "\n";
  const indent = /^[ \t]+(?=")/m.exec(text)?.[0] ?? "  ";
  const close = endOf(root) - 1;
  const added = splice(text, text.slice(0, close).trimEnd().length, close, newline + indent + property + newline);
  const last = root.children?.at(-1);
  return last && commaAfter(text, last) === undefined ? splice(added, endOf(last), endOf(last), ",") : added;
}

function without(text: string, value: Node): string {
  const property = value.parent;
  // The other items of an array keep their numbers.
  if (property?.type !== "property") return splice(text, value.offset, endOf(value), "null");
  const siblings = property.parent?.children ?? [];
  const previous = siblings[siblings.indexOf(property) - 1];
  const comma = commaAfter(text, property) ?? (previous && commaAfter(text, previous));
  const rest = comma === undefined ? text : splice(text, comma, comma + 1, "");
  const start = property.offset - (comma !== undefined && comma < property.offset ? 1 : 0);
  const [before, after] = [rest.slice(0, start), rest.slice(start + property.length)];
  return /^[ \t]*\r?\n/.test(after) ? before.replace(/\r?\n[ \t]*$/, "") + after : before + after;
}

function commaAfter(text: string, node: Node): number | undefined {
  const next = tokenFrom(text, endOf(node));
  return text[next] === "," ? next : undefined;
}

/** Where the next thing starts that is neither space nor a comment. */
function tokenFrom(text: string, offset: number): number {
  const scanner = loadJsonc().createScanner(text, true);
  scanner.setPosition(offset);
  scanner.scan();
  return scanner.getTokenOffset();
}

function endOf(node: Node): number {
  return node.offset + node.length;
}

function splice(text: string, start: number, end: number, replacement: string): string {
  return text.slice(0, start) + replacement + text.slice(end);
}
