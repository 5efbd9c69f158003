// Changes `aspire.config.json` in place, keeping its comments, its layout and the keys that polyhost does not know.

import { existsSync } from "node:fs";
import { basename, join } from "node:path";
import { loadJsonc, parseJson, readText } from "../../codegen/documents.js";
import { editFile } from "../../platform/files.js";
import { relativePath } from "../../platform/paths.js";
import { messageOf } from "../../protocol/errors.js";
import { isJsonObject, type Json } from "../../protocol/json.js";
import { progress, warn } from "../process/terminal.js";
import { CONFIG_FILE, readConfig, type Config } from "./config.js";
import { parseSettings, withChange } from "./settings-files.js";

const OLDER_KEYS = ["$schema", "appHostPath", "language", "sdkVersion"];

export type Setting = [path: string[], value: string];

/** Makes the file if there is none, carrying over an older `.aspire/settings.json`, which stays. */
export function editConfig(root: string, settings: Setting[]): string {
  const file = join(root, CONFIG_FILE);
  editFile(file, () => withSettings(currentText(root, file), file, settings));
  return file;
}

/** Whether it has made the newer file from the older. Where that cannot be written, the older still serves. */
export function migrateConfig(config: Config | undefined): boolean {
  if (!config || basename(config.file) === CONFIG_FILE) return false;
  try {
    const file = editConfig(config.root, []);
    progress(`Copied the settings of ${config.file} to ${file}, which is read from now on.`);
    return true;
  } catch (error) {
    warn(`${config.file} was not carried over to ${CONFIG_FILE}: ${messageOf(error)}`);
    return false;
  }
}

function currentText(root: string, file: string): string {
  if (existsSync(file)) return textOf(file);
  const legacy = readConfig(root);
  return legacy ? migrated(legacy) : "{}\n";
}

function textOf(file: string): string {
  const text = readText(file);
  return text.trim() === "" ? "{}\n" : text;
}

/** Only the keys that have a new place are moved. The rest of the text stays, with its comments. */
function migrated({ file, root, appHostPath, language }: Config): string {
  const text = textOf(file);
  const [, sdkVersion] = parseSettings(text, file).findLast(([key]) => key.toLowerCase() === "sdkversion") ?? [];
  const moved: [string[], string | undefined][] = [
    [["appHost", "path"], appHostPath && relativePath(root, appHostPath)],
    [["appHost", "language"], language],
    [["sdk", "version"], sdkVersion],
  ];
  const rest = OLDER_KEYS.reduce((edited, key) => withChange(edited, file, [key, undefined]), text);
  return withSettings(
    rest,
    file,
    moved.filter((setting): setting is Setting => setting[1] !== undefined),
  );
}

function withSettings(text: string, file: string, settings: Setting[]): string {
  return settings.reduce((edited, setting) => withSetting(edited, file, setting), text);
}

function withSetting(text: string, file: string, [path, value]: Setting): string {
  const { modify, applyEdits } = loadJsonc();
  const indent = /^[ \t]+(?=")/m.exec(text)?.[0] ?? "  ";
  const formattingOptions = {
    insertSpaces: indent[0] === " ",
    tabSize: indent.length,
    eol: text.includes("\r\n") ? "\r\n" : "\n",
  };

  // Follows the keys as the file spells them. Where the file has no object to go on in, one is written whole.
  const spelt: string[] = [];
  let node: Json | undefined = parseJson(text, file);
  while (isJsonObject(node) && spelt.length < path.length) {
    const wanted = path[spelt.length] ?? "";
    const key: string = Object.keys(node).findLast((name) => name.toLowerCase() === wanted.toLowerCase()) ?? wanted;
    spelt.push(key);
    node = node[key];
  }
  const nested = path.slice(spelt.length).reduceRight<Json>((inner, key) => ({ [key]: inner }), value);
  return applyEdits(text, modify(text, spelt, nested, { formattingOptions }));
}
