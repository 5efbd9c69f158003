// All that one start of a process or a container is given.

import { EndpointProperty, localAddress } from "../../core/endpoint.js";
import type { Resource } from "../../core/resource.js";
import { resourceState } from "../../core/slots.js";
import type { Resolved, Resolver } from "../../core/values.js";
import type { Workload } from "../../core/workload.js";
import { changesTrust, servesCertificate } from "../../features/certificates/settings.js";
import type { ContainerFile } from "../../features/containers/files.js";
import { evaluateArguments, gatherArguments } from "../../features/environment/arguments.js";
import { evaluateEnvironment, gatherEnvironment } from "../../features/environment/variables.js";

export interface Inputs {
  variables: Map<string, Resolved>;
  args: Resolved[];
  /** A container's certificates. */
  certificates: ContainerFile[];
}

/** What each replica was last given. */
export const latestInputsOf = resourceState(() => new Map<number, Inputs>());

export async function resolveInputs(resource: Workload, replica: number, resolver: Resolver): Promise<Inputs> {
  const variables = await gatherEnvironment(resource);
  const args = await gatherArguments(resource);
  let certificates: ContainerFile[] = [];
  if (servesCertificate(resource) || changesTrust(resource)) {
    const { provideCertificates } = await import("../certificates/provide.js");
    certificates = await provideCertificates(resource, variables, args);
  }
  const inputs = {
    variables: await evaluateEnvironment(variables, resolver),
    args: await evaluateArguments(resource, args, resolver),
    certificates,
  };
  latestInputsOf(resource).set(replica, inputs);
  return inputs;
}

/** Resolves values for a process on this machine. Each replica of `consumer` has target ports of its own. */
export function hostResolver(consumer?: Resource, replica = 0): Resolver {
  return {
    parameter: (parameter) => parameter.read(),
    endpoint(reference, property) {
      const isOwnPort = reference.resource === consumer && property === EndpointProperty.TargetPort;
      const ownPort = isOwnPort ? reference.allocation?.replicaPorts[replica] : undefined;
      return ownPort === undefined ? localAddress(reference, property) : String(ownPort);
    },
  };
}
