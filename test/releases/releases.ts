// Each folder here holds what one release made, or what its users wrote. A fixture is never changed to suit new code.

import { cpSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { folderWith } from "../support/commands.js";

export class Release {
  constructor(readonly version: string) {}

  path(name: string): string {
    return join(import.meta.dirname, this.version, name);
  }

  text(name: string): string {
    return readFileSync(this.path(name), "utf8");
  }

  lines(name: string): string[] {
    return this.text(name).trimEnd().split("\n");
  }

  /** Copies a folder of fixtures to where a test may write. */
  copyOf(name: string): string {
    const folder = folderWith();
    cpSync(this.path(name), folder, { recursive: true });
    return folder;
  }
}

export const RELEASES = readdirSync(import.meta.dirname, { withFileTypes: true })
  .filter((entry) => entry.isDirectory())
  .map(({ name }) => new Release(name));
