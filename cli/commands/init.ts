import { existsSync } from "node:fs";
import { basename, join } from "node:path";
import { findLanguage } from "../../guests/languages.js";
import { replaceFile } from "../../platform/files.js";
import { relativePath } from "../../platform/paths.js";
import { UserError } from "../../protocol/errors.js";
import { updateSdk, whileBuilding } from "../apphost/sdk.js";
import { progress } from "../process/terminal.js";
import { CONFIG_FILE, SCHEMA_FILE } from "../project/config.js";
import { editConfig, type Setting } from "../project/config-edit.js";
import { appHostIn, findProject } from "../project/project.js";

/** Adds what is missing to the working directory, and changes no file but the configuration. */
export async function init(options: { language: string }): Promise<number> {
  const language = findLanguage(options.language);
  const guest = await language.guest();
  const directory = process.cwd();
  const existing = appHostIn(directory);
  if (existing !== undefined && findProject(existing).language !== language) {
    throw new UserError(`There is an apphost here already, in another language: ${relativePath(directory, existing)}.`);
  }

  const files = existing === undefined ? guest.scaffold(basename(directory)) : [];
  for (const { path, text } of files.filter((file) => !existsSync(join(directory, file.path)))) {
    replaceFile(join(directory, path), text);
    progress(`Created ${path}`);
  }
  const appHost = relativePath(directory, existing ?? join(directory, files[0]?.path ?? ""));
  const schema: Setting[] = existsSync(join(directory, CONFIG_FILE)) ? [] : [[["$schema"], `.aspire/${SCHEMA_FILE}`]];
  editConfig(directory, [...schema, [["appHost", "path"], appHost], [["appHost", "language"], language.id]]);
  await whileBuilding(directory, () => updateSdk(findProject(directory), guest));
  progress(`${appHost} is ready. Start it with 'polyhost run'.`);
  return 0;
}
