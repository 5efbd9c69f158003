// The server's methods that need more than the server has: the scanner's dumps, the generators and the guests.

import { existsSync } from "node:fs";
import { basename, join } from "node:path";
import type { OutputFile } from "../../codegen/writer.js";
import { findLanguage, SUPPORTED } from "../../guests/languages.js";
import type { JsonObject } from "../../protocol/json.js";
import {
  DetectAppHostType,
  GenerateCode,
  GetCapabilities,
  GetRuntimeSpec,
  ScaffoldAppHost,
} from "../../protocol/requests.js";
import type { LibrarySchema } from "../../protocol/schema.js";
import { service, type Service } from "../../server/connection.js";

/** @param launch How a generated SDK would name the libraries to start a server for them. */
export function servicesFor(all: readonly LibrarySchema[], launch: string[]): Service[] {
  return [
    service(GetCapabilities, async ({ assemblyNames }) => {
      const { toMetadata } = await import("../../codegen/dump/metadata.js");
      return toMetadata({ schemas: assemblyNames?.length ? named(all, assemblyNames) : all, all, diagnostics: [] });
    }),
    service(GenerateCode, async ({ language, assemblyName }) => {
      const { renderSdk } = await import("./sdk.js");
      const schemas = assemblyName === null ? all : withDependencies(all, assemblyName);
      const requested = assemblyName === null ? undefined : named(all, [assemblyName]).map(({ name }) => name);
      return byPath(await renderSdk({ schemas, language: findLanguage(language), requested, launch }));
    }),
    service(ScaffoldAppHost, async ({ language, targetPath, projectName }) => {
      const guest = await findLanguage(language).guest();
      return byPath(guest.scaffold(projectName ?? basename(targetPath)));
    }),
    service(DetectAppHostType, ({ directoryPath }) => detect(directoryPath)),
    service(GetRuntimeSpec, ({ language }) => runtimeSpec(language)),
  ];
}

function named(schemas: readonly LibrarySchema[], names: string[]): LibrarySchema[] {
  return schemas.filter((schema) => names.some((name) => name.toLowerCase() === schema.name.toLowerCase()));
}

function withDependencies(all: readonly LibrarySchema[], name: string): LibrarySchema[] {
  const wanted = new Set(named(all, [name]));
  if (wanted.size === 0)
    throw new Error(`No library '${name}' is served, only ${all.map((one) => one.name).join(", ")}.`);
  for (const schema of wanted) for (const dependency of named(all, schema.dependencies)) wanted.add(dependency);
  return all.filter((schema) => wanted.has(schema));
}

function byPath(files: OutputFile[]): JsonObject {
  return Object.fromEntries(files.map(({ path, text }) => [path, text]));
}

function detect(directory: string): JsonObject {
  for (const { id, appHostFiles } of SUPPORTED) {
    const file = appHostFiles.find((name) => existsSync(join(directory, name)));
    if (file !== undefined) return { IsValid: true, Language: id, AppHostFile: file };
  }
  return { IsValid: false, Language: null, AppHostFile: null };
}

async function runtimeSpec(name: string): Promise<JsonObject> {
  const language = findLanguage(name);
  const { id, displayName, appHostFiles } = language;
  const { runtimeCommands } = await language.guest();
  return {
    Language: id,
    DisplayName: displayName,
    CodeGenLanguage: displayName,
    DetectionPatterns: appHostFiles,
    ...runtimeCommands,
  };
}
