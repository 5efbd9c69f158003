// The files that an apphost and its libraries are made from, and a way to wait until one changes.
// They are polled: there are few, and that holds for every editor's way of saving, and on every file system.

import { existsSync, readdirSync } from "node:fs";
import { dirname, extname, join, resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { scannedFiles } from "../../codegen/scan/cache.js";
import type { Library } from "../../codegen/scan/libraries.js";
import type { AppHost } from "../../guests/common/guest.js";
import { fingerprint, stampedFiles, statOf, type Fingerprint } from "../apphost/stamps.js";
import { scanCache } from "../libraries/find.js";
import { ROOT } from "../process/installation.js";
import { LAUNCH_FILES } from "../project/config.js";
import type { Project } from "../project/project.js";

const POLL_MILLISECONDS = 200;
/** An editor may write several files, or one in several steps. */
const SETTLE_MILLISECONDS = 60;
const SETTINGS = /^(aspire\.config|appsettings(\..+)?)\.json$/;
const NOT_SOURCE = /[\\/](node_modules|\.aspire|\.modules|\.venv)[\\/]/;
const ABSENT: Fingerprint = { stat: "", hash: "" };

export class Sources {
  readonly #seen = new Map<string, Fingerprint>();

  constructor(private readonly appHost: AppHost) {
    this.#add([appHost.file, ...this.#neighbours()]);
  }

  /** Adds what the apphost's build has read. */
  addProject({ config, appHost }: Project): void {
    if (config) this.#add([config.file]);
    this.#add(stampedFiles(join(appHost.directory, ".aspire/stamps")).filter(isSource));
  }

  /** A scan reads a JavaScript module's declarations, and not the module. */
  addLibraries(libraries: readonly Library[]): void {
    const withCode = (file: string) => [file, file.replace(/\.d\.([cm]?)ts$/, ".$1js")];
    for (const { source } of libraries)
      this.#add([source.moduleFile, ...scannedFiles(scanCache(), source).flatMap(withCode)].filter(isSource));
  }

  /** A build that fails does not list what it read, but it names the files that are at fault. */
  addNamedIn(message: string): void {
    const names = message.match(/[^\s"'()]+\.\w+(?=[:(])/g) ?? [];
    const paths = names.flatMap((name) => [resolve(this.appHost.directory, name), resolve(name)]);
    this.#add(paths.filter((path) => isSource(path) && existsSync(path)));
  }

  /** Gives the files whose content has changed since they were added, or since the last call. */
  async changes(signal: AbortSignal): Promise<string[]> {
    const changed = new Set<string>();
    for (;;) {
      await sleep(changed.size > 0 ? SETTLE_MILLISECONDS : POLL_MILLISECONDS, undefined, { signal });
      const latest = this.#poll();
      if (latest.length === 0 && changed.size > 0) return [...changed];
      for (const file of latest) changed.add(file);
    }
  }

  #poll(): string[] {
    for (const file of this.#neighbours()) if (!this.#seen.has(file)) this.#seen.set(file, ABSENT);
    const changed: string[] = [];
    for (const [file, was] of this.#seen) {
      if (statOf(file) === was.stat) continue;
      const now = fingerprint(file);
      this.#seen.set(file, now);
      if (now.hash !== was.hash) changed.push(file);
    }
    return changed;
  }

  #add(files: string[]): void {
    for (const file of files) if (!this.#seen.has(file)) this.#seen.set(file, fingerprint(file));
  }

  /** The apphost's settings, and the files of its language beside it, which it may come to import. */
  #neighbours(): string[] {
    const { file, directory } = this.appHost;
    const settings = [...LAUNCH_FILES, ...namesIn(directory).filter((name) => SETTINGS.test(name))];
    return [...settings.map((name) => join(directory, name)), ...sourcesIn(dirname(file), extname(file))];
  }
}

function isSource(file: string): boolean {
  return !NOT_SOURCE.test(file) && !file.startsWith(ROOT);
}

/** Python has no build to tell what it imports, so its packages count too. */
function sourcesIn(folder: string, extension: string): string[] {
  return namesIn(folder).flatMap((name) => {
    const path = join(folder, name);
    if (name.startsWith(".")) return [];
    if (extname(name) === extension) return [path];
    const isPackage = extension === ".py" && existsSync(join(path, "__init__.py"));
    return isPackage ? sourcesIn(path, extension) : [];
  });
}

function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder);
  } catch {
    // A checkout may take the folder away for a moment.
    return [];
  }
}
