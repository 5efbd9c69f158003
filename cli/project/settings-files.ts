// What the hosting library is handed to read and change files of settings.

import { existsSync, rmSync } from "node:fs";
import { readText } from "../../codegen/documents.js";
import type { SettingsFiles } from "../../hosting/core/settings/configuration.js";
import { editFile } from "../../platform/files.js";
import { realPathOf } from "../../platform/paths.js";
import { parseSettings, withChange } from "./settings-document.js";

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
