import {
  ContainerResource,
  resourcesOf,
  setHostPort,
  withCompanion,
  withEnvironmentCallback,
  withHttpEndpoint,
  type DistributedApplicationBuilder,
  type WithHostPort,
} from "polyhost/hosting";
import { MySqlServerResource } from "./server.js";

/**
 * phpMyAdmin.
 * @ats
 * @atsId Aspire.Hosting.MySql.PhpMyAdminContainerResource
 */
export class PhpMyAdminContainerResource extends ContainerResource {}

function add(builder: DistributedApplicationBuilder, name: string): PhpMyAdminContainerResource {
  const admin = builder.add(new PhpMyAdminContainerResource(builder, name, "docker.io/library/phpmyadmin:5.2"));
  return withEnvironmentCallback(withHttpEndpoint(admin, { targetPort: 80 }), async ({ environment }) => {
    const servers = resourcesOf(builder, MySqlServerResource);
    environment.set("PMA_HOSTS", servers.map(({ hostName }) => hostName).join(","));
    // The image takes one login for all its servers.
    const [only, other] = servers;
    if (!only || other) return;
    environment.set("PMA_USER", "root");
    environment.set("PMA_PASSWORD", only.password);
  });
}

/**
 * Adds phpMyAdmin to the app, unless it has it. With several servers, it asks for a login.
 * @ats @atsTarget builder
 */
export function withPhpMyAdmin<T extends MySqlServerResource>(
  resource: T,
  configureContainer?: (container: PhpMyAdminContainerResource) => Promise<void>,
  containerName = "phpmyadmin",
): Promise<T> {
  return withCompanion(resource, {
    kind: PhpMyAdminContainerResource,
    add: () => add(resource.builder, containerName),
    configure: configureContainer,
  });
}

/** @ats @atsTarget builder */
export const withHostPort: WithHostPort<PhpMyAdminContainerResource> = (page, port) => setHostPort(page, "http", port);
