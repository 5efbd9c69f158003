import type { Socket } from "node:net";
import { ArgumentError, UsageError, type Int } from "../../../protocol/ats.js";
import type { DistributedApplicationBuilder } from "../../core/builder.js";
import { httpEndpointOf } from "../../core/endpoint.js";
import { addCheck, ProbeType, type HealthCheck, type HealthCheckResult, type HealthTiming } from "../../core/health.js";
import { checkNotEmpty } from "../../core/names.js";
import { edit, type Resource, type ResourceWithEndpoints } from "../../core/resource.js";
import { appSetting } from "../../core/slots.js";
import { HealthStatus } from "../../core/status.js";
import type { ContainerResource } from "../containers/container.js";
import { runInContainer } from "../containers/engine.js";
import { getEndpoint } from "../endpoints/endpoints.js";

const namedChecksOf = appSetting(() => new Map<string, () => Promise<HealthCheckResult>>());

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
  const checks = namedChecksOf(builder);
  if (checks.has(name)) throw new ArgumentError("name", `There is already a health check named '${name}'.`);
  checks.set(name, check);
}

/**
 * Counts the resource as healthy only while a check passes.
 * @param key The name that the check was given in `addHealthCheck`, before or after this call.
 * @ats @atsTarget builder
 */
export function withHealthCheck<T extends Resource>(resource: T, key: string): T {
  function find(): () => Promise<HealthCheckResult> {
    const check = namedChecksOf(resource.builder).get(key);
    if (!check) throw new UsageError(`There is no health check named '${key}'. Define it with addHealthCheck.`);
    return check;
  }
  addCheck(resource, { key, check: async () => find()() });
  // Otherwise a misspelt key would only show as a resource that never becomes healthy.
  resource.builder.eventing.subscribe("beforeStarted", resource, async () => void find());
  return resource;
}

export function checkStatusCode(statusCode: Int): void {
  if (statusCode >= 100 && statusCode <= 599) return;
  throw new ArgumentError("statusCode", `${statusCode} is not an HTTP status.`);
}

export function judgeStatus(path: string, status: number, expected: number): HealthCheckResult {
  if (status === expected) return { status: HealthStatus.Healthy };
  return { status: HealthStatus.Unhealthy, description: `GET ${path} gave ${status}, not ${expected}` };
}

/** The check bypasses the proxy, which would answer for whichever replica it chose. */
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
      const port = reference.allocation?.replicaPorts[replica] ?? reference.port;
      const { status } = await sendRequest(reference, port, { method: "GET", path }, signal);
      return judgeStatus(path, status, statusCode);
    },
  };
}

/**
 * Counts the resource as healthy only while a GET request gives the expected status.
 * @param endpointName By default, the HTTPS endpoint, or else the HTTP one.
 * @ats @atsTarget builder
 */
export function withHttpHealthCheck<T extends ResourceWithEndpoints>(
  resource: T,
  path = "/",
  statusCode: Int = 200,
  endpointName?: string,
): T {
  checkStatusCode(statusCode);
  return addCheck(resource, httpCheck(resource, path, statusCode, endpointName));
}

/**
 * Like `withHttpHealthCheck`, with timing of your choice. It replaces an earlier probe of the same type.
 * @param failureThreshold How many failures in a row make a healthy resource unhealthy.
 * @param successThreshold How many successes in a row make it healthy.
 * @param endpointName By default, the HTTPS endpoint, or else the HTTP one.
 * @ats @atsTarget builder
 */
export function withHttpProbe<T extends ResourceWithEndpoints>(
  resource: T,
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
    ...httpCheck(resource, path, 200, endpointName, probeType),
    key: `${resource.name}_${probeType}_probe`,
    timing,
  };
  return edit(resource, () => {
    const others = resource.healthChecks.filter(({ key }) => key !== probe.key);
    resource.healthChecks.splice(0, Infinity, ...others, probe);
  });
}

/**
 * Counts the container as healthy only while a program in it succeeds.
 * @param explain Gives a better description of a failure than the program's complaint, if it has one.
 */
export function withCommandHealthCheck<T extends ContainerResource>(
  container: T,
  command: string[],
  explain?: (complaint: string) => string | undefined,
): T {
  return addCheck(container, {
    key: `${container.name}_${command.join(" ")}_check`,
    probe: { kind: "command", command },
    async check(_signal, replica) {
      try {
        await runInContainer(container, command, { replica });
        return { status: HealthStatus.Healthy };
      } catch (error) {
        const { message } = error as Error;
        return { status: HealthStatus.Unhealthy, description: explain?.(message) ?? message };
      }
    },
  });
}

const MAX_ANSWER_LENGTH = 64 * 1024;

/** What to send to a service, and what to expect back. Text holds one byte in each character, as in Node's `latin1`. */
export interface Exchange {
  /** Leave it out for a service that speaks first. */
  greeting?(this: void, signal: AbortSignal): string | Promise<string>;
  answer: RegExp;
  /** Matches a wrong answer, so that the check does not wait on a service that keeps the connection open. */
  refusal?: RegExp;
  /** For a login of several steps: given the answer, what to send and expect next on the same connection. */
  next?(this: void, answer: string): Exchange;
}

/** Gives nothing if every answer is as expected, and otherwise what came in place of one. */
async function findWrongAnswer(socket: Socket, first: Exchange, signal: AbortSignal): Promise<string | undefined> {
  let exchange = first;
  let received = "";
  for await (const text of socket as AsyncIterable<string>) {
    received += text;
    if (exchange.answer.test(received)) {
      if (!exchange.next) return undefined;
      exchange = exchange.next(received);
      received = "";
      socket.write((await exchange.greeting?.(signal)) ?? "", "latin1");
    } else if (exchange.refusal?.test(received) || received.length > MAX_ANSWER_LENGTH) break;
  }
  return received;
}

/**
 * Counts the resource as healthy only while it gives the expected answer to a greeting on one of its endpoints.
 * @param explain Describes a wrong answer, if it knows the cause.
 */
export function withProtocolHealthCheck<T extends ResourceWithEndpoints>(
  resource: T,
  endpointName: string,
  exchange: Exchange,
  explain?: (answer: string) => string | undefined,
): T {
  return addCheck(resource, {
    key: `${resource.name}_${endpointName}_protocol_check`,
    // A deployment has no proxy that accepts connections before the service does, so connecting is enough there.
    probe: { kind: "tcp", endpointName },
    async check(signal, replica) {
      const { dialLoopback } = await import("../../../platform/loopback.js");
      const greeting = (await exchange.greeting?.(signal)) ?? "";
      const socket = await dialLoopback(getEndpoint(resource, endpointName).allocation?.replicaPorts[replica] ?? 0);
      signal.addEventListener("abort", () => socket.destroy());
      socket.setEncoding("latin1").write(greeting, "latin1");
      const wrong = await findWrongAnswer(socket, exchange, signal);
      if (wrong === undefined) return { status: HealthStatus.Healthy };
      return { status: HealthStatus.Unhealthy, description: explain?.(wrong) ?? "It does not answer as it should." };
    },
  });
}
