// Aspire.Hosting.Keycloak

import type { Int } from "polyhost/ats";
import {
  checkEditable,
  ContainerResource,
  dataVolumeName,
  generatedPassword,
  getEndpoint,
  guardProperties,
  UrlDisplayLocation,
  withArgs,
  withBindMount,
  withContainerFiles,
  withEnvironmentCallback,
  withHttpEndpoint,
  withHttpHealthCheck,
  withOtlpExporter,
  withUrlForEndpoint,
  withVolume,
  type DistributedApplicationBuilder,
  type EnvironmentEditor,
  type ParameterResource,
} from "polyhost/hosting";

const DATA = "/opt/keycloak/data";
/** The user that the image runs as. */
const USER = 1000;

/**
 * A Keycloak server, which signs users in.
 * @ats
 * @atsId Aspire.Hosting.ApplicationModel.KeycloakResource
 */
export class KeycloakResource extends ContainerResource {
  override readonly dataFolder = DATA;
  /** The resource's name. @ats */
  declare readonly name: string;
  /** The program to run, if not the image's own. @ats */
  declare entrypoint: string | undefined;
  /** Whether the arguments are joined into one command line after `-c`, for an entry point that is a shell. @ats */
  declare shellExecution: boolean;
  /** Each feature that the apphost has named, and whether it is on. */
  readonly features = new Map<string, boolean>();

  constructor(
    builder: DistributedApplicationBuilder,
    name: string,
    /** The administrator's name, if it is not `admin`. @ats */
    readonly adminUserNameParameter: ParameterResource | undefined,
    /** The administrator's password. @ats */
    readonly adminPasswordParameter: ParameterResource,
  ) {
    super(builder, name, "quay.io/keycloak/keycloak:26.6");
    guardProperties<KeycloakResource>(this, ["entrypoint", "shellExecution"]);
  }
}

/**
 * Adds a Keycloak server.
 * @param port The port on this machine. Fix it if tokens are to outlast a run, since they name it.
 * @param adminUsername By default, `admin`.
 * @param adminPassword By default, one is generated and kept.
 * @ats
 */
export function addKeycloak(
  builder: DistributedApplicationBuilder,
  name: string,
  port?: Int,
  adminUsername?: ParameterResource,
  adminPassword?: ParameterResource,
): KeycloakResource {
  const password = adminPassword ?? generatedPassword(builder, name);
  const keycloak = builder.add(new KeycloakResource(builder, name, adminUsername, password));
  withArgs(keycloak, [builder.executionContext.isRunMode ? "start-dev" : "start", "--import-realm"]);
  withEnvironmentCallback(keycloak, async ({ environment }) => setVariables(keycloak, environment));
  withHttpEndpoint(keycloak, { port, targetPort: 8080 });
  return withOtlpExporter(withManagementEndpoint(keycloak));
}

function withManagementEndpoint(keycloak: KeycloakResource): KeycloakResource {
  withHttpEndpoint(keycloak, { name: "management", targetPort: 9000 });
  getEndpoint(keycloak, "management").endpoint.isExcludedFromReferences = true;
  withUrlForEndpoint(keycloak, "management", async (link) => {
    link.displayLocation = UrlDisplayLocation.DetailsOnly;
  });
  return withHttpHealthCheck(keycloak, "/health/ready", 200, "management");
}

function setVariables(keycloak: KeycloakResource, environment: EnvironmentEditor): void {
  environment.set("KC_BOOTSTRAP_ADMIN_USERNAME", keycloak.adminUserNameParameter ?? "admin");
  environment.set("KC_BOOTSTRAP_ADMIN_PASSWORD", keycloak.adminPasswordParameter);
  environment.set("KC_HEALTH_ENABLED", "true");
  const features = [...keycloak.features.keys()];
  const enabled = features.filter((feature) => keycloak.features.get(feature));
  const disabled = features.filter((feature) => !keycloak.features.get(feature));
  if (enabled.length > 0) environment.set("KC_FEATURES", enabled.join(","));
  if (disabled.length > 0) environment.set("KC_FEATURES_DISABLED", disabled.join(","));
}

/**
 * Turns features on, such as `token-exchange`. The last call that names one decides.
 * @ats @atsTarget builder
 */
export function withEnabledFeatures<T extends KeycloakResource>(resource: T, features: string[]): T {
  checkEditable(resource);
  for (const feature of features) resource.features.set(feature, true);
  return resource;
}

/**
 * Turns features off. The last call that names one decides.
 * @ats @atsTarget builder
 */
export function withDisabledFeatures<T extends KeycloakResource>(resource: T, features: string[]): T {
  checkEditable(resource);
  for (const feature of features) resource.features.set(feature, false);
  return resource;
}

/**
 * Imports realms as it starts. Keycloak leaves a realm that it has already as it is.
 * @param importPath A realm's JSON file, or a folder of them, relative to the apphost's folder.
 * @ats @atsTarget builder
 */
export function withRealmImport<T extends KeycloakResource>(resource: T, importPath: string): T {
  return withContainerFiles(resource, `${DATA}/import`, importPath, { defaultOwner: USER });
}

/**
 * Keeps the data from run to run, in a volume.
 * @param name By default, one that is this app's own.
 * @ats @atsTarget builder
 */
export function withDataVolume<T extends KeycloakResource>(resource: T, name?: string): T {
  return withVolume(resource, DATA, name ?? dataVolumeName(resource));
}

/**
 * Keeps the data from run to run, in a folder. The user with the id 1000 has to be able to write to it.
 * @param source Relative to the apphost's folder.
 * @ats @atsTarget builder
 */
export function withDataBindMount<T extends KeycloakResource>(resource: T, source: string): T {
  return withBindMount(resource, source, DATA);
}
