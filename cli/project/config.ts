// Reads `aspire.config.json`, and the `.aspire/settings.json` that came before it.

import { existsSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { readJson } from "../../codegen/documents.js";
import { Field } from "../../codegen/field.js";

export const CONFIG_FILE = "aspire.config.json";
export const SCHEMA_FILE = "aspire.config.schema.json";
const LEGACY_FILE = ".aspire/settings.json";
export const LAUNCH_FILES = ["apphost.run.json", "Properties/launchSettings.json"];

export interface Config {
  file: string;
  /** The folder that it configures. */
  root: string;
  /** Absolute. */
  appHostPath?: string;
  language?: string;
  /** From a package's name to its version or path. */
  packages: Map<string, string>;
  /** If it has profiles. */
  profile?: LaunchProfile;
}

export interface LaunchProfile {
  variables: Record<string, string>;
  /** The dashboard's URLs, parted by semicolons. */
  applicationUrl?: string;
}

/** The configuration that is in a folder itself, if any. */
export function readConfig(root: string): Config | undefined {
  const file = [CONFIG_FILE, LEGACY_FILE].map((name) => join(root, name)).find((path) => existsSync(path));
  if (file === undefined) return undefined;
  const document = new Field(file, readJson(file, {}));
  const isLegacy = !file.endsWith(CONFIG_FILE);
  const path = (isLegacy ? document.get("appHostPath") : document.get("appHost").get("path")).text()?.trim();
  const packages = document.get("packages").entries();
  return {
    file,
    root,
    appHostPath: path ? resolve(dirname(file), path.replaceAll("\\", "/")) : undefined,
    language: (isLegacy ? document : document.get("appHost")).get("language").text()?.trim() || undefined,
    packages: new Map(packages.map(([name, value]) => [name.trim(), value.scalar()?.trim() ?? ""])),
    profile: profileIn(document),
  };
}

/** The launch profile from the files that stand in where the configuration has no profiles. */
export function readLaunchFile(directory: string): LaunchProfile | undefined {
  const file = LAUNCH_FILES.map((name) => join(directory, name)).find((path) => existsSync(path));
  return file === undefined ? undefined : profileIn(new Field(file, readJson(file, {})));
}

/** As in Aspire, the profile is the one named `https`, or else the first. */
function profileIn(document: Field): LaunchProfile | undefined {
  const profiles = document.get("profiles").entries();
  const [, profile] = profiles.find(([name]) => name.toLowerCase() === "https") ?? profiles[0] ?? [];
  if (!profile) return undefined;
  const variables = profile.get("environmentVariables").entries();
  return {
    variables: Object.fromEntries(variables.map(([name, value]) => [name, value.scalar() ?? ""])),
    applicationUrl: profile.get("applicationUrl").text(),
  };
}
