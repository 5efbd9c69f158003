// Aspire.Hosting.MongoDB

import { ArgumentError, type Int } from "polyhost/ats";
import {
  addChild,
  ContainerResource,
  DatabaseResource,
  databasesOf,
  defineDataService,
  expression,
  LoginServerResource,
  setHostPort,
  waitFor,
  withCompanion,
  withContainerFiles,
  withEnvironment,
  withHttpEndpoint,
  withParentRelationship,
  type DistributedApplicationBuilder,
  type ParameterResource,
  type ReferenceExpression,
  type WithHostPort,
} from "polyhost/hosting";
import { logIn } from "./login.js";

const AUTHENTICATION = { database: "admin", mechanism: "SCRAM-SHA-256" };

/**
 * A MongoDB server.
 * @ats
 * @atsId Aspire.Hosting.ApplicationModel.MongoDBServerResource
 */
export class MongoDBServerResource extends LoginServerResource {
  /** `mongodb://USER:PASSWORD@HOST:PORT/?authSource=admin&authMechanism=SCRAM-SHA-256`. @ats */
  readonly uriExpression = this.uriWithPath("");
  /** The same as `uriExpression`. @ats */
  readonly connectionStringExpression = this.uriExpression;

  /** From the name of each database's resource to its name on the server. @ats */
  get databases(): Record<string, string> {
    return databasesOf(this);
  }

  uriWithPath(path: string): ReferenceExpression {
    const { database, mechanism } = AUTHENTICATION;
    return expression`${this.loginUri("mongodb")}/${path}?authSource=${database}&authMechanism=${mechanism}`;
  }
}

const service = defineDataService(MongoDBServerResource, {
  image: "docker.io/library/mongo:8.3",
  targetPort: 27017,
  defaultUserName: "admin",
  dataFolder: "/data/db",
  environment: (server) => ({
    MONGO_INITDB_ROOT_USERNAME: server.userNameReference,
    MONGO_INITDB_ROOT_PASSWORD: server.password,
  }),
  connectionProperties: () => ({
    AuthenticationDatabase: AUTHENTICATION.database,
    AuthenticationMechanism: AUTHENTICATION.mechanism,
  }),
  healthCheck: logIn,
  refusedLogin: /AuthenticationFailed/,
});

/**
 * Adds a MongoDB server.
 * @param port The port on this machine. By default, a free one.
 * @param userName By default, `admin`.
 * @param password By default, one is generated and kept.
 * @ats
 */
export function addMongoDB(
  builder: DistributedApplicationBuilder,
  name: string,
  port?: Int,
  userName?: ParameterResource,
  password?: ParameterResource,
): MongoDBServerResource {
  return service.add(builder, name, { port, userName, password });
}

/** @ats @atsTarget builder */
export const { withDataVolume, withDataBindMount } = service;

/**
 * Has a server that starts without data run the given `.js` and `.sh` files.
 * @param source A file or a folder, relative to the apphost's folder.
 * @ats @atsTarget builder
 */
export function withInitFiles<T extends MongoDBServerResource>(resource: T, source: string): T {
  return withContainerFiles(resource, "/docker-entrypoint-initdb.d", source);
}

const MAX_NAME_BYTES = 63;

/**
 * A database on a MongoDB server.
 * @ats
 * @atsId Aspire.Hosting.ApplicationModel.MongoDBDatabaseResource
 */
export class MongoDBDatabaseResource extends DatabaseResource<MongoDBServerResource> {
  /** The server's URL, with `/NAME` as its path. @ats */
  readonly uriExpression = this.parent.uriWithPath(this.nameInUri);
  /** The same as `uriExpression`. @ats */
  readonly connectionStringExpression = this.uriExpression;
}

/**
 * Adds a database. MongoDB creates it when something is first stored in it.
 * @param databaseName Its name on the server. By default, `name`.
 * @ats @atsTarget builder
 */
export function addDatabase(
  resource: MongoDBServerResource,
  name: string,
  databaseName: string = name,
): MongoDBDatabaseResource {
  if (!/^[^/\\. "$\0]+$/.test(databaseName) || Buffer.byteLength(databaseName) > MAX_NAME_BYTES) {
    const rule = `1 to ${MAX_NAME_BYTES} bytes, with no space and none of / \\ . " $`;
    throw new ArgumentError("databaseName", `A database's name has ${rule}.`);
  }
  return addChild(new MongoDBDatabaseResource(resource, name, databaseName));
}

/**
 * Mongo Express.
 * @ats
 * @atsId Aspire.Hosting.MongoDB.MongoExpressContainerResource
 */
export class MongoExpressContainerResource extends ContainerResource {
  constructor(
    readonly server: MongoDBServerResource,
    name: string,
  ) {
    super(server.builder, name, "docker.io/library/mongo-express:1.0");
  }
}

function addExpress(server: MongoDBServerResource, name: string): MongoExpressContainerResource {
  const express = server.builder.add(new MongoExpressContainerResource(server, name));
  // Mongo Express gets a whole URL, since it would not escape a user's name and password given apart.
  withEnvironment(express, "ME_CONFIG_MONGODB_URL", server.uriExpression);
  withEnvironment(express, "ME_CONFIG_MONGODB_ENABLE_ADMIN", "true");
  withEnvironment(express, "ME_CONFIG_BASICAUTH", "false");
  // Mongo Express exits if it cannot connect.
  waitFor(express, server);
  return withParentRelationship(withHttpEndpoint(express, { targetPort: 8081 }), server);
}

/**
 * Adds Mongo Express for this server, unless it has it.
 * @param containerName By default, `<server>-mongoexpress`.
 * @ats @atsTarget builder
 */
export function withMongoExpress<T extends MongoDBServerResource>(
  resource: T,
  configureContainer?: (container: MongoExpressContainerResource) => Promise<void>,
  containerName: string = `${resource.name}-mongoexpress`,
): Promise<T> {
  return withCompanion(resource, {
    kind: MongoExpressContainerResource,
    fits: ({ server }) => server === resource,
    add: () => addExpress(resource, containerName),
    configure: configureContainer,
  });
}

/** @ats @atsTarget builder */
export const withHostPort: WithHostPort<MongoExpressContainerResource> = (page, port) =>
  setHostPort(page, "http", port);
