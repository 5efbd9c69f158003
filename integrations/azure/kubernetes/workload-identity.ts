// Lets a workload's pods sign in to Azure: a ServiceAccount in the chart, which its identity is made to trust.

import { UsageError } from "polyhost/ats";
import {
  AzureProvisioningResource,
  identifierOf,
  identityOf,
  interpolate,
  type AzureResourceInfrastructure,
  type AzureUserAssignedIdentityResource,
  type BicepCode,
} from "polyhost/azure";
import type { Resource } from "polyhost/hosting";
import { deployedEnvironmentOf } from "polyhost/hosting/publish";
import { objectName, type Chart, type PodAccount } from "polyhost/kubernetes";
import type { AzureKubernetesEnvironmentResource } from "./environment.js";

const MAX_CREDENTIALS = 20;

function accountNameOf({ name }: Resource): string {
  return objectName(name, "-sa");
}

export function addServiceAccount(chart: Chart, resource: Resource): PodAccount | undefined {
  const identity = identityOf(resource);
  if (!identity) return undefined;
  const name = accountNameOf(resource);
  const clientId = chart.description
    .lower(identity.output("clientId"))
    .map((part) => (typeof part === "string" ? part : { ...part, name: "identityClientId" }));
  const labels = new Map([["azure.workload.identity/use", "true"]]);
  const annotations = new Map([
    ["azure.workload.identity/client-id", chart.values.expressionOf(resource, "parameters", clientId)],
  ]);
  const account = { apiVersion: "v1", kind: "ServiceAccount", metadata: { name, labels, annotations } };
  return { name, template: chart.add(resource, "serviceaccount", account), podLabels: labels };
}

/** Adds a module for each identity that the environment's workloads have. */
export function addFederatedCredentials(environment: AzureKubernetesEnvironmentResource): void {
  const { builder } = environment;
  const workloads = builder.resources.filter((resource) => deployedEnvironmentOf(resource) === environment);
  for (const identity of new Set(workloads.flatMap((workload) => identityOf(workload) ?? []))) {
    const users = workloads.filter((workload) => identityOf(workload) === identity);
    builder.add(new FederatedCredentials(environment, identity, users));
  }
}

class FederatedCredentials extends AzureProvisioningResource {
  readonly type = "Microsoft.ManagedIdentity/userAssignedIdentities/federatedIdentityCredentials@2024-11-30";

  constructor(
    private readonly environment: AzureKubernetesEnvironmentResource,
    private readonly identity: AzureUserAssignedIdentityResource,
    private readonly workloads: Resource[],
  ) {
    super(environment.builder, objectName(`${identity.name}-trusts-${environment.name}`));
    // Federated credentials have to be deployed in their identity's scope.
    this.existing = identity.existing;
  }

  protected describe(infrastructure: AzureResourceInfrastructure): void {
    const { environment, identity, workloads } = this;
    if (workloads.length > MAX_CREDENTIALS)
      throw new UsageError(
        `${workloads.length} workloads share '${identity.name}', and Azure allows ${MAX_CREDENTIALS}.`,
      );
    const parent = infrastructure.refer(identity);
    const issuer = infrastructure.value(environment.cluster.output("oidcIssuerUrl"));
    const setting = environment.helm.settings.namespace ?? "default";
    const namespace = infrastructure.value(typeof setting === "string" ? setting : setting.parameter);
    let previous: BicepCode | undefined;
    for (const workload of workloads) {
      const subject = interpolate("system:serviceaccount:", namespace, `:${accountNameOf(workload)}`);
      previous = infrastructure.resource(identifierOf(`${workload.name}-fedcred`), this.type, {
        parent,
        name: `${workload.name}-fedcred`,
        properties: { issuer, subject, audiences: ["api://AzureADTokenExchange"] },
        // Azure refuses two changes to one identity at a time.
        dependsOn: previous && [previous],
      });
    }
  }
}
