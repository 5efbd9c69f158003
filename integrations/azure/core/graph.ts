// Which Azure resources an app has, and which takes outputs from which.

import { UsageError } from "polyhost/ats";
import type { DistributedApplicationBuilder } from "polyhost/hosting";
import { isPublished, type Placeholder } from "polyhost/hosting/publish";
import { valuesOf } from "./module.js";
import { AzureBicepResource } from "./resource.js";

export type Graph = Map<AzureBicepResource, Set<AzureBicepResource>>;

/** Builds the dependency graph. Fails on a cycle, and on an output that no template declares. */
export async function graphOf(builder: DistributedApplicationBuilder): Promise<Graph> {
  const isWanted = (resource: AzureBicepResource) =>
    builder.executionContext.isRunMode ? !resource.parent : isPublished(resource) && !resource.isOnlyConnectionString;
  const resources = builder.resources.filter((one) => one instanceof AzureBicepResource).filter(isWanted);
  const graph: Graph = new Map();
  for (const resource of resources) {
    const parts = valuesOf(await resource.module()).flat();
    graph.set(resource, new Set(parts.flatMap((part) => (typeof part === "string" ? [] : sourcesOf(part)))));
  }
  for (const [resource, sources] of graph) {
    await checkOutputs(resource);
    const absent = [...sources].find((source) => !graph.has(source) && !source.provisionNow);
    if (absent)
      throw new UsageError(`'${resource.name}' needs an output of '${absent.name}', which is not provisioned.`);
  }
  checkNoCycle(graph);
  return graph;
}

function sourcesOf({ output, inputs = [] }: Placeholder): AzureBicepResource[] {
  return output?.resource instanceof AzureBicepResource ? [output.resource] : inputs.flatMap(sourcesOf);
}

async function checkOutputs(resource: AzureBicepResource): Promise<void> {
  const { outputs } = await resource.module();
  const unknown = [...resource.usedOutputs].find((name) => !outputs.has(name));
  if (unknown === undefined) return;
  throw new UsageError(
    `'${resource.name}' has no output named '${unknown}' (it has ${[...outputs.keys()].join(", ") || "none"}).`,
  );
}

function checkNoCycle(graph: Graph): void {
  const cleared = new Set<AzureBicepResource>();
  const visit = (resource: AzureBicepResource, path: AzureBicepResource[]) => {
    if (path.includes(resource)) {
      const names = [...path.slice(path.indexOf(resource)), resource].map(({ name }) => name);
      throw new UsageError(`These Azure resources each need the next one's outputs: ${names.join(" -> ")}.`);
    }
    if (cleared.has(resource)) return;
    for (const source of graph.get(resource) ?? []) visit(source, [...path, resource]);
    cleared.add(resource);
  };
  for (const resource of graph.keys()) visit(resource, []);
}
