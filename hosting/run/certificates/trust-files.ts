// The files that hold what a resource is to trust, on this machine or in its container.

import { createHash, type X509Certificate } from "node:crypto";
import { existsSync } from "node:fs";
import { delimiter, join, posix } from "node:path";
import { DistributedApplicationBuilder } from "../../core/builder.js";
import { appState } from "../../core/slots.js";
import { termOf } from "../../core/values.js";
import { bundleOf, javaStoreOf, subjectHashOf } from "../../features/certificates/formats.js";
import { CertificateTrustScope } from "../../features/certificates/settings.js";
import {
  containerPathsOf,
  JAVA_STORE,
  onlyAdds,
  SYSTEM_FOLDERS,
  type TrustPaths,
} from "../../features/certificates/trust.js";
import type { ContainerResource } from "../../features/containers/container.js";
import { extraNodeRoots, javaRoots, machineRoots } from "./roots.js";
import { publish, type DevelopmentCertificate, type Files } from "./store.js";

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
