// Application Gateway for Containers, which an add-on of the cluster makes from an object in the chart.

import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { ArgumentError, OperationError, UsageError } from "polyhost/ats";
import { withServiceDelegation, type AzureSubnetResource } from "polyhost/azure";
import { checkEditable, warnAbout, withPrivateFiles, type PipelineStepContext } from "polyhost/hosting";
import { addForPublishing } from "polyhost/hosting/publish";
import {
  checkIsPartOf,
  ClusterPart,
  HelmExpression,
  objectName,
  partsOf,
  type Chart,
  type KubernetesGatewayResource,
  type KubernetesIngressResource,
  type Router,
} from "polyhost/kubernetes";
import type { AzureKubernetesEnvironmentResource } from "./environment.js";

const SERVICE = "Microsoft.ServiceNetworking/trafficControllers";
const API_VERSION = "alb.networking.azure.io/v1";
const KIND = "ApplicationLoadBalancer";
/** A /24. */
const LEAST_ADDRESSES = 256;
const WAIT_MINUTES = 10;

/**
 * An Application Gateway for Containers, which serves gateways and ingresses.
 * @ats
 * @atsId Aspire.Hosting.Azure.Kubernetes.AzureKubernetesLoadBalancerResource
 */
export class AzureKubernetesLoadBalancerResource extends ClusterPart {
  readonly objectName = objectName(`alb-${this.name}`);

  constructor(
    environment: AzureKubernetesEnvironmentResource,
    name: string,
    readonly subnet: AzureSubnetResource,
  ) {
    super(environment, name);
  }
}

/** Checks the subnet again, since the apphost may have changed it after adding the load balancer. */
export function checkLoadBalancer(balancer: AzureKubernetesLoadBalancerResource, nodes?: AzureSubnetResource): void {
  const { name, subnet } = balancer;
  if (subnet.delegation?.serviceName !== SERVICE)
    throw new UsageError(
      `'${name}' needs the subnet '${subnet.name}', which is for ${subnet.delegation?.serviceName}.`,
    );
  if (subnet.network !== nodes?.network)
    warnAbout(balancer, `The nodes are not in '${subnet.network.name}', so it may not reach them. Call withSubnet.`);
}

export function addLoadBalancerObjects(chart: Chart): void {
  for (const balancer of partsOf(chart.environment, AzureKubernetesLoadBalancerResource)) {
    const subnetId = chart.values.expressionOf(balancer, "parameters", chart.description.lower(balancer.subnet.id));
    chart.add(balancer, "loadbalancer", {
      apiVersion: API_VERSION,
      kind: KIND,
      metadata: { name: balancer.objectName },
      spec: { associations: [subnetId] },
    });
  }
}

/** The add-on brings its kinds of object some time after the cluster is there. A chart can ask, without `kubectl`. */
export function waitForAddOn(
  context: PipelineStepContext,
  environment: AzureKubernetesEnvironmentResource,
): Promise<void> {
  return withPrivateFiles(async (write) => {
    const chart = join(dirname(write("")), "probe");
    mkdirSync(join(chart, "templates"), { recursive: true });
    writeFileSync(join(chart, "Chart.yaml"), "apiVersion: v2\nname: probe\nversion: 1.0.0\n");
    const question = `isReady: {{ .Capabilities.APIVersions.Has "${API_VERSION}/${KIND}" }}`;
    writeFileSync(join(chart, "templates/NOTES.txt"), question);
    const ask = () => environment.runHelm(context, ["install", "polyhost-probe", chart, "--dry-run=server"], true);
    const deadline = Date.now() + WAIT_MINUTES * 60_000;
    for (let pause = 500; !(await ask()).includes("isReady: true"); pause = Math.min(pause * 2, 10_000)) {
      if (Date.now() > deadline)
        throw new OperationError(
          `After ${WAIT_MINUTES} minutes, the cluster of '${environment.name}' has no ${KIND} add-on.`,
        );
      if (pause === 500) context.logger.write("The cluster does not have the add-on yet.");
      await setTimeout(pause, undefined, { signal: context.cancellationToken });
    }
  });
}

/**
 * Adds an Application Gateway for Containers. The subscription needs the previews that the manual names.
 * @param subnet At least a /24, which is handed over to the load balancer.
 * @ats @atsTarget builder
 */
export function addLoadBalancer(
  resource: AzureKubernetesEnvironmentResource,
  name: string,
  subnet: AzureSubnetResource,
): AzureKubernetesLoadBalancerResource {
  const { range, delegation } = subnet;
  if (range && range.last - range.first + 1 < LEAST_ADDRESSES)
    throw new ArgumentError("subnet", `'${name}' needs at least a /24, and '${subnet.name}' is ${range.text}.`);
  if (delegation && delegation.serviceName !== SERVICE)
    throw new ArgumentError("subnet", `'${name}' needs '${subnet.name}', which is for ${delegation.serviceName}.`);
  const balancer = addForPublishing(new AzureKubernetesLoadBalancerResource(resource, name, subnet));
  if (!delegation) withServiceDelegation(subnet, SERVICE);
  resource.cluster.hasLoadBalancer = true;
  return balancer;
}

function serve<T extends Router>(router: T, balancer: AzureKubernetesLoadBalancerResource): T {
  checkEditable(router);
  checkIsPartOf(router.environment, balancer);
  router.className ??= "azure-alb-external";
  router.annotations.set("alb.networking.azure.io/alb-namespace", new HelmExpression(".Release.Namespace"));
  return router.annotate("alb.networking.azure.io/alb-name", balancer.objectName);
}

/**
 * Has the load balancer serve the gateway.
 * @ats @atsTarget builder
 */
export function withLoadBalancer(
  resource: KubernetesGatewayResource,
  loadBalancer: AzureKubernetesLoadBalancerResource,
): KubernetesGatewayResource {
  return serve(resource, loadBalancer);
}

/**
 * Has the load balancer serve the ingress.
 * @ats @atsTarget builder
 * @atsName withLoadBalancer
 */
export function withLoadBalancerOnIngress(
  resource: KubernetesIngressResource,
  loadBalancer: AzureKubernetesLoadBalancerResource,
): KubernetesIngressResource {
  return serve(resource, loadBalancer);
}
