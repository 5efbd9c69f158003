import { createHash } from "node:crypto";
import { mkdirSync, readFileSync, statSync } from "node:fs";
import { join, parse, resolve } from "node:path";
import { replaceFile } from "../../platform/files.js";
import { ArgumentError } from "../../protocol/ats.js";
import type { DistributedApplicationBuilder } from "../core/builder.js";
import { checkNotEmpty } from "../core/names.js";
import type { ServiceProvider } from "../core/services.js";

/**
 * A folder for files that the apphost keeps from one run to the next.
 * @ats
 * @atsId Aspire.Hosting.ApplicationModel.IAspireStore
 * @atsName java IAspireStore
 * @atsAlias python AbstractAspireStore
 */
export class AspireStore {
  constructor(
    readonly builder: DistributedApplicationBuilder,
    /** The folder, which exists. @ats */
    readonly basePath: string,
  ) {}
}

/** The app's store: `.aspire/store` beside the apphost, or `.aspire` in the folder that `Aspire:Store:Path` names. @ats */
export function getAspireStore(serviceProvider: ServiceProvider): AspireStore {
  const { builder } = serviceProvider;
  const given = builder.configuration.get("Aspire:Store:Path")?.trim();
  const folder = resolve(builder.appHostDirectory, given ? join(given, ".aspire") : ".aspire/store");
  mkdirSync(folder, { recursive: true, mode: 0o700 });
  return new AspireStore(builder, folder);
}

/**
 * Copies a file into the store, and gives the copy's path, which changes only if the content does.
 * @param filenameTemplate The copy's name, which gets a hash before its ending.
 * @ats
 */
export function getFileNameWithContent(
  aspireStore: AspireStore,
  filenameTemplate: string,
  sourceFilename: string,
): string {
  checkNotEmpty("filenameTemplate", filenameTemplate);
  const source = resolve(aspireStore.builder.environment.contentRootPath, sourceFilename);
  if (!statSync(source, { throwIfNoEntry: false })?.isFile()) {
    throw new ArgumentError("sourceFilename", `There is no file ${source}.`);
  }
  const content = readFileSync(source);
  const hash = createHash("sha256").update(content).digest("hex").slice(0, 12);
  const { name, ext } = parse(filenameTemplate);
  const copy = join(aspireStore.basePath, `${name}.${hash}${ext}`);
  replaceFile(copy, content);
  return copy;
}
