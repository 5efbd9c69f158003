// The certificates that this machine's programs trust already.

import type { X509Certificate } from "node:crypto";
import { existsSync, readFileSync, realpathSync } from "node:fs";
import { join } from "node:path";
import { rootCertificates } from "node:tls";
import { findProgram } from "../../../platform/processes.js";
import { certificatesIn, certificatesInJavaStore } from "../../features/certificates/formats.js";
import { BUNDLE_VARIABLES, SYSTEM_BUNDLES } from "../../features/certificates/trust.js";

/** An unreadable file counts as empty, as it does for the programs that use these bundles. */
function contentOf(file: string | undefined): Buffer {
  try {
    return readFileSync(file ?? "");
  } catch {
    return Buffer.alloc(0);
  }
}

function certificatesAt(files: (string | undefined)[]): X509Certificate[] {
  return [...new Set(files)].flatMap((file) => certificatesIn(contentOf(file).toString()));
}

/** The system's, or Node's where it keeps them in no file, and those in the bundles that the user has named. */
export function machineRoots(): X509Certificate[] {
  const system = SYSTEM_BUNDLES.find((file) => existsSync(file));
  const named = certificatesAt([system, ...BUNDLE_VARIABLES.map((name) => process.env[name])]);
  return system === undefined ? [...certificatesIn(rootCertificates.join("\n")), ...named] : named;
}

export function extraNodeRoots(): X509Certificate[] {
  return certificatesAt([process.env.NODE_EXTRA_CA_CERTS]);
}

/** A JDK has roots of its own, to which a company's are often added. */
export function javaRoots(): X509Certificate[] {
  const java = findProgram("java", ".");
  const homes = [process.env.JAVA_HOME, java && join(realpathSync(java), "../..")];
  const stores = homes.flatMap((home) => (home ? [join(home, "lib/security/cacerts")] : []));
  return stores.flatMap((store) => certificatesInJavaStore(contentOf(store)));
}
