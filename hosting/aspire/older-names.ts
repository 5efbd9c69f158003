// Names that Aspire has dropped and apphosts still use. Each is deprecated, and only passes the call on.
// Two older forms are not functions: `environmentVariables` in `variables.ts`, and `bareOption` in `../ats.json`.

import type { DistributedApplicationBuilder } from "../core/builder.js";
import type { Resource, ResourceWithEnvironment } from "../core/resource.js";
import { withReference } from "../features/environment/references.js";
import { withEnvironment } from "../features/environment/variables.js";
import { addParameter, type ParameterResource } from "../features/parameters/parameters.js";

/**
 * Adds a parameter with a value.
 * @deprecated Use `addParameter` with its `value` option.
 * @ats
 */
export function addParameterWithValue(
  builder: DistributedApplicationBuilder,
  name: string,
  value: string,
  publishValueAsDefault = false,
  secret = false,
): ParameterResource {
  return addParameter(builder, name, value, publishValueAsDefault, secret);
}

/**
 * Sets an environment variable to a parameter's value.
 * @deprecated Use `withEnvironment`.
 * @ats @atsTarget builder
 */
export function withEnvironmentParameter<T extends ResourceWithEnvironment>(
  resource: T,
  name: string,
  parameter: ParameterResource,
): T {
  return withEnvironment(resource, name, parameter);
}

/**
 * Sets the variables that tell this resource how to reach another.
 * @deprecated Use `withReference`.
 * @ats @atsTarget builder
 */
export function withServiceReference<T extends ResourceWithEnvironment>(resource: T, source: Resource): T {
  return withReference(resource, source);
}
