import type { Int } from "polyhost/ats";
import {
  databasesOf,
  defineDataService,
  expression,
  LoginServerResource,
  withContainerFiles,
  type DistributedApplicationBuilder,
  type ParameterResource,
  type ReferenceExpression,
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
