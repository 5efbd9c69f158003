import { ArgumentError } from "polyhost/ats";
import { addChild, DatabaseResource } from "polyhost/hosting";
import type { MongoDBServerResource } from "./server.js";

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
