import type { Int } from "polyhost/ats";
import {
  databasesOf,
  dataVolumeName,
  expression,
  LoginServerResource,
  withBindMount,
  withConnectionProperty,
  withContainerFiles,
  withEnvironment,
  withProtocolHealthCheck,
  withVolume,
  type DistributedApplicationBuilder,
  type Exchange,
  type ParameterResource,
  type ReferenceExpression,
} from "polyhost/hosting";

const DATA = "/data/db";
const AUTHENTICATION = { database: "admin", mechanism: "SCRAM-SHA-256" };

/**
 * The command `ping`, and a reply with `ok: 1.0`. It comes from outside the container, since the image first runs a
 * server for its own set-up, which listens only inside.
 */
const PING: Exchange = {
  greeting: () =>
    [
      "\x33\0\0\0\x01\0\0\0\0\0\0\0\xdd\x07\0\0", // 51 bytes, request 1, in reply to none, OP_MSG
      "\0\0\0\0\0", // No flags, and one document:
      "\x1e\0\0\0\x10ping\0\x01\0\0\0\x02$db\0\x06\0\0\0admin\0\0", // { ping: 1, $db: "admin" }
    ].join(""),
  answer: /ok\0{7}\xf0\x3f/,
  refusal: /errmsg/,
};

/**
 * A MongoDB server.
 * @ats
 * @atsId Aspire.Hosting.ApplicationModel.MongoDBServerResource
 */
export class MongoDBServerResource extends LoginServerResource {
  override readonly dataFolder = DATA;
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
  const login = { defaultUserName: "admin", userName, password };
  const options = { image: "docker.io/library/mongo:8.3", targetPort: 27017, port, ...login };
  const server = builder.add(new MongoDBServerResource(builder, name, options));
  withConnectionProperty(server, "AuthenticationDatabase", AUTHENTICATION.database);
  withConnectionProperty(server, "AuthenticationMechanism", AUTHENTICATION.mechanism);
  withEnvironment(server, "MONGO_INITDB_ROOT_USERNAME", server.userNameReference);
  withEnvironment(server, "MONGO_INITDB_ROOT_PASSWORD", server.password);
  return withProtocolHealthCheck(server, "tcp", PING);
}

/**
 * Keeps the data from run to run, in a volume.
 * @param name By default, one that is this app's own.
 * @ats @atsTarget builder
 */
export function withDataVolume<T extends MongoDBServerResource>(resource: T, name?: string, isReadOnly = false): T {
  return withVolume(resource, DATA, name ?? dataVolumeName(resource), isReadOnly);
}

/**
 * Keeps the data from run to run, in a folder.
 * @param source Relative to the apphost's folder.
 * @ats @atsTarget builder
 */
export function withDataBindMount<T extends MongoDBServerResource>(resource: T, source: string, isReadOnly = false): T {
  return withBindMount(resource, source, DATA, isReadOnly);
}

/**
 * Has a server that starts without data run the given `.js` and `.sh` files.
 * @param source A file or a folder, relative to the apphost's folder.
 * @ats @atsTarget builder
 */
export function withInitFiles<T extends MongoDBServerResource>(resource: T, source: string): T {
  return withContainerFiles(resource, "/docker-entrypoint-initdb.d", source);
}
