// What the apphost has said of each resource's certificates, and what follows from it.

import { UsageError } from "../../../protocol/ats.js";
import type { DistributedApplicationBuilder } from "../../core/builder.js";
import type { Resource } from "../../core/resource.js";
import { appSetting, resourceSetting } from "../../core/slots.js";
import type { Term } from "../../core/values.js";
import type { Variables } from "../../core/workload.js";
import type { ParameterResource } from "../parameters/parameters.js";
import { ProcessResource } from "../processes/executable.js";

/**
 * Whose certificates a resource trusts.
 * @atsId Aspire.Hosting.ApplicationModel.CertificateTrustScope
 */
export enum CertificateTrustScope {
  /** Those that it would by itself. */
  None = "none",
  /** Those, and the development certificate. */
  Append = "append",
  /** Only the development certificate. */
  Override = "override",
  /** Those that this machine trusts, and the development certificate. */
  System = "system",
}

/** Where a resource finds the certificate that it serves with, in each form. */
export type ServerPaths<T = Term> = Record<"certificate" | "key" | "certificateWithKey" | "pfx", T>;

export interface HttpsSettings {
  /** Whether it serves with the development certificate, if the apphost has said. */
  isServed?: boolean;
  password?: ParameterResource;
  /** The variables through which its kind of resource learns of the certificate. */
  variablesFor: (paths: ServerPaths, password: Term | undefined) => Record<string, Term | undefined>;
  steps: ((paths: ServerPaths, variables: Variables, args: Term[]) => Promise<void>)[];
  /** Whether it trusts the development certificate, if the apphost has said. */
  isTrusting?: boolean;
  scope?: CertificateTrustScope;
}

export const httpsSettingsOf = resourceSetting((): HttpsSettings => ({
  steps: [],
  variablesFor: ({ certificate, key }, password) => ({
    POLYHOST_HTTPS_CERTIFICATE: certificate,
    POLYHOST_HTTPS_KEY: key,
    POLYHOST_HTTPS_PASSWORD: password,
  }),
}));

function isOn({ configuration }: DistributedApplicationBuilder, setting: string): boolean {
  const value = configuration.get(setting)?.trim() || "true";
  if (!/^(true|false|0|1)$/i.test(value)) throw new UsageError(`${setting} must be true or false, not '${value}'.`);
  return /^(true|1)$/i.test(value);
}

export function mayServe(resource: Resource): boolean {
  const { isServed } = httpsSettingsOf(resource);
  if (resource.builder.executionContext.isPublishMode) return false;
  return isServed ?? isOn(resource.builder, "ASPIRE_DEVELOPER_CERTIFICATE_DEFAULT_HTTPS_TERMINATION");
}

/** A container is likely to be someone else's code, so an HTTPS endpoint alone does not get it the key. */
export function servesCertificate(resource: Resource): boolean {
  const { isServed, steps } = httpsSettingsOf(resource);
  const endpoints = resource instanceof ProcessResource ? resource.endpoints : [];
  const speaksTls = endpoints.some(({ isTlsEnabled, scheme }) => isTlsEnabled ?? scheme === "https");
  return isServed ?? ((speaksTls || steps.length > 0) && mayServe(resource));
}

export function scopeOf(resource: Resource): CertificateTrustScope {
  return httpsSettingsOf(resource).scope ?? CertificateTrustScope.Append;
}

/** Unless the apphost has said, only where something serves with it: other apps have no need of a certificate. */
export function trustsCertificate(resource: Resource): boolean {
  const { builder } = resource;
  const { isTrusting, scope } = httpsSettingsOf(resource);
  if (scope === CertificateTrustScope.None) return false;
  if (isTrusting !== undefined) return isTrusting;
  const isNeeded = scope === CertificateTrustScope.Override || builder.resources.some(servesCertificate);
  return isNeeded && isOn(builder, "ASPIRE_DEVELOPER_CERTIFICATE_DEFAULT_TRUST");
}

export function changesTrust(resource: Resource): boolean {
  return trustsCertificate(resource) || scopeOf(resource) === CertificateTrustScope.System;
}

const addedNamesOf = appSetting(() => new Set<string>());

/** The app then gets a development certificate apart from the usual one, which holds no such names for other apps. */
export function addCertificateNames(builder: DistributedApplicationBuilder, names: string[]): void {
  builder.checkEditable();
  for (const name of names) addedNamesOf(builder).add(name);
}

export function certificateNamesOf(builder: DistributedApplicationBuilder): string[] {
  return [...addedNamesOf(builder)].toSorted();
}
