// An architecture diagram in Mermaid's language, written when the app is published.

import { join } from "node:path";
import type { DistributedApplicationBuilder } from "../core/builder.js";
import { checkNotEmpty } from "../core/names.js";
import { WellKnownPipelineSteps } from "../core/pipeline.js";
import { editApp, type Resource } from "../core/resource.js";
import { resourceSetting } from "../core/slots.js";
import { displayOf } from "../features/display/display.js";
import { copiesOf } from "../features/images/copies.js";
import { ComputeEnvironment } from "./targets/environment.js";
import { isRegistry } from "./targets/registry.js";
import { publishFiles } from "./targets/step-tools.js";

const FILE = "architecture.mmd";

/** The way that a diagram's arrows point. */
export enum ArchitectureDiagramDirection {
  TopToBottom = "TB",
  BottomToTop = "BT",
  LeftToRight = "LR",
  RightToLeft = "RL",
}

/** How an architecture diagram looks. */
export interface ArchitectureDiagramOptions {
  title?: string;
  /** By default, from top to bottom. */
  direction?: ArchitectureDiagramDirection;
}

const nodeOf = resourceSetting((): { label?: string; isExcluded?: boolean } => ({}));

/**
 * Has `publish` write `architecture.mmd`, a Mermaid flowchart of the resources and what each refers to.
 * @ats
 */
export function generateArchitectureDiagramOnPublish(
  builder: DistributedApplicationBuilder,
  options: ArchitectureDiagramOptions = {},
): void {
  builder.pipeline.add("publish-architecture-diagram", {
    description: `Writes ${FILE}`,
    async action(context) {
      const shown = builder.resources.filter(isShown).toSorted((a, b) => (a.name < b.name ? -1 : 1));
      const files = shown.length > 0 ? [{ path: FILE, content: diagramOf(shown, options) }] : [];
      publishFiles(context, context.outputPath, FILE, files);
      if (files.length > 0) context.summary.add("Diagram", join(context.outputPath, FILE));
    },
    dependsOn: [WellKnownPipelineSteps.PublishPrereq],
    requiredBy: [WellKnownPipelineSteps.Publish],
  });
}

/**
 * Labels the resource in the architecture diagram, in place of its name.
 * @ats @atsTarget builder
 */
export function withArchitectureDiagramNodeDetails<T extends Resource>(resource: T, label: string): T {
  checkNotEmpty("label", label);
  return editApp(resource, () => (nodeOf(resource).label = label));
}

/**
 * Leaves the resource, and the arrows to and from it, out of the architecture diagram.
 * @ats @atsTarget builder
 */
export function excludeFromArchitectureDiagram<T extends Resource>(resource: T): T {
  return editApp(resource, () => (nodeOf(resource).isExcluded = true));
}

function isShown(resource: Resource): boolean {
  const isPlace = resource instanceof ComputeEnvironment || isRegistry(resource);
  return !isPlace && !nodeOf(resource).isExcluded && !displayOf(resource).isHidden;
}

function diagramOf(shown: Resource[], { title, direction }: ArchitectureDiagramOptions): string {
  const edges: string[] = [];
  const isIn = new Set(shown);
  for (const source of shown) {
    const targets = new Set(targetsOf(source).filter((one) => one !== source && isIn.has(one)));
    for (const target of targets) edges.push(`    ${idOf(source)} --> ${idOf(target)}`);
  }
  return [
    ...(title ? ["---", `title: ${titleOf(title)}`, "---"] : []),
    `flowchart ${direction ?? ArchitectureDiagramDirection.TopToBottom}`,
    ...shown.map((resource) => `    ${idOf(resource)}(${labelOf(nodeOf(resource).label ?? resource.name)})`),
    "",
    ...edges,
    "",
  ].join("\n");
}

function targetsOf(resource: Resource): Resource[] {
  const { relationships, references, shownUnder = resource.parent } = displayOf(resource);
  const declared = relationships.filter(({ type }) => type !== "WaitFor").map((one) => one.resource);
  const copied = copiesOf(resource).map(({ source }) => source);
  return [...(shownUnder ? [shownUnder] : []), ...declared, ...references, ...copied];
}

/** Mermaid would read these, also before a hyphen, as its own words. No resource's name has an underscore. */
const KEYWORD =
  /^(acc(Title|Descr)|call|class(Def)?|click|default|end|flowchart|graph|href|interpolate|linkStyle|style|subgraph|swimlane|v)\b|direction$/;

function idOf({ name }: Resource): string {
  return KEYWORD.test(name) ? `n_${name.replaceAll("-", "_")}_` : name;
}

function isPlain(text: string): boolean {
  return /^[A-Za-z]([ -]?[A-Za-z\d])*$/.test(text) && !/direction /.test(text);
}

/** Anything that could be Markdown, HTML or Mermaid's own syntax becomes an entity. */
function labelOf(text: string): string {
  if (isPlain(text)) return text;
  const encode = (part: string) => (/^\r?\n$/.test(part) ? "<br>" : `#${part.codePointAt(0)};`);
  return `"${text.replace(/\r?\n|(?<![\p{L}\p{N}]) |(?<=direction) | $|[^\p{L}\p{N} ]/gu, encode)}"`;
}

function titleOf(title: string): string {
  if (isPlain(title) && !/^(true|false|null)$/i.test(title)) return title;
  const escape = (character: string) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
  return JSON.stringify(title).replace(/[<%\u007f-\u009f\u2028\u2029\ufeff\ufffe\uffff]/g, escape);
}
