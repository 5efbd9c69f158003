// What a health check is. `features/health/` has the capabilities that add one.

import { ArgumentError, type Int } from "../../protocol/ats.js";
import { edit, type Resource } from "./resource.js";
import { resourceState } from "./slots.js";
import { HealthStatus } from "./status.js";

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
  /** How a deployment runs this check. A check without a probe is not published. */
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

export function addCheck<T extends Resource>(resource: T, check: HealthCheck): T {
  if (resource.healthChecks.some(({ key }) => key === check.key)) {
    throw new ArgumentError("key", `There is already the health check '${check.key}'.`);
  }
  return edit(resource, () => resource.healthChecks.push(check));
}

/** Checks that the run itself adds, such as that of a tunnel to a remote container. */
export const runChecksOf = resourceState((): HealthCheck[] => []);

export function healthChecksOf(resource: Resource): HealthCheck[] {
  return [...resource.healthChecks, ...runChecksOf(resource)];
}
