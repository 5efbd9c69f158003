// Gives one start of a resource its certificates. This file is loaded only for a resource that needs some.

import { createHash, type X509Certificate } from "node:crypto";
import { existsSync, readFileSync } from "node:fs";
import { delimiter, join, posix } from "node:path";
import { DistributedApplicationBuilder } from "../../core/builder.js";
import { appState } from "../../core/slots.js";
import { termOf, type Term } from "../../core/values.js";
import type { Variables, Workload } from "../../core/workload.js";
import { bundleOf, javaStoreOf, subjectHashOf } from "../../features/certificates/formats.js";
import { configureServer } from "../../features/certificates/serving.js";
import {
  CertificateTrustScope,
  changesTrust,
  httpsSettingsOf,
  scopeOf,
  servesCertificate,
  trustsCertificate,
  type ServerPaths,
} from "../../features/certificates/settings.js";
import {
  configureTrust,
  containerPathsOf,
  JAVA_STORE,
  onlyAdds,
  SYSTEM_FOLDERS,
  type TrustPaths,
} from "../../features/certificates/trust.js";
import { ContainerResource } from "../../features/containers/container.js";
import type { ContainerFile } from "../../features/containers/files.js";
import { extraNodeRoots, javaRoots, machineRoots } from "./roots.js";
import {
  developmentCertificateOf,
  publish,
  SERVER_FILES,
  serverFolderOf,
  type DevelopmentCertificate,
  type Files,
} from "./store.js";

/** Adds to the variables and the arguments, and gives the files that a container needs. */
export async function provideCertificates(
  resource: Workload,
  variables: Variables,
  args: Term[],
): Promise<ContainerFile[]> {
  const files: Files = {};
  const trust = changesTrust(resource) ? await placeTrust(resource, files) : undefined;
  const inherited = resource instanceof ContainerResource ? {} : process.env;
  if (trust) configureTrust(scopeOf(resource), trust, variables, inherited);
  if (servesCertificate(resource)) await configureServer(resource, await placeServer(resource, files), variables, args);
  // The key too is for all to read, since which user an image runs as is not known.
  const permissions = { owner: 0, group: 0, mode: 0o644 };
  return Object.entries(files).map(([path, content]) => ({
    ...permissions,
    path,
    type: "file",
    content: Buffer.from(content),
  }));
}

async function placeTrust(resource: Workload, files: Files): Promise<TrustPaths | undefined> {
  const development = trustsCertificate(resource) ? await developmentCertificateOf(resource.builder) : undefined;
  if (!(resource instanceof ContainerResource))
    return development && trustOnMachine(resource.builder, development, scopeOf(resource));
  const placed = trustInContainer(resource, development ? [development.certificate] : [], scopeOf(resource));
  Object.assign(files, placed.files);
  return placed.paths;
}

async function placeServer(resource: Workload, files: Files): Promise<ServerPaths> {
  const password = (await httpsSettingsOf(resource).password?.read()) ?? "";
  const folder = serverFolderOf(await developmentCertificateOf(resource.builder), password);
  function place(name: string): Term {
    if (!(resource instanceof ContainerResource)) return termOf(join(folder, name));
    const path = posix.join(containerPathsOf(resource).destination, "private", name);
    files[path] = readFileSync(join(folder, name));
    return termOf(path);
  }
  const { certificate, key, certificateWithKey, pfx } = SERVER_FILES;
  return {
    certificate: place(certificate),
    key: place(key),
    certificateWithKey: place(certificateWithKey),
    pfx: place(pfx),
  };
}

const BUNDLE = "cert.pem";
const EXTRA = "extra.pem";
const FOLDER = "certs";

function filesFor(own: X509Certificate[], withRoots: boolean): Files & Record<typeof BUNDLE, Buffer> {
  const all = withRoots ? [...machineRoots(), ...own] : own;
  return {
    [BUNDLE]: bundleOf(all),
    [EXTRA]: bundleOf(withRoots ? [...extraNodeRoots(), ...own] : own),
    [JAVA_STORE]: javaStoreOf(withRoots ? [...javaRoots(), ...all] : all),
    ...Object.fromEntries(own.map((one) => [`${FOLDER}/${subjectHashOf(one)}.0`, one.toString()])),
  };
}

/** Reading some hundreds of roots is slow enough to do once for all processes. */
const writtenOf = appState(() => new Map<boolean, TrustPaths>());

export function trustOnMachine(
  builder: DistributedApplicationBuilder,
  development: DevelopmentCertificate,
  scope: CertificateTrustScope,
): TrustPaths {
  const withRoots = scope !== CertificateTrustScope.Override;
  const made = writtenOf(builder);
  const paths = made.get(withRoots) ?? writeOnMachine(development, withRoots);
  made.set(withRoots, paths);
  return paths;
}

function writeOnMachine({ folder, certificate }: DevelopmentCertificate, withRoots: boolean): TrustPaths {
  const files = filesFor([certificate], withRoots);
  const hash = createHash("sha256");
  for (const content of Object.values(files)) hash.update(content);
  const root = join(folder, `trust-${hash.digest("hex").slice(0, 16)}`);
  publish(root, files);
  const system = process.env.SSL_CERT_DIR
    ? [process.env.SSL_CERT_DIR]
    : SYSTEM_FOLDERS.filter((one) => existsSync(one));
  return {
    folders: termOf([join(root, FOLDER), ...(withRoots ? system : [])].join(delimiter)),
    extra: termOf(join(root, EXTRA)),
    whole: { bundle: termOf(join(root, BUNDLE)), javaStore: join(root, JAVA_STORE) },
  };
}

/** The files are given by their paths in the container. */
export function trustInContainer(
  container: ContainerResource,
  own: X509Certificate[],
  scope: CertificateTrustScope,
): { paths: TrustPaths; files: Files } {
  const { destination, bundles, folders } = containerPathsOf(container);
  const at = (name: string) => posix.join(destination, name);
  const made = filesFor(own, scope === CertificateTrustScope.System);
  const files = Object.fromEntries(Object.entries(made).map(([name, content]) => [at(name), content]));
  const bundle = termOf(at(BUNDLE));
  if (onlyAdds(scope, true))
    return { files, paths: { folders: termOf([at(FOLDER), ...folders].join(":")), extra: bundle } };

  // For programs that read no variable.
  for (const path of bundles) files[path] = made[BUNDLE];
  return { files, paths: { folders: termOf(at(FOLDER)), extra: bundle, whole: { bundle, javaStore: at(JAVA_STORE) } } };
}
