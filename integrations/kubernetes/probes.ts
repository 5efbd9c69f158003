// A workload's health checks as the probes of its container.

import { ProbeType, warnAbout } from "polyhost/hosting";
import type { PublishedProbe, PublishedWorkload } from "polyhost/hosting/publish";
import { unexpanded } from "./variables.js";

type Warn = (message: string) => void;

/** A container has one probe of each type. A check without a type is for readiness. */
export function probesOf({ resource, probes }: PublishedWorkload): Record<string, object> {
  const warn: Warn = (message) => warnAbout(resource, message);
  const fields: Record<string, object> = {};
  for (const probe of [...probes.filter(({ type }) => type), ...probes.filter(({ type }) => !type)]) {
    const type = probe.type ?? ProbeType.Readiness;
    const action = actionOf(probe, warn);
    if (!action) continue;
    if (fields[`${type}Probe`])
      warn(`Kubernetes takes one ${type} probe, so its check of ${shown(probe)} is left out.`);
    else fields[`${type}Probe`] = { ...action, ...timingOf(probe, type, warn) };
  }
  return fields;
}

function shown(probe: PublishedProbe): string {
  if (probe.kind === "command") return `'${probe.command[0]}'`;
  return probe.kind === "http" ? probe.path : `the port ${probe.port.targetPort}`;
}

function actionOf(probe: PublishedProbe, warn: Warn): object | undefined {
  if (probe.kind === "tcp") return { tcpSocket: { port: probe.port.targetPort } };
  if (probe.kind === "http" && probe.statusCode >= 200 && probe.statusCode < 400) {
    const { path, port } = probe;
    return { httpGet: { path, port: port.targetPort, scheme: port.scheme === "https" ? "HTTPS" : "HTTP" } };
  }
  if (probe.command) return { exec: { command: probe.command.map(unexpanded) } };
  warn(`Kubernetes takes only a status from 200 to 399 for healthy, so its check of ${shown(probe)} is left out.`);
  return undefined;
}

function timingOf({ timing }: PublishedProbe, type: ProbeType, warn: Warn): object {
  const { initialDelay = 0, period = 5000, timeout = 10_000, failureThreshold = 3, successThreshold = 1 } = timing;
  const isReadiness = type === ProbeType.Readiness;
  if (!isReadiness && successThreshold > 1) warn(`Kubernetes passes a ${type} probe at its first success.`);
  return {
    initialDelaySeconds: Math.ceil(initialDelay / 1000),
    periodSeconds: Math.ceil(period / 1000),
    timeoutSeconds: Math.ceil(timeout / 1000),
    failureThreshold,
    successThreshold: isReadiness ? successThreshold : 1,
  };
}
