// Where an apphost's settings come from, and which source outranks which.

import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import type { Variables } from "../../../platform/processes.js";
import { Configuration, Settings, type Setting, type SettingsFiles } from "./configuration.js";
import { DeploymentState } from "./deployment-state.js";
import type { AppIdentity } from "./identity.js";
import { secretsFileOf, UserSecrets } from "./user-secrets.js";

const DEVELOPMENT = "Development";

export interface AppSettings {
  environmentName: string;
  configuration: Configuration;
  userSecrets: UserSecrets;
  publishRequest: PublishRequest | undefined;
  deploymentState: DeploymentState | undefined;
}

interface Origins {
  directory: string;
  identity: AppIdentity;
  args: readonly string[];
  variables: Variables;
  files: SettingsFiles | undefined;
}

export function loadSettings({ directory, identity, args, variables, files }: Origins): AppSettings {
  const prefixed = ["ASPIRE_", "DOTNET_"].map((prefix) => fromVariables(variables, prefix));
  const given = fromArguments(args);
  const publishRequest = publishRequestIn(given);
  // A plain ENVIRONMENT variable is too likely to be meant for something else.
  const names = [...prefixed, given].map((source) => source.get("environment")?.trim());
  const environmentName = names.findLast(Boolean) ?? (publishRequest ? "Production" : DEVELOPMENT);

  const appSettings = ["appsettings.json", `appsettings.${environmentName}.json`].map(
    (name) => new Settings(files?.read(inAnyCase(directory, name))),
  );
  const isSource = environmentName.toLowerCase() === DEVELOPMENT.toLowerCase();
  const userSecrets = new UserSecrets(secretsFileOf(identity, variables), files, isSource);
  const stored = isSource ? [userSecrets.load()] : [];
  const deploymentState = publishRequest && new DeploymentState(directory, environmentName, variables, files);
  // The weakest, so that a value which is given again replaces the one of the last deployment.
  const remembered = deploymentState && !publishRequest.clearsCache ? [deploymentState.known] : [];
  const sources = [...remembered, ...prefixed, ...appSettings, ...stored, fromVariables(variables, ""), given];
  return { environmentName, configuration: new Configuration(sources), userSecrets, publishRequest, deploymentState };
}

/** A project that was made on Windows or macOS may rely on file names that ignore case. */
function inAnyCase(directory: string, name: string): string {
  const names = existsSync(directory) ? readdirSync(directory) : [];
  return join(
    directory,
    names.includes(name) ? name : (names.find((other) => other.toLowerCase() === name.toLowerCase()) ?? name),
  );
}

function fromVariables(variables: Variables, prefix: string): Settings {
  // Sorted, so that of two variables that differ only in case the same one always wins.
  const names = Object.keys(variables).toSorted();
  const settings = names.flatMap((name): Setting[] => {
    const value = variables[name];
    const isWanted = value !== undefined && name.toUpperCase().startsWith(prefix);
    return isWanted ? [[name.slice(prefix.length).replaceAll("__", ":"), value]] : [];
  });
  return new Settings(settings);
}

/** `--Key=value` and `--Key value`. */
function fromArguments(args: readonly string[]): Settings {
  const settings = args.flatMap((arg, index): Setting[] => {
    const [, key, attached] = /^--([^=]+)(?:=([^]*))?$/.exec(arg) ?? [];
    const next = args[index + 1];
    const value = attached ?? (next?.startsWith("--") ? undefined : next);
    return key === undefined || value === undefined ? [] : [[key, value]];
  });
  return new Settings(settings);
}

export const MANIFEST_PUBLISHER = "manifest";

export interface PublishRequest {
  publisher: string;
  /** The step to run, with all that it depends on. */
  step: string;
  outputPath: string | undefined;
  listsSteps: boolean;
  clearsCache: boolean;
  /** Whether a step that destroys something may go ahead without asking. */
  isConfirmed: boolean;
}

/** Gives nothing if the app is to be run. */
export function publishRequestIn(args: Settings): PublishRequest | undefined {
  const option = (name: string) => args.get(name)?.toLowerCase();
  if (option("operation") !== "publish" && option("publisher") !== MANIFEST_PUBLISHER) return undefined;
  return {
    publisher: option("publisher") ?? "default",
    step: args.get("step") ?? "publish",
    outputPath: args.get("output-path"),
    listsSteps: option("list-steps") === "true",
    clearsCache: option("clear-cache") === "true",
    isConfirmed: option("yes") === "true",
  };
}
