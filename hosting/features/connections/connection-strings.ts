import { ArgumentError } from "../../../protocol/ats.js";
import type { DistributedApplicationBuilder } from "../../core/builder.js";
import { ReferenceExpression } from "../../core/expression.js";
import { checkNotEmpty, checkVariableName, isSameName } from "../../core/names.js";
import { BaseResource, edit, type ResourceWithConnectionString } from "../../core/resource.js";
import { termOf, type Term } from "../../core/values.js";
import { ParameterResource } from "../parameters/parameters.js";

class ConnectionString extends BaseResource implements ResourceWithConnectionString {
  readonly connectionProperties = new Map<string, Term>();

  constructor(
    builder: DistributedApplicationBuilder,
    name: string,
    readonly term: Term,
    readonly connectionVariable?: string,
  ) {
    super(builder, name);
  }
}

/**
 * Adds a connection string for something that runs elsewhere. Unless it is given as an expression, it is read from
 * the setting `ConnectionStrings:<name>` and kept out of logs.
 * @param environmentVariableNameOrExpression The variable that consumers get it in, or the connection string itself.
 * @ats
 */
export function addConnectionString(
  builder: DistributedApplicationBuilder,
  name: string,
  environmentVariableNameOrExpression?: string | ReferenceExpression,
): ResourceWithConnectionString {
  const given = environmentVariableNameOrExpression;
  if (given instanceof ReferenceExpression) return builder.add(new ConnectionString(builder, name, given.term));
  if (given !== undefined) checkVariableName("environmentVariableNameOrExpression", given);
  const setting = new ParameterResource(builder, name, { key: `ConnectionStrings:${name}`, isSecret: true });
  return builder.add(new ConnectionString(builder, name, setting.term, given));
}

/**
 * Adds a part of the connection, which consumers get as the variable `<RESOURCE>_<NAME>`.
 * @ats @atsTarget builder
 */
export function withConnectionProperty<T extends ResourceWithConnectionString>(
  resource: T,
  name: string,
  value: string | ReferenceExpression,
): T {
  checkNotEmpty("name", name);
  return edit(resource, () => resource.connectionProperties.set(name, termOf(value)));
}

/**
 * One part of the connection, to use in an expression.
 * @ats
 */
export function getConnectionProperty(resource: ResourceWithConnectionString, key: string): ReferenceExpression {
  const [, term] = [...resource.connectionProperties].findLast(([name]) => isSameName(name, key)) ?? [];
  if (!term) throw new ArgumentError("key", `There is no connection property '${key}'.`);
  return new ReferenceExpression(term);
}
