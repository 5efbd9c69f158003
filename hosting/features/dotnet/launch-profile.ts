// A profile in launchSettings.json.

import { UsageError } from "../../../protocol/ats.js";
import type { Host } from "../../core/host.js";
import { isSameName } from "../../core/names.js";
import { Settings, type Setting } from "../../core/settings/configuration.js";
import { launchSettingsFileOf, readSettings } from "./files.js";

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
