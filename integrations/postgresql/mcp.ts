import {
  ContainerResource,
  waitFor,
  withArgs,
  withCompanion,
  withEnvironment,
  withHttpEndpoint,
  withMcpServer,
  withParentRelationship,
} from "polyhost/hosting";
import type { PostgresDatabaseResource } from "./database.js";

/**
 * An MCP server, through which an AI agent uses a database.
 * @ats
 * @atsId Aspire.Hosting.Postgres.PostgresMcpContainerResource
 */
export class PostgresMcpContainerResource extends ContainerResource {
  constructor(
    readonly database: PostgresDatabaseResource,
    name: string,
  ) {
    super(database.builder, name, "docker.io/crystaldba/postgres-mcp:0.3.0");
  }
}

function addMcp(database: PostgresDatabaseResource, name: string): PostgresMcpContainerResource {
  const mcp = database.builder.add(new PostgresMcpContainerResource(database, name));
  withArgs(mcp, ["--access-mode=unrestricted", "--transport=sse"]);
  withEnvironment(mcp, "DATABASE_URI", database.uriExpression);
  withMcpServer(withHttpEndpoint(mcp, { targetPort: 8000 }), "/sse");
  return withParentRelationship(waitFor(mcp, database), database);
}

/**
 * Adds an MCP server for this database, unless it has one. Its clients can do all that the superuser can.
 * @param containerName By default, `<database>-mcp`.
 * @ats @atsTarget builder
 */
export function withPostgresMcp<T extends PostgresDatabaseResource>(
  resource: T,
  configureContainer?: (container: PostgresMcpContainerResource) => Promise<void>,
  containerName: string = `${resource.name}-mcp`,
): Promise<T> {
  return withCompanion(resource, {
    kind: PostgresMcpContainerResource,
    fits: ({ database }) => database === resource,
    add: () => addMcp(resource, containerName),
    configure: configureContainer,
  });
}
