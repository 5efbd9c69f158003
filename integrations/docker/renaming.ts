// Has a Compose file follow the names that an apphost has given its services, networks, volumes, configs and secrets.

import { UsageError } from "polyhost/ats";
import type { ComposeFile } from "./file.js";
import type { Service } from "./service.js";

const SECTIONS = {
  service: "services",
  network: "networks",
  volume: "volumes",
  config: "configs",
  secret: "secrets",
} as const;
const KINDS = Object.keys(SECTIONS) as Kind[];

type Kind = keyof typeof SECTIONS;

/** From the name that each member was added under, which is still its key, to the one that it has now. */
export type Names = Record<Kind, ReadonlyMap<string, string>>;

export const NAME = /^[\w.-]+$/;

function membersOf(file: ComposeFile, kind: Kind): Map<string, { name: string }> {
  return file[SECTIONS[kind]];
}

/** Fails on a name that Compose would refuse, or that two members share. */
export function namesOf(file: ComposeFile): Names {
  return Object.fromEntries(KINDS.map((kind) => [kind, namesIn(membersOf(file, kind), kind)])) as Record<
    Kind,
    Map<string, string>
  >;
}

function namesIn(members: Map<string, { name: string }>, kind: Kind): Map<string, string> {
  for (const [key, member] of members) {
    const { name } = member;
    if (name === key) continue;
    const refusal = (reason: string) => new UsageError(`The ${kind} '${key}' cannot be named '${name}': ${reason}.`);
    if (!NAME.test(name)) throw refusal("use only letters, digits, and . _ or -");
    const isTaken = [...members.values()].some((other) => other !== member && other.name === name);
    if (isTaken) throw refusal(`another ${kind} has that name`);
    if (kind === "service" && members.has(name)) throw refusal("that is the address of another service");
  }
  return new Map([...members].map(([key, { name }]) => [key, name]));
}

/** Renames the members, and all that refers to them. */
export function rename(file: ComposeFile, names: Names): ComposeFile {
  for (const kind of KINDS) {
    for (const [key, member] of membersOf(file, kind)) member.name = names[kind].get(key) ?? key;
  }
  for (const [key, service] of file.services) {
    // Addresses are in variables, arguments and files, so the earlier name has to go on answering.
    if (service.name !== key) service.aliases = [...new Set([...service.aliases, key])];
    keepDefaultTargets(service, names);
    mapReferences(service, (kind, name) => names[kind].get(name) ?? name);
  }
  return file;
}

/** Without a target, a config or a secret is mounted under its name, and the program looks for the earlier one. */
function keepDefaultTargets({ configs, secrets }: Service, names: Names): void {
  const isRenamed = (kind: Kind, name = "") => (names[kind].get(name) ?? name) !== name;
  for (const one of configs) if (isRenamed("config", one.source)) one.target ??= `/${one.source}`;
  for (const one of secrets) if (isRenamed("secret", one.source)) one.target ??= `/run/secrets/${one.source}`;
}

/** The members that services refer to and the file lacks. Compose refuses that, unless another file has them. */
export function missingMembersOf(file: ComposeFile): string[] {
  const missing: string[] = [];
  for (const service of file.services.values()) {
    mapReferences(service, (kind, name) => {
      const isImplied = (kind === "network" && (name === "default" || service.networkMode)) || name.includes("${");
      const isThere = [...membersOf(file, kind).values()].some((member) => member.name === name);
      if (!isThere && !isImplied) missing.push(`'${service.name}' refers to the ${kind} '${name}'`);
      return name;
    });
  }
  return missing;
}

function mapReferences(service: Service, map: (kind: Kind, name: string) => string): void {
  const mapService = (name: string) => map("service", name);
  service.dependsOn = new Map([...service.dependsOn].map(([name, dependency]) => [mapService(name), dependency]));
  // A link is `service` or `service:alias`.
  service.links = service.links.map((link) => link.replace(/^[^:]+/, mapService));
  for (const field of ["networkMode", "ipc", "pid"] as const) {
    service[field] = service[field]?.replace(/(?<=^service:).+/, mapService);
  }
  service.networks = [...new Set(service.networks.map((name) => map("network", name)))];
  for (const mount of service.volumes) if (mount.type === "volume") mount.source &&= map("volume", mount.source);
  for (const config of service.configs) config.source &&= map("config", config.source);
  for (const secret of service.secrets) secret.source &&= map("secret", secret.source);
}
