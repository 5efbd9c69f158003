// Finds the apphost that a command is about, its configuration and its libraries.

import { existsSync, realpathSync, statSync } from "node:fs";
import { dirname, extname, join, resolve } from "node:path";
import type { AppHost } from "../../guests/common/guest.js";
import { findLanguage, SUPPORTED, type LanguageSupport } from "../../guests/languages.js";
import { foldersUpFrom } from "../../platform/paths.js";
import { UserError } from "../../protocol/errors.js";
import { HOSTING_LIBRARY } from "../libraries/bundled.js";
import { findLibrary, type NamedLibrary } from "../libraries/find.js";
import { EXIT } from "../process/exit-codes.js";
import { readConfig, readLaunchFile, type Config, type LaunchProfile } from "./config.js";
import { migrateConfig } from "./config-edit.js";

/** Packages of Aspire's whose job polyhost does without being asked. */
const BUILT_IN = /^Aspire\.Hosting(\.AppHost|\.CodeGeneration\.\w+)?$/i;

export interface Project extends LaunchProfile {
  appHost: AppHost;
  language: LanguageSupport;
  config: Config | undefined;
}

/** @param given A file or a folder. Without one, the working directory and then each folder above it is tried. */
export function findProject(given: string | undefined): Project {
  const file = realpathSync(given === undefined ? searchUpwards() : appHostAt(resolve(given)));
  const suffix = SUPPORTED.flatMap((language) => language.appHostFiles).find(
    (name) => name.includes("/") && file.endsWith(join("/", name)),
  );
  const directory = suffix === undefined ? dirname(file) : file.slice(0, -suffix.length - 1);
  const config = firstOf(foldersUpFrom(directory), readConfig);
  const profile = config?.profile ?? readLaunchFile(directory) ?? { variables: {} };
  return { appHost: { file, directory }, language: languageOf(file, config), config, ...profile };
}

/** Like `findProject`, for the commands that write to a project anyway. */
export function openProject(given: string | undefined): Project {
  const project = findProject(given);
  return migrateConfig(project.config) ? findProject(given) : project;
}

/** Whether there is one in the working directory, or above it. */
export function hasAppHost(): boolean {
  return firstOf(foldersUpFrom(process.cwd()), appHostIn) !== undefined;
}

function firstOf<T>(folders: string[], find: (folder: string) => T | undefined): T | undefined {
  for (const folder of folders) {
    const found = find(folder);
    if (found !== undefined) return found;
  }
  return undefined;
}

function searchUpwards(): string {
  const file = firstOf(foldersUpFrom(process.cwd()), appHostIn);
  if (file !== undefined) return file;
  const remedy = "Pass --apphost, or make one with 'polyhost init --language typescript'.";
  throw new UserError(`There is no apphost in ${process.cwd()} or a folder above it. ${remedy}`, EXIT.notFound);
}

function appHostAt(path: string): string {
  if (!existsSync(path)) throw new UserError(`The apphost ${path} does not exist.`, EXIT.notFound);
  const file = statSync(path).isDirectory() ? appHostIn(path) : path;
  if (file === undefined) throw new UserError(`There is no apphost in ${path}.`, EXIT.notFound);
  return file;
}

/** The apphost that a folder's configuration names, or else the one that is in it. */
export function appHostIn(folder: string): string | undefined {
  const config = readConfig(folder);
  if (config?.appHostPath !== undefined) {
    if (statSync(config.appHostPath, { throwIfNoEntry: false })?.isFile()) return config.appHostPath;
    const message = `${config.file} names the apphost ${config.appHostPath}, but there is no such file.`;
    throw new UserError(message, EXIT.notFound);
  }
  const languages = config?.language === undefined ? SUPPORTED : [configuredLanguage(config, config.language)];
  const files = languages.flatMap(({ appHostFiles }) => appHostFiles).map((name) => join(folder, name));
  return files.find((file) => existsSync(file));
}

function configuredLanguage(config: Config, name: string): LanguageSupport {
  try {
    return findLanguage(name);
  } catch (error) {
    throw new UserError(`${config.file}: ${(error as Error).message}`);
  }
}

/** The file has the last word, since one configuration may stand above apphosts in several languages. */
function languageOf(file: string, config: Config | undefined): LanguageSupport {
  const language = SUPPORTED.find(({ appHostFiles }) => appHostFiles.some((name) => extname(name) === extname(file)));
  if (language) return language;
  if (config?.language !== undefined) return configuredLanguage(config, config.language);
  const names = SUPPORTED.map(({ displayName }) => displayName).join(", ");
  throw new UserError(`${file} is not an apphost that polyhost can run. Its languages are ${names}.`);
}

/** The hosting library, and those that the configuration declares. */
export function librariesOf({ config, appHost }: Project): NamedLibrary[] {
  const hosting = findLibrary(HOSTING_LIBRARY, []);
  if (!config) return [hosting];
  const declared = [...config.packages].filter(([name]) => !BUILT_IN.test(name));
  return [hosting, ...declared.map((entry) => declaredLibrary(config, entry, appHost.directory))];
}

/** The library of one entry under `packages`, whose value may be its path. */
export function declaredLibrary(
  config: Config,
  [name, value]: [string, string],
  appHostDirectory: string,
): NamedLibrary {
  const isPath = /^\.|^[^:]*[\\/]|^[A-Za-z]:[\\/]|\.([cm]?ts|csproj)$/.test(value);
  // A .NET project that builds one of Aspire's packages stands for that package.
  const isNamed = !isPath || (/\.csproj$/i.test(value) && /^Aspire\./i.test(name));
  try {
    return findLibrary((isNamed ? name : value).replaceAll("\\", "/"), [config.root, appHostDirectory]);
  } catch (error) {
    throw error instanceof UserError ? new UserError(`${config.file}: ${error.message}`, error.exitCode) : error;
  }
}
