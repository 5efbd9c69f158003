// Gives one start of a resource its certificates. It is loaded only for a resource that needs some.

import { readFileSync } from "node:fs";
import { join, posix } from "node:path";
import { termOf, type Term } from "../../core/values.js";
import type { Variables, Workload } from "../../core/workload.js";
import { configureServer } from "../../features/certificates/serving.js";
import {
  changesTrust,
  httpsSettingsOf,
  scopeOf,
  servesCertificate,
  trustsCertificate,
  type ServerPaths,
} from "../../features/certificates/settings.js";
import { configureTrust, containerPathsOf, type TrustPaths } from "../../features/certificates/trust.js";
import { ContainerResource } from "../../features/containers/container.js";
import type { ContainerFile } from "../../features/containers/files.js";
import { developmentCertificateOf, SERVER_FILES, serverFolderOf, type Files } from "./store.js";
import { trustInContainer, trustOnMachine } from "./trust-files.js";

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
