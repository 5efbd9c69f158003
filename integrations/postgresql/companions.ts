// Web pages for looking into PostgreSQL. An app has one of each at most, which knows all its servers.

import {
  ContainerResource,
  createFile,
  resourcesOf,
  setHostPort,
  withArgs,
  withCompanion,
  withContainerFilesCallback,
  withEnvironment,
  withEnvironmentCallback,
  withHttpEndpoint,
  withHttpHealthCheck,
  type DistributedApplicationBuilder,
  type WithHostPort,
} from "polyhost/hosting";
import { PostgresDatabaseResource } from "./database.js";
import { PostgresServerResource } from "./server.js";

const BOOKMARKS = "/.pgweb/bookmarks";

/** pgAdmin serves one person on their own machine, so it asks for no login. The image still requires an account. */
const PGADMIN_SETTINGS = {
  PGADMIN_CONFIG_SERVER_MODE: "False",
  PGADMIN_CONFIG_MASTER_PASSWORD_REQUIRED: "False",
  PGADMIN_DEFAULT_EMAIL: "admin@domain.com",
  PGADMIN_DEFAULT_PASSWORD: "admin",
};

/**
 * pgAdmin.
 * @ats
 * @atsId Aspire.Hosting.Postgres.PgAdminContainerResource
 */
export class PgAdminContainerResource extends ContainerResource {}

/**
 * pgweb.
 * @ats
 * @atsId Aspire.Hosting.Postgres.PgWebContainerResource
 */
export class PgWebContainerResource extends ContainerResource {}

function addPgAdmin(builder: DistributedApplicationBuilder, name: string): PgAdminContainerResource {
  const admin = builder.add(new PgAdminContainerResource(builder, name, "docker.io/dpage/pgadmin4:9.15.0"));
  withHttpHealthCheck(withHttpEndpoint(admin, { targetPort: 80 }), "/misc/ping");
  for (const [variable, value] of Object.entries(PGADMIN_SETTINGS)) withEnvironment(admin, variable, value);
  const servers = () => [...resourcesOf(builder, PostgresServerResource).entries()];
  withEnvironmentCallback(admin, async ({ environment }) => {
    for (const [index, server] of servers()) environment.set(`SERVER_PASSWORD_${index + 1}`, server.password);
  });
  return withContainerFilesCallback(admin, "/pgadmin4", async (context, signal) => {
    const Servers: Record<number, object> = {};
    for (const [index, server] of servers()) {
      Servers[index + 1] = {
        Name: server.name,
        Group: "Servers",
        Host: server.hostName,
        Port: server.primaryEndpoint.targetPort,
        Username: await server.userNameReference.getValueAsync(signal),
        SSLMode: "prefer",
        MaintenanceDB: "postgres",
        PasswordExecCommand: `printenv SERVER_PASSWORD_${index + 1}`,
      };
    }
    return [createFile(context, "servers.json", JSON.stringify({ Servers }))];
  });
}

async function bookmarkOf({ parent, databaseName }: PostgresDatabaseResource, signal: AbortSignal): Promise<string> {
  const bookmark = {
    host: parent.hostName,
    port: parent.primaryEndpoint.targetPort,
    user: await parent.userNameReference.getValueAsync(signal),
    password: await parent.password.getValueAsync(signal),
    database: databaseName,
    sslmode: "disable",
  };
  // JSON's strings and numbers are also TOML's.
  const lines = Object.entries(bookmark).map(([key, value]) => `${key} = ${JSON.stringify(value)}\n`);
  return lines.join("");
}

function addPgWeb(builder: DistributedApplicationBuilder, name: string): PgWebContainerResource {
  const web = builder.add(new PgWebContainerResource(builder, name, "docker.io/sosedoff/pgweb:0.17.0"));
  withArgs(web, [`--bookmarks-dir=${BOOKMARKS}`, "--sessions"]);
  withHttpHealthCheck(withHttpEndpoint(web, { targetPort: 8081 }));
  return withContainerFilesCallback(web, BOOKMARKS, (context, signal) => {
    const fileOf = async (database: PostgresDatabaseResource) =>
      createFile(context, `${database.name}.toml`, await bookmarkOf(database, signal));
    return Promise.all(resourcesOf(builder, PostgresDatabaseResource).map(fileOf));
  });
}

/**
 * Adds pgAdmin to the app, unless it has it.
 * @ats @atsTarget builder
 */
export function withPgAdmin<T extends PostgresServerResource>(
  resource: T,
  configureContainer?: (container: PgAdminContainerResource) => Promise<void>,
  containerName = "pgadmin",
): Promise<T> {
  return withCompanion(resource, {
    kind: PgAdminContainerResource,
    add: () => addPgAdmin(resource.builder, containerName),
    configure: configureContainer,
  });
}

/**
 * Adds pgweb to the app, unless it has it.
 * @ats @atsTarget builder
 */
export function withPgWeb<T extends PostgresServerResource>(
  resource: T,
  configureContainer?: (container: PgWebContainerResource) => Promise<void>,
  containerName = "pgweb",
): Promise<T> {
  return withCompanion(resource, {
    kind: PgWebContainerResource,
    add: () => addPgWeb(resource.builder, containerName),
    configure: configureContainer,
  });
}

/** @ats @atsTarget builder @atsName withHostPort */
export const withPgAdminHostPort: WithHostPort<PgAdminContainerResource> = (page, port) =>
  setHostPort(page, "http", port);

/** @ats @atsTarget builder @atsName withHostPort */
export const withPgWebHostPort: WithHostPort<PgWebContainerResource> = (page, port) => setHostPort(page, "http", port);
