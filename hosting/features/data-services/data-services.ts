// For integrations: what databases, caches and brokers have in common.

import type { Int } from "../../../protocol/ats.js";
import type { DistributedApplicationBuilder } from "../../core/builder.js";
import { onResourceReady } from "../../core/events.js";
import { ReferenceExpression } from "../../core/expression.js";
import { addCheck } from "../../core/health.js";
import { editApp, type Resource, type ResourceWithEndpoints } from "../../core/resource.js";
import { HealthStatus } from "../../core/status.js";
import { termOf, type ExpressionValue, type Term } from "../../core/values.js";
import { checkPort, getEndpoint } from "../endpoints/endpoints.js";

/** A function is asked each time that the value is used, and so can give what the apphost has yet to choose. */
export type Slot = string | ExpressionValue | (() => string | ExpressionValue);

function slotTerm(slot: Slot): Term {
  return typeof slot === "function" ? { kind: "late", term: () => termOf(slot()) } : termOf(slot);
}

/** A tag for text with values in it, as in ``expression`redis://${host}:${port}` ``. */
export function expression(texts: TemplateStringsArray, ...slots: Slot[]): ReferenceExpression {
  const terms = texts.flatMap((text, index) => [termOf(text), slotTerm(slots[index] ?? "")]);
  return new ReferenceExpression({ kind: "join", terms });
}

/** The value as it has to stand in a connection string of the form `Key=value;Key=value`. */
export function connectionValue(slot: Slot): ReferenceExpression {
  const quote = (text: string) => (/[;"']|^\s|\s$/.test(text) ? `"${text.replaceAll('"', '""')}"` : text);
  return new ReferenceExpression({ kind: "escaped", term: slotTerm(slot), escape: quote });
}

/** What a resource's `connectionProperties` holds. */
export function propertiesOf(properties: Record<string, Slot>): Map<string, Term> {
  return new Map(Object.entries(properties).map(([name, slot]) => [name, slotTerm(slot)]));
}

/** Fixes the port that an endpoint has on this machine, or with `null` leaves it to be allotted. */
export function setHostPort<T extends ResourceWithEndpoints>(resource: T, endpointName: string, port: Int | null): T {
  const { endpoint } = getEndpoint(resource, endpointName);
  return editApp(resource, () => (endpoint.port = checkPort("port", port ?? undefined)));
}

/**
 * Adds a resource that lives in its parent, as a database does. It is healthy once the parent is ready.
 * @param create Runs then, after each start of the parent, and before anything that waits for the child.
 */
export function addChild<T extends Resource & { parent: Resource }>(child: T, create?: () => Promise<void>): T {
  const { builder, parent } = child;
  addCheck(builder.find(child.name) === child ? child : builder.add(child), {
    key: `${child.name}_parent_check`,
    check: async () => ({
      status: builder.live.board.readiness(parent) === true ? HealthStatus.Healthy : HealthStatus.Unhealthy,
    }),
  });
  return create ? onResourceReady(child, create) : child;
}

/** The app's resources of one class, as a companion that serves them all needs. */
export function resourcesOf<T extends Resource>(
  builder: DistributedApplicationBuilder,
  kind: abstract new (...args: never[]) => T,
): T[] {
  return builder.resources.filter((resource): resource is T => resource instanceof kind);
}

export interface Companion<C extends Resource> {
  kind: abstract new (...args: never[]) => C;
  /** Whether one that the app has already will do. By default any will, so the app has one at most. */
  fits?(this: void, existing: C): boolean;
  add(this: void): C;
  configure: ((companion: C) => Promise<void>) | undefined;
}

/** Adds a tool for looking into a service, unless the app has it. It is for development, so it is never published. */
export async function withCompanion<T extends Resource, C extends Resource>(
  service: T,
  { kind, fits = () => true, add, configure }: Companion<C>,
): Promise<T> {
  if (!service.builder.executionContext.isRunMode) return service;
  const companion = resourcesOf(service.builder, kind).find(fits) ?? add();
  await configure?.(companion);
  return service;
}
