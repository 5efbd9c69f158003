// Deploys modules, each by itself, so that one can take what another gives.

import { UsageError } from "polyhost/ats";
import { withPrivateFiles } from "polyhost/hosting";
import { resolveValue, type ToolContext } from "polyhost/hosting/publish";
import { az, type AzureTarget } from "./az.js";
import type { Argument, BicepModule } from "./module.js";

/** The longest name of a deployment. */
const MAX_NAME_LENGTH = 64;

export async function groupExists(
  context: ToolContext,
  { subscription, resourceGroup }: Omit<AzureTarget, "location">,
): Promise<boolean> {
  return (await az(context, ["group", "exists", `--name=${resourceGroup}`, `--subscription=${subscription}`])) === true;
}

export async function createGroup(
  context: ToolContext,
  { subscription, resourceGroup, location }: AzureTarget,
): Promise<void> {
  await az(context, [
    "group",
    "create",
    `--name=${resourceGroup}`,
    `--location=${location}`,
    `--subscription=${subscription}`,
  ]);
}

/** Deploys a module and returns its outputs. The parameters go in a private file, since some are secret. */
export async function deployModule(
  context: ToolContext,
  target: AzureTarget,
  module: BicepModule,
): Promise<Map<string, string>> {
  const parameters: Record<string, { value: unknown }> = module.parameters.has("location")
    ? { location: { value: target.location } }
    : {};
  for (const [name, argument] of module.arguments)
    parameters[name] = { value: await typedValue(module, name, argument) };
  const command = await commandFor(target, module);
  const outputs = await withPrivateFiles((write) =>
    az(context, [
      ...command,
      `--name=${module.name.slice(0, MAX_NAME_LENGTH)}`,
      `--template-file=${module.file ?? write(module.text, ".bicep")}`,
      `--parameters=@${write(JSON.stringify({ parameters }), ".json")}`,
      "--query=properties.outputs",
    ]),
  );
  return outputsIn(outputs, module);
}

async function commandFor(target: AzureTarget, { scope, targetScope }: BicepModule): Promise<string[]> {
  const subscription = `--subscription=${scope.subscription ? await resolveValue(scope.subscription) : target.subscription}`;
  if (targetScope === "tenant") return ["deployment", "tenant", "create", `--location=${target.location}`];
  if (targetScope === "subscription")
    return ["deployment", "sub", "create", subscription, `--location=${target.location}`];
  const group = scope.resourceGroup ? await resolveValue(scope.resourceGroup) : target.resourceGroup;
  return ["deployment", "group", "create", subscription, `--resource-group=${group}`];
}

async function typedValue(module: BicepModule, name: string, argument: Argument): Promise<unknown> {
  if ("list" in argument) return argument.list;
  const text = await resolveValue(argument.value);
  const type = module.parameters.get(name)?.type ?? "string";
  if (!["int", "bool", "array", "object"].includes(type)) return text;
  try {
    return JSON.parse(type === "bool" ? text.toLowerCase() : text);
  } catch {
    throw new UsageError(`The parameter '${name}' of '${module.name}' has to be of the type ${type}.`);
  }
}

/** Resource Manager changes the case of outputs' names. */
function outputsIn(answer: unknown, { outputs }: BicepModule): Map<string, string> {
  const given = Object.entries((answer ?? {}) as Record<string, { value?: unknown } | null>);
  const values = new Map(given.map(([name, output]) => [name.toLowerCase(), output?.value]));
  const textOf = (value: unknown) => (typeof value === "string" ? value : JSON.stringify(value));
  const present = [...outputs.keys()].filter((name) => values.get(name.toLowerCase()) !== undefined);
  return new Map(present.map((name) => [name, textOf(values.get(name.toLowerCase()))]));
}
