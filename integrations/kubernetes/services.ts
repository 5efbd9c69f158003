// The Services through which a workload is reached.

import { UsageError } from "polyhost/ats";
import type { PublishedPort, PublishedWorkload } from "polyhost/hosting/publish";
import { labelsOf, type Chart } from "./chart.js";
import { choiceOf, type KubernetesEnvironmentResource } from "./environment.js";
import { objectName, serviceName } from "./names.js";

export function serviceTypeOf(environment: KubernetesEnvironmentResource): string {
  return choiceOf(environment, "defaultServiceType", ["ClusterIP", "NodePort", "LoadBalancer"]);
}

/** Only external endpoints are opened to the outside. Beside internal ones, they need a Service of their own. */
export function addServices(chart: Chart, { resource, name, ports }: PublishedWorkload): void {
  const add = (file: string, service: string, type: string, served: PublishedPort[]) => {
    const spec = { type, selector: labelsOf(resource), ports: servicePortsOf(served) };
    chart.add(resource, file, { apiVersion: "v1", kind: "Service", metadata: { name: service }, spec });
  };
  if (ports.length === 0) return;
  const type = serviceTypeOf(chart.environment);
  const external = type === "ClusterIP" ? [] : ports.filter(({ isExternal }) => isExternal);
  const areAllExternal = external.length === ports.length;
  add("service", serviceName(name), areAllExternal ? type : "ClusterIP", ports);
  if (external.length > 0 && !areAllExternal) add("external-service", objectName(name, "-external"), type, external);
}

function servicePortsOf(ports: PublishedPort[]): object[] {
  const byNumber = new Map<string, PublishedPort>();
  for (const port of ports) {
    const number = `${port.port ?? port.targetPort}/${port.protocol}`;
    const earlier = byNumber.get(number) ?? port;
    if (earlier.targetPort !== port.targetPort) {
      throw new UsageError(`Its endpoints '${earlier.name}' and '${port.name}' would both have the port ${number}.`);
    }
    byNumber.set(number, earlier);
  }
  return [...byNumber.values()].map(({ name, protocol, port, targetPort }) => ({
    name: objectName(name),
    protocol: protocol.toUpperCase(),
    port: port ?? targetPort,
    targetPort,
  }));
}

export function containerPortsOf({ ports }: PublishedWorkload): object[] {
  const distinct = new Map(ports.map((port) => [`${port.targetPort}/${port.protocol}`, port]));
  return [...distinct.values()].map(({ name, protocol, targetPort }) => ({
    name: objectName(name, "", 15),
    protocol: protocol.toUpperCase(),
    containerPort: targetPort,
  }));
}
