// For integrations: asking a service, in its own protocol, whether it is up.

import { addCheck } from "../../core/health.js";
import type { ResourceWithEndpoints } from "../../core/resource.js";
import { HealthStatus } from "../../core/status.js";
import { getEndpoint } from "../endpoints/endpoints.js";

const MAX_ANSWER_LENGTH = 64 * 1024;

/** All are bytes, a character for each, as in Node's `latin1`. */
export interface Exchange {
  /** Leave it out for a service that speaks first. */
  greeting?(this: void, signal: AbortSignal): string | Promise<string>;
  answer: RegExp;
  /** Short of `answer`, what shows that it will not come, from a service that keeps the connection open. */
  refusal?: RegExp;
}

/** Counts the resource as healthy only while it gives the expected answer to a greeting on one of its endpoints. */
export function withProtocolHealthCheck<T extends ResourceWithEndpoints>(
  resource: T,
  endpointName: string,
  { greeting, answer, refusal }: Exchange,
): T {
  return addCheck(resource, {
    key: `${resource.name}_${endpointName}_protocol_check`,
    // Where it is deployed, no proxy accepts a connection in its place.
    probe: { kind: "tcp", endpointName },
    async check(signal, replica) {
      const { dialLoopback } = await import("../../../platform/loopback.js");
      const sent = (await greeting?.(signal)) ?? "";
      const socket = await dialLoopback(getEndpoint(resource, endpointName).allocation?.replicaPorts[replica] ?? 0);
      signal.addEventListener("abort", () => socket.destroy());
      socket.setEncoding("latin1").write(sent, "latin1");
      let received = "";
      for await (const text of socket as AsyncIterable<string>) {
        received += text;
        if (answer.test(received)) return { status: HealthStatus.Healthy };
        if (refusal?.test(received) || received.length > MAX_ANSWER_LENGTH) break;
      }
      return { status: HealthStatus.Unhealthy, description: "It does not answer as it should." };
    },
  });
}
