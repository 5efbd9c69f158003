// The user's `az` command. Going through it keeps their sign-in, cloud and proxy settings.

import { OperationError, UsageError } from "polyhost/ats";
import { appState } from "polyhost/hosting";
import { runTool, type ToolContext } from "polyhost/hosting/publish";
import type { AzureEnvironmentResource } from "./environment.js";

export interface AzureTarget {
  subscription: string;
  location: string;
  resourceGroup: string;
}

/** Runs `az` and returns its parsed JSON output, which is not logged. */
export async function az(context: ToolContext, args: string[]): Promise<unknown> {
  const lines = await runTool(context, "az", [...args, "--output=json", "--only-show-errors"], { isQuiet: true });
  try {
    return lines.length === 0 ? undefined : JSON.parse(lines.join("\n"));
  } catch {
    throw new OperationError(`'az ${args.filter((arg) => !arg.startsWith("-")).join(" ")}' did not answer in JSON.`);
  }
}

export async function azText(context: ToolContext, args: string[]): Promise<string> {
  const answer = await az(context, args);
  if (typeof answer === "string") return answer;
  throw new OperationError(`'az ${args.filter((arg) => !arg.startsWith("-")).join(" ")}' did not answer with a text.`);
}

/** Asking for a token, unlike `az account show`, also finds a sign-in that has expired. */
export async function signedInSubscription(context: ToolContext, wanted: string | undefined): Promise<string> {
  const which = wanted ? [`--subscription=${wanted}`] : [];
  return azText(context, ["account", "get-access-token", ...which, "--query=subscription"]).catch((error: Error) => {
    throw new OperationError(`Azure needs the Azure CLI, signed in with 'az login'. ${error.message}`, {
      cause: error,
    });
  });
}

const lookupOf = appState((): { target?: Promise<AzureTarget> } => ({}));

/** Finds where the app is deployed, once. Fails if there is no `az`, no sign-in or no location. */
export function azureTargetOf(context: ToolContext, environment: AzureEnvironmentResource): Promise<AzureTarget> {
  return (lookupOf(environment.builder).target ??= findTarget(context, environment));
}

async function findTarget(context: ToolContext, environment: AzureEnvironmentResource): Promise<AzureTarget> {
  const subscription = await signedInSubscription(
    context,
    environment.builder.configuration.get("Azure:SubscriptionId"),
  );
  const location = await environment.location.read();
  if (!/^[A-Za-z][A-Za-z\d ]*$/.test(location))
    throw new UsageError(`'${location}' is not a location, such as westeurope.`);
  return { subscription, location, resourceGroup: await environment.resourceGroupName() };
}
