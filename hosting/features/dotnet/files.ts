// Finds a project, and reads its settings files and launch profiles as .NET would.

import { existsSync, readdirSync, statSync } from "node:fs";
import { dirname, join, parse, resolve } from "node:path";
import { ArgumentError, UsageError } from "../../../protocol/ats.js";
import type { Host } from "../../core/host.js";
import { checkNotEmpty, isSameName } from "../../core/names.js";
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

export interface LaunchProfile {
  name: string;
  file: string;
  urls: string[];
  launchUrl: string | undefined;
  args: string[];
  variables: Setting[];
}

/**
 * @param required The profile to use, which has to exist.
 * @param preferred The one to use otherwise, if it exists.
 */
export function launchProfileOf(
  host: Host,
  project: string,
  required: string | undefined,
  preferred: string | undefined,
): LaunchProfile | undefined {
  const file = launchSettingsFileOf(project);
  const profiles = under("profiles", readSettings(host, file));
  const kinds = profiles.flatMap(([key, kind]) => {
    const [, name] = /^(.+):commandName$/i.exec(key) ?? [];
    return name === undefined ? [] : [{ name, kind }];
  });
  const names = kinds.map(({ name }) => name);
  if (required !== undefined && !names.includes(required)) {
    throw new UsageError(`${file} has no launch profile named '${required}' (it has ${names.join(", ") || "none"}).`);
  }
  const runnable = kinds.filter(({ kind }) => isSameName(kind, "Project")).map(({ name }) => name);
  const name = required ?? runnable.find((one) => one === preferred) ?? runnable[0];
  return name === undefined ? undefined : readProfile(file, name, under(name, profiles));
}

function readProfile(file: string, name: string, settings: Setting[]): LaunchProfile {
  const profile = new Settings(settings);
  const urls = (profile.get("applicationUrl") ?? "").split(";").map((url) => url.trim());
  return {
    name,
    file,
    urls: urls.filter(Boolean),
    launchUrl: profile.get("launchUrl") || undefined,
    args: splitArguments(profile.get("commandLineArgs") ?? ""),
    variables: under("environmentVariables", settings).map(([variable, value]) => [variable, expand(value)]),
  };
}

function under(section: string, settings: Setting[]): Setting[] {
  const prefix = `${section.toLowerCase()}:`;
  return settings
    .filter(([key]) => key.toLowerCase().startsWith(prefix))
    .map(([key, value]) => [key.slice(prefix.length), value]);
}

/** `%NAME%` stands for a variable on every system, and stays as it is if there is none. */
function expand(text: string): string {
  return text.replace(/%(\w+)%/g, (whole, name: string) =>
    Object.hasOwn(process.env, name) ? (process.env[name] ?? whole) : whole,
  );
}

/** Splits by the rules of Windows, as .NET does everywhere: a backslash is special only before a double quote. */
export function splitArguments(line: string): string[] {
  const args: string[] = [];
  let current: string | undefined;
  let isQuoted = false;
  for (let at = 0; at < line.length;) {
    const [token = "", backslashes] = /^(\\*)"|^\\+|^[^]/.exec(line.slice(at)) ?? [];
    at += token.length;
    if (!isQuoted && /^[ \t]$/.test(token)) {
      if (current !== undefined) args.push(current);
      current = undefined;
      continue;
    }
    current = (current ?? "") + (backslashes?.slice(0, backslashes.length >> 1) ?? token);
    if (backslashes === undefined) continue;
    const isEscaped = backslashes.length % 2 === 1;
    const isDoubled = !isEscaped && isQuoted && line[at] === '"';
    if (isDoubled) at++;
    if (isEscaped || isDoubled) current += '"';
    else isQuoted = !isQuoted;
  }
  return current === undefined ? args : [...args, current];
}
