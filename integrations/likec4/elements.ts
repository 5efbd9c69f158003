// What the diagram shows of each resource at one moment.

import { basename } from "node:path";
import {
  ContainerResource,
  dashboardLink,
  ExecutableResource,
  formatImage,
  HealthStatus,
  isHidden,
  ParameterResource,
  ProjectResource,
  relationshipsOf,
  type Resource,
  type Status,
} from "polyhost/hosting";
import { AspireMetadataInclusion, type AspireC4Options } from "./options.js";

export const KINDS = ["container", "executable", "parameter", "resource"] as const;

export interface Link {
  url: string;
  label?: string;
}

export interface Element {
  name: string;
  kind: (typeof KINDS)[number];
  parent?: string;
  technology?: string;
  icon?: string;
  style?: { color: string; opacity?: number };
  metadata: [key: string, value: string][];
  links: Link[];
  relationships: { type: string; target: string }[];
}

/** LikeC4's icons, and the words of an image or a command that call for each. */
const ICONS = Object.entries({
  bun: ["bun", "bunx"],
  deno: ["deno"],
  dotnet: ["dotnet"],
  go: ["go"],
  java: ["java", "mvn", "mvnw", "gradle", "gradlew"],
  "kafka-icon": ["kafka"],
  "mariadb-icon": ["mariadb"],
  "microsoft-sql-server": ["mssql"],
  "mongodb-icon": ["mongo", "mongodb"],
  "mysql-icon": ["mysql"],
  "nats-icon": ["nats"],
  nginx: ["nginx"],
  "nodejs-icon": ["node", "npm", "npx", "pnpm", "yarn"],
  postgresql: ["postgres", "postgresql"],
  python: ["python", "uv", "uvicorn"],
  "qdrant-icon": ["qdrant"],
  "rabbitmq-icon": ["rabbitmq"],
  redis: ["redis"],
  rust: ["cargo"],
});

/** @param urls The links that have been announced, by resource name. */
export function elementsOf(
  resources: Resource[],
  urls: ReadonlyMap<string, Link[]>,
  options: AspireC4Options,
): Element[] {
  const statusOf = (resource: Resource) => resource.builder.live.board.get(resource);
  const shown = new Set(resources.filter((resource) => !isHidden(resource, statusOf(resource))));
  const { All, Links, Metadata } = AspireMetadataInclusion;
  const included = options.autoIncludeAspireMetadata ?? All;
  return [...shown].map((resource) => {
    const related = relationshipsOf(resource).filter((one) => shown.has(one.resource));
    const technology = technologyOf(resource);
    const ownLinks = [All, Links].includes(included) ? (urls.get(resource.name) ?? []) : [];
    return {
      name: resource.name,
      kind: kindOf(resource),
      parent: related.find(({ type }) => type === "Parent")?.resource.name,
      technology: technology && resource.builder.live.secrets.mask(technology),
      icon: iconOf(resource, technology, options),
      style: styleOf(statusOf(resource)),
      metadata: [All, Metadata].includes(included) ? metadataOf(statusOf(resource)) : [],
      links: [...ownLinks, ...(options.includeAspireDashboardLinks === false ? [] : dashboardLinksOf(resource))],
      relationships: related.map(({ type, resource: target }) => ({ type, target: target.name })),
    };
  });
}

export function isProcess(resource: Resource): resource is ExecutableResource | ProjectResource {
  return resource instanceof ExecutableResource || resource instanceof ProjectResource;
}

function kindOf(resource: Resource): Element["kind"] {
  if (resource instanceof ContainerResource) return "container";
  if (resource instanceof ParameterResource) return "parameter";
  return isProcess(resource) ? "executable" : "resource";
}

function technologyOf(resource: Resource): string | undefined {
  if (resource instanceof ContainerResource) return resource.build ? "Dockerfile" : formatImage(resource.image);
  return isProcess(resource) ? basename(resource.command) : undefined;
}

function iconOf(resource: Resource, technology: string | undefined, options: AspireC4Options): string | undefined {
  const chosen = Object.entries(options.icons ?? {}).find(([name]) => resource.builder.find(name) === resource);
  if (chosen || options.autoIconsEnabled === false) return chosen?.[1];
  const words = technology?.toLowerCase().split(/[^a-z]+/) ?? [];
  const [icon] = ICONS.find(([, signs]) => signs.some((sign) => words.includes(sign))) ?? [];
  if (icon) return `tech:${icon}`;
  return resource instanceof ContainerResource ? "tech:docker-icon" : undefined;
}

function styleOf({ state, health, exitCode }: Status): Element["style"] {
  switch (state) {
    case "Building":
    case "Starting":
      return { color: "sky" };
    case "Running":
      return { color: health === HealthStatus.Healthy ? "green" : "sky" };
    case "Stopping":
      return { color: "slate", opacity: 60 };
    case "Finished":
    case "Exited":
      return exitCode ? { color: "amber" } : { color: "muted", opacity: 30 };
    case "FailedToStart":
    case "RuntimeUnhealthy":
    case "ValueMissing":
      return { color: "red" };
    default:
      return undefined;
  }
}

function metadataOf({ state, health, exitCode }: Status): Element["metadata"] {
  const facts = Object.entries({ state, health, exitCode });
  return facts.flatMap(([key, value]): Element["metadata"] => (value === undefined ? [] : [[key, String(value)]]));
}

/** The links leave out the token. A browser that has logged in has a cookie, and any other is asked for it. */
function dashboardLinksOf({ builder, name }: Resource): Link[] {
  const login = dashboardLink(builder);
  if (login === undefined) return [];
  return [
    { url: new URL(`/consolelogs/resource/${name}`, login).href, label: "Console logs" },
    { url: new URL(`/structuredlogs/resource/${name}`, login).href, label: "Structured logs" },
  ];
}
