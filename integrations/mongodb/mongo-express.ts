import {
  ContainerResource,
  setHostPort,
  waitFor,
  withCompanion,
  withEnvironment,
  withHttpEndpoint,
  withParentRelationship,
  type WithHostPort,
} from "polyhost/hosting";
import type { MongoDBServerResource } from "./server.js";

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
