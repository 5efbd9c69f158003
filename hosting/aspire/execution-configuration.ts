// Works out what a resource would be started with, for code that starts it some other way.

import type { X509Certificate } from "node:crypto";
import { posix } from "node:path";
import { ArgumentError, UsageError } from "../../protocol/ats.js";
import type { DistributedApplicationExecutionContext } from "../core/builder.js";
import { localAddress } from "../core/endpoint.js";
import type { ReferenceExpression } from "../core/expression.js";
import { logError, type Logger } from "../core/logger.js";
import type { Resource } from "../core/resource.js";
import { evaluate, unlessAborted, type Resolver, type Term } from "../core/values.js";
import { Workload, type Variables } from "../core/workload.js";
import { configureServer } from "../features/certificates/serving.js";
import {
  CertificateTrustScope,
  changesTrust,
  httpsSettingsOf,
  scopeOf,
  servesCertificate,
  trustsCertificate,
} from "../features/certificates/settings.js";
import { configureTrust, JAVA_STORE, onlyAdds } from "../features/certificates/trust.js";
import { evaluateArguments, gatherArguments } from "../features/environment/arguments.js";
import { evaluateEnvironment, gatherEnvironment } from "../features/environment/variables.js";

type TrustFactory = (scope: CertificateTrustScope) => Promise<CertificateTrustExecutionConfigurationContext>;
type HttpsFactory = (certificate: HttpsCertificateInfo) => Promise<HttpsCertificateExecutionConfigurationContext>;

/** An endpoint that has no port yet fails, where waiting for one would hang an apphost that has not called `run`. */
const WHEN_RUNNING: Resolver = { parameter: (parameter) => parameter.read(), endpoint: localAddress };

const WHEN_PUBLISHING: Resolver = {
  parameter: ({ name }) => `{${name}.value}`,
  endpoint: (endpoint, property) => endpoint.property(property).valueExpression,
};

function resolverOf({ builder }: Resource): Resolver {
  return builder.executionContext.isPublishMode ? WHEN_PUBLISHING : WHEN_RUNNING;
}

/**
 * Says which parts of a resource's configuration to work out.
 * @ats
 * @atsId Aspire.Hosting.ApplicationModel.IExecutionConfigurationBuilder
 * @atsName java IExecutionConfigurationBuilder
 * @atsAlias python AbstractExecutionConfigurationBuilder
 */
export class ExecutionConfigurationBuilder {
  hasArguments = false;
  hasVariables = false;
  trustFactory: TrustFactory | undefined;
  httpsFactory: HttpsFactory | undefined;

  constructor(readonly resource: Workload) {}
}

/** Starts to work out what a process or a container would be started with. @ats */
export function createExecutionConfiguration(resource: Resource): ExecutionConfigurationBuilder {
  if (!(resource instanceof Workload)) throw new UsageError("Only a process or a container is started.");
  return new ExecutionConfigurationBuilder(resource);
}

/** Includes the resource's arguments. @ats */
export function withArgumentsConfig<T extends ExecutionConfigurationBuilder>(builder: T): T {
  return Object.assign(builder, { hasArguments: true });
}

/** Includes the resource's environment variables. @ats */
export function withEnvironmentVariablesConfig<T extends ExecutionConfigurationBuilder>(builder: T): T {
  return Object.assign(builder, { hasVariables: true });
}

/**
 * Includes the variables that say what the resource trusts.
 * @param configContextFactory Says where the resource will find the certificates.
 * @ats
 */
export function withCertificateTrustConfig<T extends ExecutionConfigurationBuilder>(
  builder: T,
  configContextFactory: TrustFactory,
): T {
  return Object.assign(builder, { trustFactory: configContextFactory });
}

/**
 * Includes the variables and the arguments that tell the resource of the certificate that it serves with.
 * @param configContextFactory Says where the resource will find it.
 * @ats
 * @atsId withHttpsCertificateConfigExport
 */
export function withHttpsCertificateConfig<T extends ExecutionConfigurationBuilder>(
  builder: T,
  configContextFactory: HttpsFactory,
): T {
  return Object.assign(builder, { httpsFactory: configContextFactory });
}

/**
 * Runs the resource's callbacks and resolves its values. Addresses are as this machine sees them, and are known only
 * once the app has started. When publishing, addresses and parameters are placeholders, as in the manifest.
 * @param resourceLogger Is told why, if this fails.
 * @ats
 * @atsName build
 */
