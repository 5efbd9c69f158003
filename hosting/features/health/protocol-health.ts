// For integrations: a health check that talks to a service in its own protocol.

import type { Socket } from "node:net";
import { addCheck } from "../../core/health.js";
import type { ResourceWithEndpoints } from "../../core/resource.js";
import { HealthStatus } from "../../core/status.js";
import { getEndpoint } from "../endpoints/endpoints.js";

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
