// Finds a project, and the files of settings that .NET would read for it.

import { existsSync, readdirSync, statSync } from "node:fs";
import { dirname, join, parse, resolve } from "node:path";
import { ArgumentError, UsageError } from "../../../protocol/ats.js";
import type { Host } from "../../core/host.js";
import { checkNotEmpty } from "../../core/names.js";
import { Configuration, Settings, type Setting } from "../../core/settings/configuration.js";

const PROJECT_FILE = /\.(cs|fs|vb)proj$/i;

/** Whether it is one C# file that runs without a project. */
export function isFileBased(project: string): boolean {
  return /\.cs$/i.test(project);
}

/** The project's file, from a path to it or to its folder. An apphost written on Windows may use `\`. */
export function findProject(parameter: string, directory: string, given: string): string {
  checkNotEmpty(parameter, given);
  const path = resolve(directory, given.replaceAll("\\", "/"));
  if (!existsSync(path)) throw new ArgumentError(parameter, `There is no project at ${path}.`);
  if (!statSync(path).isDirectory()) {
    if (PROJECT_FILE.test(path) || isFileBased(path)) return path;
    throw new ArgumentError(parameter, `${path} is neither a .NET project nor a .cs file.`);
  }
  const projects = readdirSync(path).filter((name) => PROJECT_FILE.test(name));
  if (projects.length === 1 && projects[0]) return join(path, projects[0]);
  const found = projects.join(", ") || "none";
  throw new ArgumentError(parameter, `${path} must hold one project file (it has ${found}). Name the file to run.`);
}

export function launchSettingsFileOf(project: string): string {
  const { dir, name } = parse(project);
  const usual = join(dir, "Properties", "launchSettings.json");
  return isFileBased(project) && !existsSync(usual) ? join(dir, `${name}.run.json`) : usual;
}

export function readSettings({ settingsFiles }: Host, file: string): Setting[] {
  if (!existsSync(file)) return [];
  if (!settingsFiles)
    throw new UsageError(`Cannot read ${file}: the program that serves this library reads no settings.`);
  return settingsFiles.read(file);
}

export function appSettingsOf(host: Host, project: string, environment: string): Configuration {
  const stems = ["appsettings", `${parse(project).name}.settings`];
  const names = stems.flatMap((stem) => [`${stem}.json`, `${stem}.${environment}.json`]);
  return new Configuration(names.map((name) => new Settings(readSettings(host, join(dirname(project), name)))));
}
