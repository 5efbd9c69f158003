// The capabilities that say what a resource trusts, and the variables through which each runtime learns of it.

import type { Variables as Inherited } from "../../../platform/processes.js";
import { edit, type ResourceWithEnvironment } from "../../core/resource.js";
import { resourceSetting } from "../../core/slots.js";
import { termOf, type Term } from "../../core/values.js";
import type { Variables } from "../../core/workload.js";
import type { ContainerResource } from "../containers/container.js";
import { checkContainerPath } from "../containers/mounts.js";
import { CertificateTrustScope, httpsSettingsOf } from "./settings.js";

/** Where Linux distributions keep the certificates that they trust: all in one file, and one to a file. */
export const SYSTEM_BUNDLES = [
  "/etc/ssl/certs/ca-certificates.crt",
  "/etc/pki/tls/certs/ca-bundle.crt",
  "/etc/pki/ca-trust/extracted/pem/tls-ca-bundle.pem",
  "/etc/ssl/ca-bundle.pem",
  "/etc/ssl/cert.pem",
];
export const SYSTEM_FOLDERS = ["/etc/ssl/certs", "/usr/local/share/ca-certificates", "/etc/pki/tls/certs"];

/** Each names a file that takes the place of all that its readers trusted. */
export const BUNDLE_VARIABLES = [
  "SSL_CERT_FILE",
  "CURL_CA_BUNDLE",
  "REQUESTS_CA_BUNDLE",
  "GRPC_DEFAULT_SSL_ROOTS_FILE_PATH",
];

export const JAVA_STORE = "truststore.p12";

export const containerPathsOf = resourceSetting(() => ({
  destination: "/usr/lib/ssl/aspire",
  bundles: SYSTEM_BUNDLES,
  folders: SYSTEM_FOLDERS,
}));

/**
 * Says whether the resource trusts the development certificate. By default it does, if any resource serves with it.
 * @ats @atsTarget builder
 */
export function withDeveloperCertificateTrust<T extends ResourceWithEnvironment>(resource: T, trust: boolean): T {
  return edit(resource, () => (httpsSettingsOf(resource).isTrusting = trust));
}

/**
 * Says what the resource trusts besides the development certificate. By default, `Append`.
 * @ats @atsTarget builder
 */
export function withCertificateTrustScope<T extends ResourceWithEnvironment>(
  resource: T,
  scope: CertificateTrustScope,
): T {
  return edit(resource, () => (httpsSettingsOf(resource).scope = scope));
}

/**
 * Says where certificates are in the container, for an image that differs from the usual Linux distributions.
 * @param customCertificatesDestination The folder for those that polyhost adds. By default, `/usr/lib/ssl/aspire`.
 * @param defaultCertificateBundlePaths The image's bundles, which the scopes `Override` and `System` replace.
 * @param defaultCertificateDirectoryPaths The image's folders of certificates, which the scope `Append` keeps trusted.
 * @ats @atsTarget builder
 */
export function withContainerCertificatePaths<T extends ContainerResource>(
  resource: T,
  customCertificatesDestination?: string,
  defaultCertificateBundlePaths?: string[],
  defaultCertificateDirectoryPaths?: string[],
): T {
  const paths = containerPathsOf(resource);
  const checked = (parameter: string, given: string[]) => given.map((path) => checkContainerPath(parameter, path));
  const changed = {
    destination: checkContainerPath(
      "customCertificatesDestination",
      customCertificatesDestination ?? paths.destination,
    ),
    bundles: checked("defaultCertificateBundlePaths", defaultCertificateBundlePaths ?? paths.bundles),
    folders: checked("defaultCertificateDirectoryPaths", defaultCertificateDirectoryPaths ?? paths.folders),
  };
  return edit(resource, () => Object.assign(paths, changed));
}

/** Where a resource finds what it is to trust. */
export interface TrustPaths {
  folders: Term;
  /** What Node is to trust besides its own roots. */
  extra: Term;
  /** All that is to be trusted, in PEM and for Java, where that is known. */
  whole?: { bundle: Term; javaStore: string };
}

/** What an image trusts is not known here, so nothing may take its place. */
export function onlyAdds(scope: CertificateTrustScope, isContainer: boolean): boolean {
  return isContainer && scope === CertificateTrustScope.Append;
}

/** A variable that the apphost has set stays. Options go before any that are there, which thus outrank them. */
export function configureTrust(
  scope: CertificateTrustScope,
  { folders, extra, whole }: TrustPaths,
  variables: Variables,
  inherited: Inherited,
): void {
  const offer = (name: string, term: Term) => variables.has(name) || variables.set(name, { term });
  function addOption(name: string, option: string): void {
    const rest = variables.get(name)?.term ?? (inherited[name] ? termOf(inherited[name]) : undefined);
    variables.set(name, { term: rest ? { kind: "join", terms: [termOf(`${option} `), rest] } : termOf(option) });
  }

  offer("SSL_CERT_DIR", folders);
  offer("NODE_EXTRA_CA_CERTS", extra);
  if (!whole) return;
  for (const name of BUNDLE_VARIABLES) offer(name, whole.bundle);
  // Quoted only if it must be, since some scripts split this variable themselves.
  const store = `-Djavax.net.ssl.trustStore=${whole.javaStore}`;
  addOption("JAVA_TOOL_OPTIONS", /[\s']/.test(store) ? `"${store}"` : store);
  if (scope === CertificateTrustScope.Override) addOption("NODE_OPTIONS", "--use-openssl-ca");
}
