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

/** A part of an expression. A function is called at each use, so it sees what the apphost changes later. */
export type Slot = string | ExpressionValue | (() => string | ExpressionValue);

function slotTerm(slot: Slot): Term {
  return typeof slot === "function" ? { kind: "late", term: () => termOf(slot()) } : termOf(slot);
}

/** A tag for text with values in it, as in ``expression`redis://${host}:${port}` ``. */
export function expression(texts: TemplateStringsArray, ...slots: Slot[]): ReferenceExpression {
  const terms = texts.flatMap((text, index) => [termOf(text), slotTerm(slots[index] ?? "")]);
  return new ReferenceExpression({ kind: "join", terms });
}

/** Quotes a value, if needed, for a connection string of the form `Key=value;Key=value`. */
export function connectionValue(slot: Slot): ReferenceExpression {
  const quote = (text: string) => (/[;"']|^\s|\s$/.test(text) ? `"${text.replaceAll('"', '""')}"` : text);
  return new ReferenceExpression({ kind: "escaped", term: slotTerm(slot), escape: quote });
}

/** Makes the value of a resource's `connectionProperties`. */
export function propertiesOf(properties: Record<string, Slot>): Map<string, Term> {
  return new Map(Object.entries(properties).map(([name, slot]) => [name, slotTerm(slot)]));
}

/** Fixes the port that an endpoint has on this machine, or with `null` lets polyhost choose a free one. */
export function setHostPort<T extends ResourceWithEndpoints>(resource: T, endpointName: string, port: Int | null): T {
  const { endpoint } = getEndpoint(resource, endpointName);
  return editApp(resource, () => (endpoint.port = checkPort("port", port ?? undefined)));
}

/**
 * Adds a resource that lives in its parent, as a database does. It is healthy once the parent is ready.
 * @param create Runs each time the parent becomes ready, before anything that waits for the child starts.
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

/** The app's resources of one class, such as all the servers that an admin page lists. */
export function resourcesOf<T extends Resource>(
  builder: DistributedApplicationBuilder,
  kind: abstract new (...args: never[]) => T,
): T[] {
  return builder.resources.filter((resource): resource is T => resource instanceof kind);
}

export interface Companion<C extends Resource> {
  kind: abstract new (...args: never[]) => C;
  /** Whether to reuse an existing companion. By default any is reused, so the app has one at most. */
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
