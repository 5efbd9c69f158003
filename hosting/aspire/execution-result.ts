// What goes into an execution configuration, and what comes out of one.

import type { ReferenceExpression } from "../core/expression.js";
import { CertificateTrustScope } from "../features/certificates/settings.js";

/**
 * Where a resource will find the certificates that it trusts.
 * @atsId Aspire.Hosting.ApplicationModel.CertificateTrustExecutionConfigurationContext
 */
export interface CertificateTrustExecutionConfigurationContext {
  /** One file with all of them. */
  certificateBundlePath: ReferenceExpression;
  /** The folders with one file for each, as `SSL_CERT_DIR` lists them. */
  certificateDirectoriesPath: ReferenceExpression;
  /** The folder for bundles in other formats. */
  rootCertificatesPath: string;
  isContainer?: boolean | null;
}

/**
 * Where a resource will find the certificate that it serves with.
 * @atsId Aspire.Hosting.ApplicationModel.HttpsCertificateExecutionConfigurationContext
 */
export interface HttpsCertificateExecutionConfigurationContext {
  certificatePath: ReferenceExpression;
  keyPath: ReferenceExpression;
  /** By default, the certificate's path with `.with-key.pem` added. */
  certificateWithKeyPath?: ReferenceExpression;
  pfxPath: ReferenceExpression;
}

/**
 * The certificate that a resource serves with.
 * @atsId Aspire.Hosting.Ats.HttpsCertificateInfo
 */
export interface HttpsCertificateInfo {
  subject: string;
  issuer: string;
  /** Its SHA-1 hash, in hexadecimal. */
  thumbprint?: string | null;
}

/**
 * What a resource is to trust.
 * @atsId Aspire.Hosting.Ats.CertificateTrustExecutionConfigurationExportData
 */
export interface CertificateTrustExecutionConfigurationExportData {
  scope: CertificateTrustScope;
  certificateSubjects: string[];
  /** The bundles in other formats that its variables name, relative to the folder for them. */
  customBundlePaths: string[];
}

/**
 * The certificate that a resource serves with, and which of its files the variables and the arguments name.
 * @atsId Aspire.Hosting.Ats.HttpsCertificateExecutionConfigurationExportData
 */
export interface HttpsCertificateExecutionConfigurationExportData {
  /** Empty, if there is no certificate. */
  subject: string;
  thumbprint?: string | null;
  keyPathExpression: string;
  pfxPathExpression: string;
  isKeyPathReferenced: boolean;
  isCertificateWithKeyPathReferenced: boolean;
  isPfxPathReferenced: boolean;
  password?: string | null;
}

const NO_TRUST = { scope: CertificateTrustScope.None, certificateSubjects: [], customBundlePaths: [] };

const NO_CERTIFICATE = {
  subject: "",
  keyPathExpression: "",
  pfxPathExpression: "",
  isKeyPathReferenced: false,
  isCertificateWithKeyPathReferenced: false,
  isPfxPathReferenced: false,
};

/**
 * What a resource would be started with.
 * @ats
 * @atsId Aspire.Hosting.ApplicationModel.IExecutionConfigurationResult
 * @atsName java IExecutionConfigurationResult
 * @atsAlias python AbstractExecutionConfigurationResult
 */
export class ExecutionConfigurationResult {
  constructor(
    readonly variables: Record<string, string>,
    readonly args: string[],
    readonly trust: CertificateTrustExecutionConfigurationExportData = NO_TRUST,
    readonly server: HttpsCertificateExecutionConfigurationExportData = NO_CERTIFICATE,
  ) {}
}

/** The environment variables, secrets included. @ats */
export function getEnvironmentVariables(configuration: ExecutionConfigurationResult): Record<string, string> {
  return configuration.variables;
}

/** The arguments, secrets included. @ats */
export function getArguments(configuration: ExecutionConfigurationResult): string[] {
  return configuration.args;
}

/** What the resource is to trust. @ats */
export function getCertificateTrustData(
  configuration: ExecutionConfigurationResult,
): CertificateTrustExecutionConfigurationExportData {
  return configuration.trust;
}

/** The certificate that the resource serves with. @ats */
export function getHttpsCertificateData(
  configuration: ExecutionConfigurationResult,
): HttpsCertificateExecutionConfigurationExportData {
  return configuration.server;
}
