import { UsageError } from "../../../protocol/ats.js";
import { EndpointProperty, EndpointReference } from "../../core/endpoint.js";
import { StartContext } from "../../core/events.js";
import { ReferenceExpression } from "../../core/expression.js";
import { checkVariableName } from "../../core/names.js";
import {
  edit,
  hasEndpoints,
  type ResourceWithConnectionString,
  type ResourceWithEnvironment,
} from "../../core/resource.js";
import {
  evaluate,
  MissingValueError,
  termOf,
  type ExpressionValue,
  type Resolved,
  type Resolver,
} from "../../core/values.js";
import type { EnvironmentStep, Variables } from "../../core/workload.js";
import type { ExternalServiceResource } from "../connections/external-service.js";
import { noteReferences } from "../display/display.js";
import type { ParameterResource } from "../parameters/parameters.js";

/** Text, or something that stands for a text once the app runs. */
export type Value =
  | string
  | ReferenceExpression
  | EndpointReference
  | ParameterResource
  | ExternalServiceResource
  | ResourceWithConnectionString
  | ExpressionValue;

/**
 * Changes the environment of a resource that is about to start.
 * @ats
 * @atsId Aspire.Hosting.ApplicationModel.EnvironmentEditor
 */
export class EnvironmentEditor {
  constructor(private readonly variables: Variables) {}

  /** Sets a variable. @ats @atsId set */
  set(name: string, value: Value): void {
    checkVariableName("name", name);
    this.variables.set(name, { term: termOf(value) });
  }
}

/** A copy of a resource's variables, for clients to read, that passes their changes on. */
class VariablesMap extends Map<string, string | ExpressionValue> {
  constructor(private readonly variables: Variables) {
    super();
    for (const [name, { term }] of variables) {
      super.set(name, term.kind === "text" ? term.text : new ReferenceExpression(term));
    }
  }

  override set(name: string, value: string | ExpressionValue): this {
    checkVariableName("key", name);
    this.variables.set(name, { term: termOf(value) });
    return super.set(name, value);
  }

  override delete(name: string): boolean {
    this.variables.delete(name);
    return super.delete(name);
  }

  override clear(): void {
    this.variables.clear();
    super.clear();
  }
}

/**
 * What an environment callback is given.
 * @ats
 * @atsId Aspire.Hosting.ApplicationModel.EnvironmentCallbackContext
 * @atsExpose properties
 */
export class EnvironmentCallbackContext extends StartContext {
  /** The resource's environment. */
  readonly environment: EnvironmentEditor;

  constructor(
    resource: ResourceWithEnvironment,
    private readonly variables: Variables,
  ) {
    super(resource);
    this.environment = new EnvironmentEditor(variables);
  }

  /**
   * The variables so far, by name.
   * @deprecated Use `environment`.
   */
  get environmentVariables(): Map<string, string | ExpressionValue> {
    return new VariablesMap(this.variables);
  }
  set environmentVariables(values: Map<string, string | ExpressionValue>) {
    const map = new VariablesMap(this.variables);
    map.clear();
    for (const [name, value] of values) map.set(name, value);
  }
}

/**
 * Sets an environment variable.
 * @ats @atsTarget builder
 */
export function withEnvironment<T extends ResourceWithEnvironment>(resource: T, name: string, value: Value): T {
  checkVariableName("name", name);
  if (typeof value !== "string") noteReferences(resource, "builder" in value ? value : value.term);
  return edit(resource, () =>
    resource.environmentSteps.push((variables) => void variables.set(name, { term: termOf(value) })),
  );
}

/**
 * Sets environment variables through a callback. It runs just before the resource starts, when ports are known.
 * @ats @atsTarget builder
 */
export function withEnvironmentCallback<T extends ResourceWithEnvironment>(
  resource: T,
  callback: (context: EnvironmentCallbackContext) => Promise<void>,
): T {
  const step: EnvironmentStep = (variables) => callback(new EnvironmentCallbackContext(resource, variables));
  return edit(resource, () => resource.environmentSteps.push(step));
}

export async function gatherEnvironment(
  resource: ResourceWithEnvironment,
  defaults: Variables = new Map(),
): Promise<Variables> {
  const variables = new Map([...portVariables(resource), ...defaults]);
  for (const step of resource.environmentSteps) await step(variables);
  return variables;
}

export async function evaluateEnvironment(variables: Variables, resolver: Resolver): Promise<Map<string, Resolved>> {
  const resolved = new Map<string, Resolved>();
  for (const [name, { term, isOptional }] of variables) {
    try {
      resolved.set(name, await evaluate(term, resolver));
    } catch (error) {
      if (isOptional && error instanceof MissingValueError) continue;
      throw new UsageError(`Cannot set ${name}: ${(error as Error).message}`, { cause: error });
    }
  }
  return resolved;
}

function portVariables(resource: ResourceWithEnvironment): Variables {
  const variables: Variables = new Map();
  if (!hasEndpoints(resource)) return variables;
  for (const { name, portVariable } of resource.endpoints) {
    const { term } = new EndpointReference(resource, name).property(EndpointProperty.TargetPort);
    if (portVariable !== undefined) variables.set(portVariable, { term });
  }
  return variables;
}
