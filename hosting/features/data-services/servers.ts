// For integrations: classes for servers and their databases. They are untagged, so that their tagged members become
// those of each class that extends them.

import type { Int } from "../../../protocol/ats.js";
import type { DistributedApplicationBuilder } from "../../core/builder.js";
import { EndpointProperty, type EndpointReference, type EndpointReferenceExpression } from "../../core/endpoint.js";
import { uriEncoded, type ReferenceExpression } from "../../core/expression.js";
import { warnAbout } from "../../core/logger.js";
import { BaseResource, childrenOf, guardProperties, type ResourceWithConnectionString } from "../../core/resource.js";
import { uriEncode, type Term } from "../../core/values.js";
import { ContainerResource } from "../containers/container.js";
import { createFile, withContainerFilesCallback } from "../containers/files.js";
import { getEndpoint, withEndpoint } from "../endpoints/endpoints.js";
import { generatedPassword, type ParameterResource } from "../parameters/parameters.js";
import type { GenerateParameterDefault } from "../parameters/passwords.js";
import { expression, propertiesOf } from "./data-services.js";

export interface ServerOptions {
  image: string;
  /** The port that the image listens on. */
  targetPort: Int;
  /** The port on this machine. By default, a free one. */
  port?: Int;
  /** By default, `tcp`. */
  endpointName?: string;
  /** By default, the endpoint's name. */
  scheme?: string;
}

/** A container that others connect to. Its connection properties are `Host` and `Port`. */
export abstract class ServerResource extends ContainerResource implements ResourceWithConnectionString {
  /** Where it listens. @ats */
  readonly primaryEndpoint: EndpointReference;
  /** Its host, as the consumer sees it. @ats */
  readonly host: EndpointReferenceExpression;
  /** Its port, as the consumer sees it. @ats */
  readonly port: EndpointReferenceExpression;
  abstract readonly connectionStringExpression: ReferenceExpression;
  readonly connectionProperties: Map<string, Term>;

  constructor(builder: DistributedApplicationBuilder, name: string, options: ServerOptions) {
    const { image, port, targetPort, endpointName = "tcp", scheme = endpointName } = options;
    super(builder, name, image);
    this.primaryEndpoint = getEndpoint(withEndpoint(this, port, targetPort, scheme, endpointName), endpointName);
    this.host = this.primaryEndpoint.property(EndpointProperty.Host);
    this.port = this.primaryEndpoint.property(EndpointProperty.Port);
    this.connectionProperties = propertiesOf({ Host: this.host, Port: this.port });
  }

  get term(): Term {
    return this.connectionStringExpression.term;
  }
}

export interface PasswordServerOptions extends ServerOptions {
  /** By default, one is generated and kept. */
  password?: ParameterResource;
  /** What a generated password is made of. Unless `special` is true, only letters and digits. */
  passwordRecipe?: GenerateParameterDefault;
}

/** A server that asks for a password. It adds the connection properties `Password` and `Uri`. */
export abstract class PasswordServerResource extends ServerResource {
  /** The password. @ats */
  readonly passwordParameter: ParameterResource;
  /** Use this in expressions: it follows `passwordParameter`, which a subclass may declare again as writable. */
  readonly password: ReferenceExpression = expression`${() => this.passwordParameter}`;
  abstract readonly uriExpression: ReferenceExpression;

  constructor(builder: DistributedApplicationBuilder, name: string, options: PasswordServerOptions) {
    super(builder, name, options);
    const recipe = { special: false, ...options.passwordRecipe };
    this.passwordParameter = options.password ?? generatedPassword(builder, name, recipe);
    guardProperties<PasswordServerResource>(this, ["passwordParameter"]);
    this.connectionProperties.set("Password", this.password.term);
    this.connectionProperties.set("Uri", expression`${() => this.uriExpression}`.term);
  }
}

export interface LoginServerOptions extends PasswordServerOptions {
  defaultUserName: string;
  userName?: ParameterResource;
}

/** A server that asks for a user's name too. It adds the connection property `Username`. */
export abstract class LoginServerResource extends PasswordServerResource {
  /** The user's name, if it is not the default. @ats */
  readonly userNameParameter: ParameterResource | undefined;
  /** The user's name. @ats */
  readonly userNameReference: ReferenceExpression;

  constructor(builder: DistributedApplicationBuilder, name: string, options: LoginServerOptions) {
    super(builder, name, options);
    this.userNameParameter = options.userName;
    guardProperties<LoginServerResource>(this, ["userNameParameter"]);
    this.userNameReference = expression`${() => this.userNameParameter ?? options.defaultUserName}`;
    this.connectionProperties.set("Username", this.userNameReference.term);
  }

  /** `SCHEME://USER:PASSWORD@HOST:PORT`. */
  loginUri(scheme: string): ReferenceExpression {
    const login = expression`${uriEncoded(this.userNameReference)}:${uriEncoded(this.password)}`;
    return expression`${scheme}://${login}@${this.host}:${this.port}`;
  }
}

/** A database. It copies its server's connection properties, adds `DatabaseName`, and has its own `Uri`. */
export abstract class DatabaseResource<Server extends ResourceWithConnectionString>
  extends BaseResource
  implements ResourceWithConnectionString
{
  /** The server. @ats */
  readonly parent: Server;
  /** Its name on the server. @ats */
  readonly databaseName: string;
  /** `databaseName`, percent-encoded. */
  readonly nameInUri: string;
  abstract readonly connectionStringExpression: ReferenceExpression;
  abstract readonly uriExpression: ReferenceExpression;
  readonly connectionProperties: Map<string, Term>;

  constructor(parent: Server, name: string, databaseName: string) {
    super(parent.builder, name);
    this.parent = parent;
    this.databaseName = databaseName;
    this.nameInUri = uriEncode(databaseName);
    const own = propertiesOf({ DatabaseName: databaseName, Uri: () => this.uriExpression });
    this.connectionProperties = new Map([...parent.connectionProperties, ...own]);
  }

  get term(): Term {
    return this.connectionStringExpression.term;
  }
}

/** From the name of each of a server's database resources to its name on the server. */
export function databasesOf(server: ResourceWithConnectionString): Record<string, string> {
  const databases = childrenOf(server).filter((child) => child instanceof DatabaseResource);
  return Object.fromEntries(databases.map(({ name, databaseName }) => [name, databaseName]));
}

const FIRST_START_FOLDER = "/docker-entrypoint-initdb.d";

/**
 * Has the server's image create the database, since polyhost does not run in a deployment. The script runs after the
 * user's init files, and only when the server starts without data.
 */
export function withFirstStartScript<T extends DatabaseResource<ServerResource>>(database: T, sql: () => string): T {
  const { parent, name } = database;
  withContainerFilesCallback(parent, FIRST_START_FOLDER, async (context) => {
    if (!parent.mounts.some(({ target }) => target === FIRST_START_FOLDER))
      return [createFile(context, `zz-${name}.sql`, sql())];
    warnAbout(database, `It is not created when deployed, since something is mounted at ${FIRST_START_FOLDER}.`);
    return [];
  });
  return database;
}
