// Keeps an apphost's SDK in step with its libraries.

import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import type { SdkPlan } from "../../codegen/plan/model.js";
import { respell, spellingsOf, type Spellings } from "../../codegen/plan/spellings.js";
import { sha256 } from "../../codegen/scan/cache.js";
import type { Library } from "../../codegen/scan/libraries.js";
import { DEFAULT_LAYOUT, type Guest } from "../../guests/common/guest.js";
import { replaceFile } from "../../platform/files.js";
import { lock } from "../../platform/locks.js";
import { privateFolder } from "../control/registry.js";
import { launchSpecifiers, requireLibraries } from "../libraries/find.js";
import { applyChanges, changesTo } from "../libraries/generated-files.js";
import { ROOT } from "../process/installation.js";
import { progress } from "../process/terminal.js";
import { SCHEMA_FILE } from "../project/config.js";
import { librariesOf, type Project } from "../project/project.js";
import { guestTools } from "./guest-tools.js";

export interface AppHostSdk {
  libraries: Library[];
  launch: string[];
  /** Rewrites the names of calls in a message as the apphost's language spells them. */
  spell(this: void, message: string): string;
}

/** Nothing is written until the whole SDK has been made, so a failure leaves the earlier one as it was. */
export async function updateSdk(project: Project, guest: Guest): Promise<AppHostSdk> {
  const { appHost, language } = project;
  const named = librariesOf(project);
  const libraries = await requireLibraries(named);
  const schemas = libraries.map(({ schema }) => schema);
  const layout = guest.layout?.(appHost) ?? DEFAULT_LAYOUT;
  const directory = join(appHost.directory, layout.directory);
  const launch = launchSpecifiers(named, directory);
  const spellingsFile = join(appHost.directory, ".aspire/spellings.json");

  async function write(): Promise<string[]> {
    const { renderSdk } = await import("../libraries/sdk.js");
    let spellings: Spellings = [];
    const onPlanned = (plan: SdkPlan) => (spellings = spellingsOf(plan, schemas));
    const rendered = await renderSdk({ schemas, language, launch, onPlanned });
    const files = layout.adapt?.(rendered) ?? rendered;
    const changes = changesTo(directory, files, true);
    if (changes.written.length > 0) progress(`Writing the ${language.displayName} SDK to ${layout.directory}...`);
    applyChanges(directory, changes);
    ignoreInGit(join(appHost.directory, ".aspire"));
    const configSchema = join(appHost.directory, ".aspire", SCHEMA_FILE);
    replaceFile(configSchema, readFileSync(join(ROOT, SCHEMA_FILE), "utf8"));
    replaceFile(spellingsFile, JSON.stringify(spellings));
    return [spellingsFile, ...files.map(({ path }) => join(directory, path))];
  }

  await guestTools(appHost).whenChanged("sdk", [], write, JSON.stringify([language.id, directory, launch, schemas]));
  return { libraries, launch, spell: spellerOf(spellingsFile) };
}

/** The file is read only if there is something to say, and a message is worth showing even without it. */
function spellerOf(file: string): AppHostSdk["spell"] {
  let spellings: Map<string, string> | undefined;
  return (message) => {
    spellings ??= new Map(existsSync(file) ? (JSON.parse(readFileSync(file, "utf8")) as Spellings) : []);
    return respell(message, spellings);
  };
}

/** All that polyhost keeps there can be made again. The older configuration file is the user's. */
function ignoreInGit(folder: string): void {
  const file = join(folder, ".gitignore");
  if (!existsSync(file)) replaceFile(file, "*\n!settings.json\n");
}

/** Makes commands that work on one apphost, such as parallel tests, take turns at changing its files. */
export async function whileBuilding<T>(directory: string, work: () => Promise<T>): Promise<T> {
  const onWait = (pid: number) => progress(`Waiting for process ${pid}, which is preparing this apphost...`);
  const take = async () => lock(join(privateFolder("locks"), `${sha256(directory)}.lock`), onWait);
  // The build goes ahead even if the lock cannot be made.
  const unlock = await take().catch(() => undefined);
  try {
    return await work();
  } finally {
    unlock?.();
  }
}
