import { ArgumentError, type Int } from "../../../protocol/ats.js";
import type { DistributedApplicationBuilder } from "../../core/builder.js";
import { httpEndpointOf } from "../../core/endpoint.js";
import { checkNotEmpty } from "../../core/names.js";
import { edit, type Resource, type ResourceWithEndpoints } from "../../core/resource.js";
import { HealthStatus } from "../../core/status.js";

/**
 * What a health check found.
 * @atsId Aspire.Hosting.Ats.HealthCheckResult
 */
export interface HealthCheckResult {
  status: HealthStatus;
  /** Shown while the resource is not healthy. */
  description?: string | null;
  /** Shown with the description. */
  data?: Record<string, string> | null;
}

/** In milliseconds. What is left out is as for any other check. */
export interface HealthTiming {
  initialDelay?: number;
  period?: number;
  timeout?: number;
  /** How many results in a row it takes to change the verdict. */
  failureThreshold?: number;
  successThreshold?: number;
  /** Once it has passed, it is not run again until the next start. */
  isOnce?: boolean;
}

export interface HealthCheck {
  key: string;
  check(signal: AbortSignal, replica: number): Promise<HealthCheckResult>;
  timing?: HealthTiming;
  /** How it is done where the app is deployed. Without this, it cannot be. */
  probe?:
    | { kind: "command"; command: string[] }
    | { kind: "http"; endpointName: string; path: string; statusCode: Int; type?: ProbeType }
    | { kind: "tcp"; endpointName: string };
}

/**
 * What a probe finds out.
 * @atsId Aspire.Hosting.ApplicationModel.ProbeType
 */
export enum ProbeType {
  /** Whether the resource has finished starting. It is not asked again once it has. */
  Startup = "startup",
  Readiness = "readiness",
  Liveness = "liveness",
}

const namedChecks = new WeakMap<DistributedApplicationBuilder, Map<string, () => Promise<HealthCheckResult>>>();

export function addCheck<T extends Resource>(resource: T, check: HealthCheck): T {
  if (resource.healthChecks.some(({ key }) => key === check.key)) {
    throw new ArgumentError("key", `There is already the health check '${check.key}'.`);
  }
  return edit(resource, () => resource.healthChecks.push(check));
}

/**
 * Defines a health check, which resources can use through `withHealthCheck`.
 * @ats
 */
export function addHealthCheck(
  builder: DistributedApplicationBuilder,
  name: string,
  check: () => Promise<HealthCheckResult>,
): void {
  checkNotEmpty("name", name);
  const checks = namedChecks.get(builder) ?? new Map<string, typeof check>();
  if (checks.has(name)) throw new ArgumentError("name", `There is already a health check named '${name}'.`);
  namedChecks.set(builder, checks.set(name, check));
}

/**
 * Counts the resource as healthy only while a check passes.
 * @param key The name that the check was given in `addHealthCheck`, before or after this call.
 * @ats
 */
export function withHealthCheck<T extends Resource>(builder: T, key: string): T {
  function find(): () => Promise<HealthCheckResult> {
    const check = namedChecks.get(builder.builder)?.get(key);
    if (!check) throw new Error(`There is no health check named '${key}'. Define it with addHealthCheck.`);
    return check;
  }
  addCheck(builder, { key, check: async () => find()() });
  // Otherwise a misspelt key would only show as a resource that never becomes healthy.
  builder.builder.eventing.subscribe("beforeStarted", builder, async () => void find());
  return builder;
}

export function checkStatusCode(statusCode: Int): void {
  if (statusCode >= 100 && statusCode <= 599) return;
  throw new ArgumentError("statusCode", `${statusCode} is not an HTTP status.`);
}

export function judgeStatus(path: string, status: number, expected: number): HealthCheckResult {
  if (status === expected) return { status: HealthStatus.Healthy };
  return { status: HealthStatus.Unhealthy, description: `GET ${path} gave ${status}, not ${expected}` };
}

/** It goes past the proxy, which would answer for whichever replica it chose. */
function httpCheck(
  resource: ResourceWithEndpoints,
  path: string,
  statusCode: Int,
  endpointName?: string,
  type?: ProbeType,
): HealthCheck {
  const reference = httpEndpointOf(resource, endpointName);
  return {
    key: `${resource.name}_${reference.endpointName}_${path}_${statusCode}_check`,
    probe: { kind: "http", endpointName: reference.endpointName, path, statusCode, type },
    async check(signal, replica) {
      const { sendRequest } = await import("../endpoints/http-client.js");
      const { endpoint } = reference;
      const port = endpoint.allocation?.replicaPorts[replica] ?? reference.port;
      const { status } = await sendRequest(endpoint, port, { method: "GET", path }, signal);
      return judgeStatus(path, status, statusCode);
    },
  };
}

/**
 * Counts the resource as healthy only while a GET request gives the expected status.
 * @param endpointName By default, the HTTPS endpoint, or else the HTTP one.
 * @ats
 */
export function withHttpHealthCheck<T extends ResourceWithEndpoints>(
  builder: T,
  path = "/",
  statusCode: Int = 200,
  endpointName?: string,
): T {
  checkStatusCode(statusCode);
  return addCheck(builder, httpCheck(builder, path, statusCode, endpointName));
}

/**
 * Like `withHttpHealthCheck`, with timing of your choice. It replaces an earlier probe of the same type.
 * @param failureThreshold How many failures in a row make a healthy resource unhealthy.
 * @param successThreshold How many successes in a row make it healthy.
 * @param endpointName By default, the HTTPS endpoint, or else the HTTP one.
 * @ats
 */
export function withHttpProbe<T extends ResourceWithEndpoints>(
  builder: T,
  probeType: ProbeType,
  path = "/",
  initialDelaySeconds?: Int,
  periodSeconds?: Int,
  timeoutSeconds?: Int,
  failureThreshold?: Int,
  successThreshold?: Int,
  endpointName?: string,
): T {
  const numbers = { initialDelaySeconds, periodSeconds, timeoutSeconds, failureThreshold, successThreshold };
  for (const [name, value = 1] of Object.entries(numbers)) {
    const least = name === "initialDelaySeconds" ? 0 : 1;
    if (value < least || value > 86_400) throw new ArgumentError(name, `'${name}' must be from ${least} to 86400.`);
  }
  const milliseconds = (seconds: Int | undefined) => seconds && seconds * 1000;
  const timing: HealthTiming = {
    initialDelay: milliseconds(initialDelaySeconds),
    period: milliseconds(periodSeconds),
    timeout: milliseconds(timeoutSeconds),
    failureThreshold,
    successThreshold,
    isOnce: probeType === ProbeType.Startup,
  };
  const probe = {
    ...httpCheck(builder, path, 200, endpointName, probeType),
    key: `${builder.name}_${probeType}_probe`,
    timing,
  };
  return edit(builder, () => {
    const others = builder.healthChecks.filter(({ key }) => key !== probe.key);
    builder.healthChecks.splice(0, Infinity, ...others, probe);
  });
}
