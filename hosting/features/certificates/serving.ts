// The capabilities that have a resource serve HTTPS with the development certificate.

import type { DistributedApplicationExecutionContext } from "../../core/builder.js";
import { ReferenceExpression } from "../../core/expression.js";
import { checkSameApp, edit, editApp, type Resource, type ResourceWithEnvironment } from "../../core/resource.js";
import type { DistributedApplicationModel, ServiceProvider } from "../../core/services.js";
import type { Term } from "../../core/values.js";
import type { Variables } from "../../core/workload.js";
import { CommandLineArgsEditor } from "../environment/arguments.js";
import { EnvironmentEditor } from "../environment/variables.js";
import type { ParameterResource } from "../parameters/parameters.js";
import { httpsSettingsOf, mayServe, type ServerPaths } from "./settings.js";

/**
 * What a callback that tells a resource of its certificate is given. The paths are as the resource sees them.
 * @ats
 * @atsId Aspire.Hosting.ApplicationModel.HttpsCertificateConfigurationCallbackAnnotationContext
 * @atsExpose properties
 */
export class HttpsCertificateConfigurationCallbackAnnotationContext {
  /** The certificate, in PEM. */
  readonly certificatePath: ReferenceExpression;
  /** Its key, in PEM. */
  readonly keyPath: ReferenceExpression;
  /** The two in one PEM file. */
  readonly certificateWithKeyPath: ReferenceExpression;
  /** The two in PKCS #12. */
  readonly pfxPath: ReferenceExpression;
  /** What the key is encrypted with, if it is. @atsIgnore */
  readonly password: ParameterResource | undefined;
  /** The resource's environment. */
  readonly environment: EnvironmentEditor;
  /** The resource's arguments. */
  readonly arguments: CommandLineArgsEditor;
  /** Whether the app is being run or published. */
  readonly executionContext: DistributedApplicationExecutionContext;
  /** Fires as the app begins to stop. */
  readonly cancellationToken: AbortSignal;

  constructor(
    /** The resource that is starting. */
    readonly resource: Resource,
    paths: ServerPaths,
    variables: Variables,
    args: Term[],
  ) {
    this.certificatePath = new ReferenceExpression(paths.certificate);
    this.keyPath = new ReferenceExpression(paths.key);
    this.certificateWithKeyPath = new ReferenceExpression(paths.certificateWithKey);
    this.pfxPath = new ReferenceExpression(paths.pfx);
    this.password = httpsSettingsOf(resource).password;
    this.environment = new EnvironmentEditor(variables);
    this.arguments = new CommandLineArgsEditor(args);
    this.executionContext = resource.builder.executionContext;
    this.cancellationToken = resource.builder.live.stopping;
  }
}

/**
 * What a callback that turns a resource's endpoints to HTTPS is given.
 * @ats
 * @atsId Aspire.Hosting.ApplicationModel.HttpsEndpointUpdateCallbackContext
 * @atsExpose properties
 */
export class HttpsEndpointUpdateCallbackContext {
  /** The app's services. */
  readonly services: ServiceProvider;
  /** The app's resources. */
  readonly model: DistributedApplicationModel;
  /** Fires as the app begins to stop. */
  readonly cancellationToken: AbortSignal;

  constructor(
    /** The resource that may serve HTTPS. */
    readonly resource: Resource,
  ) {
    this.services = resource.builder.services;
    this.model = this.services.model;
    this.cancellationToken = resource.builder.live.stopping;
  }
}

/**
 * Gives the resource the development certificate and its key. A process with an HTTPS endpoint gets them by default.
 * @param password Encrypts the key.
 * @ats @atsTarget builder
 * @atsId withParameterHttpsDeveloperCertificate
 */
export function withHttpsDeveloperCertificate<T extends ResourceWithEnvironment>(
  resource: T,
  password?: ParameterResource,
): T {
  if (password) checkSameApp(resource, password, "password");
  return edit(resource, () => Object.assign(httpsSettingsOf(resource), { isServed: true, password }));
}

/**
 * Gives the resource no certificate to serve with, as when it has its own.
 * @ats @atsTarget builder
 */
export function withoutHttpsCertificate<T extends ResourceWithEnvironment>(resource: T): T {
  return edit(resource, () => (httpsSettingsOf(resource).isServed = false));
}

/**
 * Gives the resource the development certificate, and has a callback pass it on as variables or arguments. The callback
 * runs just before the resource starts, and not at all after `withoutHttpsCertificate`.
 * @ats @atsTarget builder
 */
export function withHttpsCertificateConfiguration<T extends ResourceWithEnvironment>(
  resource: T,
  callback: (context: HttpsCertificateConfigurationCallbackAnnotationContext) => Promise<void>,
): T {
  return edit(resource, () =>
    httpsSettingsOf(resource).steps.push((paths, variables, args) =>
      callback(new HttpsCertificateConfigurationCallbackAnnotationContext(resource, paths, variables, args)),
    ),
  );
}

/**
 * Runs a callback before the app starts, while endpoints can still change, unless the resource is to go without the
 * development certificate.
 * @ats @atsTarget builder
 */
export function subscribeHttpsEndpointsUpdate<T extends Resource>(
  resource: T,
  callback: (context: HttpsEndpointUpdateCallbackContext) => Promise<void>,
): T {
  return editApp(resource, () =>
    resource.builder.eventing.subscribe("beforeStart", undefined, async () => {
      if (mayServe(resource)) await callback(new HttpsEndpointUpdateCallbackContext(resource));
    }),
  );
}

/** Tells the resource of its certificate. A variable that the apphost has set stays, unless a callback sets it. */
export async function configureServer(
  resource: Resource,
  paths: ServerPaths,
  variables: Variables,
  args: Term[],
): Promise<void> {
  const { variablesFor, password, steps } = httpsSettingsOf(resource);
  for (const [name, term] of Object.entries(variablesFor(paths, password?.term))) {
    if (term && !variables.has(name)) variables.set(name, { term });
  }
  for (const step of steps) await step(paths, variables, args);
}
