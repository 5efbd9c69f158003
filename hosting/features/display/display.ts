// How a resource is shown: whether at all, under which other, and with which icon.

import { ArgumentError, type Int } from "../../../protocol/ats.js";
import { DistributedApplicationBuilder } from "../../core/builder.js";
import { checkNotEmpty } from "../../core/names.js";
import { checkSameApp, editApp, replicaName, replicasOf, waitsOf, type Resource } from "../../core/resource.js";
import { resourceSetting } from "../../core/slots.js";
import { isFinal, type Outline, type Status } from "../../core/status.js";
import type { Term } from "../../core/values.js";

/**
 * The look of an icon.
 * @atsId Aspire.Hosting.ApplicationModel.IconVariant
 */
export enum IconVariant {
  Regular = "regular",
  Filled = "filled",
}

interface Display {
  isHidden: boolean;
  hiddenAfter: Int[];
  shownUnder?: Resource;
  relationships: { type: string; resource: Resource }[];
  /** The resources whose addresses or values it is given. */
  references: Set<Resource>;
  icon?: { name: string; variant: IconVariant };
  isExcludedFromMcp?: boolean;
}

export const displayOf = resourceSetting((): Display => ({
  isHidden: false,
  hiddenAfter: [],
  relationships: [],
  references: new Set(),
}));

/** Notes the resources that a value comes from, as far as that can be told before it is evaluated. */
export function noteReferences(consumer: Resource, value: Resource | Term): void {
  for (const source of "builder" in value ? [value] : sourcesOf(value)) {
    if (source !== consumer && consumer.builder.find(source.name) === source)
      displayOf(consumer).references.add(source);
  }
}

/** The resources that `withReference` and `withEnvironment` have given it an address or a value of. */
export function referencesOf(resource: Resource): Resource[] {
  return [...displayOf(resource).references];
}

/** What others are to it: its `Parent`, a `Reference`, a `WaitFor`, or whatever `withRelationship` was told. */
export function relationshipsOf(resource: Resource): { type: string; resource: Resource }[] {
  const { shownUnder = resource.parent, references, relationships } = displayOf(resource);
  const typed = (type: string, others: Iterable<Resource>) =>
    [...new Set(others)].map((one) => ({ type, resource: one }));
  const waitedFor = waitsOf(resource).map(({ dependency }) => dependency);
  return [
    ...typed("Parent", shownUnder ? [shownUnder] : []),
    ...typed("Reference", references),
    ...typed("WaitFor", waitedFor),
    ...relationships,
  ];
}

function sourcesOf(term: Term): Resource[] {
  if (term.kind === "endpoint") return [term.endpoint.resource];
  if (term.kind === "parameter") return [term.parameter];
  if (term.kind === "output") return [term.resource];
  if (term.kind === "join") return term.terms.flatMap(sourcesOf);
  if (term.kind === "conditional") return [term.condition, term.whenTrue, term.whenFalse].flatMap(sourcesOf);
  return term.kind === "uriEncoded" || term.kind === "escaped" ? sourcesOf(term.term) : [];
}

/** A failure is shown even if the resource is not. */
export function isHidden(resource: Resource, status: Status): boolean {
  const display = displayOf(resource);
  if (status.exitCode !== undefined && display.hiddenAfter.includes(status.exitCode)) return true;
  return display.isHidden && (!isFinal(status) || status.state === "Finished");
}

/** Tells the app's listeners of each change of status. */
export function announceStatuses({ live }: DistributedApplicationBuilder): void {
  live.board.onChange((resource, replica, status) => {
    const detail = status.detail === undefined ? undefined : live.secrets.mask(status.detail);
    const shown = { status: { ...status, detail }, isHidden: isHidden(resource, status) };
    live.emit({ kind: "status", resource: replicaName(resource, replica), ...shown });
  });
}

function shownParentOf(resource: Resource): Resource | undefined {
  return displayOf(resource).shownUnder ?? resource.parent;
}

/** Each replica of each resource, children after their parent. */
export function outline(resources: readonly Resource[], parent?: Resource): Outline[] {
  return resources
    .filter((resource) => shownParentOf(resource) === parent)
    .flatMap((resource) => {
      const relationships = displayOf(resource).relationships.map((one) => ({ ...one, resource: one.resource.name }));
      const names = replicasOf(resource).map((replica) => replicaName(resource, replica));
      return [...names.map((name) => ({ name, parent: parent?.name, relationships })), ...outline(resources, resource)];
    });
}

/**
 * Keeps the resource's states and URLs out of sight, unless it fails.
 * @ats @atsTarget builder
 */
export function withHidden<T extends Resource>(resource: T): T {
  displayOf(resource).isHidden = true;
  return resource;
}

/**
 * Keeps the resource out of sight once it has ended with one of the given exit codes: by default, 0.
 * @ats @atsTarget builder
 */
export function withHiddenOnCompletion<T extends Resource>(resource: T, exitCode?: Int, exitCodes?: Int[]): T {
  const codes = [...(exitCode === undefined ? [] : [exitCode]), ...(exitCodes ?? [])];
  displayOf(resource).hiddenAfter = codes.length > 0 ? codes : [0];
  return resource;
}

/**
 * Shows the resource under another. That changes nothing in how either runs.
 * @ats @atsTarget builder
 * @atsId withBuilderParentRelationship
 */
export function withParentRelationship<T extends Resource>(resource: T, parent: Resource): T {
  checkSameApp(resource, parent, "parent");
  for (let above: Resource | undefined = parent; above; above = shownParentOf(above)) {
    if (above === resource) throw new ArgumentError("parent", `'${resource.name}' would be its own ancestor.`);
  }
  return editApp(resource, () => (displayOf(resource).shownUnder = parent));
}

/**
 * Shows another resource under this one. That changes nothing in how either runs.
 * @ats @atsTarget builder
 * @atsId withBuilderChildRelationship
 */
export function withChildRelationship<T extends Resource>(resource: T, child: Resource): T {
  withParentRelationship(child, resource);
  return resource;
}

/**
 * Shows that the resource has to do with another.
 * @param type What the other is to this one, in a word of your choice.
 * @ats @atsTarget builder
 * @atsId withBuilderRelationship
 */
export function withRelationship<T extends Resource>(target: T, resourceBuilder: Resource, type: string): T {
  checkNotEmpty("type", type);
  checkSameApp(target, resourceBuilder, "resourceBuilder");
  if (type === "Parent") return withParentRelationship(target, resourceBuilder);
  return editApp(target, () => displayOf(target).relationships.push({ type, resource: resourceBuilder }));
}

/**
 * Names the Fluent UI icon that stands for the resource. The terminal does not show icons.
 * @ats @atsTarget builder
 */
export function withIconName<T extends Resource>(
  resource: T,
  iconName: string,
  iconVariant: IconVariant = IconVariant.Filled,
): T {
  checkNotEmpty("iconName", iconName);
  displayOf(resource).icon = { name: iconName, variant: iconVariant };
  return resource;
}

/**
 * Keeps the resource, and those under it, from the coding agents that use `polyhost mcp`.
 * @ats @atsTarget builder
 */
export function excludeFromMcp<T extends Resource>(resource: T): T {
  displayOf(resource).isExcludedFromMcp = true;
  return resource;
}