export async function buildExecutionConfiguration(
  builder: ExecutionConfigurationBuilder,
  executionContext: DistributedApplicationExecutionContext,
  resourceLogger?: Logger,
  cancellationToken?: AbortSignal,
): Promise<ExecutionConfigurationResult> {
  if (executionContext !== builder.resource.builder.executionContext) {
    throw new ArgumentError("executionContext", "It belongs to another app.");
  }
  try {
    return await unlessAborted(resolve(builder), cancellationToken);
  } catch (error) {
    if (resourceLogger) logError(resourceLogger, (error as Error).message);
    throw error;
  }
}

async function resolve(builder: ExecutionConfigurationBuilder): Promise<ExecutionConfigurationResult> {
  const { resource, trustFactory, httpsFactory } = builder;
  const variables: Variables = builder.hasVariables ? await gatherEnvironment(resource) : new Map();
  const args = builder.hasArguments ? await gatherArguments(resource) : [];
  const trust = trustFactory && (await gatherTrust(resource, trustFactory, variables));
  const describeServer = httpsFactory && (await gatherServer(resource, httpsFactory, variables, args));

  const resolver = resolverOf(resource);
  const resolved = [...(await evaluateEnvironment(variables, resolver))];
  const environment = Object.fromEntries(resolved.map(([name, { text }]) => [name, text]));
  const argumentTexts = (await evaluateArguments(resource, args, resolver)).map(({ text }) => text);
  const server = await describeServer?.([...Object.values(environment), ...argumentTexts]);
  return new ExecutionConfigurationResult(environment, argumentTexts, trust, server);
}

async function certificateOf({ builder }: Resource): Promise<X509Certificate> {
  const { developmentCertificateOf } = await import("../run/certificates/store.js");
  return (await developmentCertificateOf(builder)).certificate;
}

/** As .NET writes it: the most particular part first. */
function nameOf(distinguishedName: string): string {
  return distinguishedName.split("\n").toReversed().join(", ");
}

async function gatherTrust(
  resource: Workload,
  factory: TrustFactory,
  variables: Variables,
): Promise<CertificateTrustExecutionConfigurationExportData> {
  const scope = scopeOf(resource);
  if (!changesTrust(resource)) return { scope, certificateSubjects: [], customBundlePaths: [] };
  const { machineRoots } = await import("../run/certificates/roots.js");
  const certificates = scope === CertificateTrustScope.System ? machineRoots() : [];
  if (trustsCertificate(resource)) certificates.push(await certificateOf(resource));

  const context = await factory(scope);
  const bundle = context.certificateBundlePath.term;
  const javaStore = posix.join(context.rootCertificatesPath, JAVA_STORE);
  const whole = onlyAdds(scope, context.isContainer ?? false) ? undefined : { bundle, javaStore };
  configureTrust(scope, { folders: context.certificateDirectoriesPath.term, extra: bundle, whole }, variables, {});
  const certificateSubjects = [...new Set(certificates.map(({ subject }) => nameOf(subject)))];
  return { scope, certificateSubjects, customBundlePaths: whole ? [JAVA_STORE] : [] };
}

/** Gives a function that describes the certificate, from the texts that the resource is given in the end. */
async function gatherServer(
  resource: Workload,
  factory: HttpsFactory,
  variables: Variables,
  args: Term[],
): Promise<((texts: string[]) => Promise<HttpsCertificateExecutionConfigurationExportData>) | undefined> {
  if (!servesCertificate(resource)) return undefined;
  const certificate = await certificateOf(resource);
  const subject = nameOf(certificate.subject);
  const thumbprint = certificate.fingerprint.replaceAll(":", "");
  const context = await factory({ subject, issuer: nameOf(certificate.issuer), thumbprint });
  const paths = {
    certificate: context.certificatePath.term,
    key: context.keyPath.term,
    pfx: context.pfxPath.term,
    certificateWithKey: context.certificateWithKeyPath?.term ?? besideCertificate(context.certificatePath.term),
  };
  await configureServer(resource, paths, variables, args);

  return async (texts) => {
    const textOf = async (term: Term) => (await evaluate(term, resolverOf(resource))).text;
    const isReferenced = (path: string) => texts.some((text) => text.includes(path));
    const [key, pfx] = [await textOf(paths.key), await textOf(paths.pfx)];
    return {
      subject,
      thumbprint,
      keyPathExpression: key,
      pfxPathExpression: pfx,
      isKeyPathReferenced: isReferenced(key),
      isPfxPathReferenced: isReferenced(pfx),
      isCertificateWithKeyPathReferenced: isReferenced(await textOf(paths.certificateWithKey)),
      password: await httpsSettingsOf(resource).password?.read(),
    };
  };
}

function besideCertificate(certificate: Term): Term {
  return { kind: "join", terms: [certificate, { kind: "text", text: ".with-key.pem" }] };
}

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
