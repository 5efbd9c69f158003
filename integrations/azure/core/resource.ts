// A resource that a Bicep template provisions, its parameters and its outputs.

import { readFileSync } from "node:fs";
import { ArgumentError, OperationError, UsageError } from "polyhost/ats";
import {
  BaseResource,
  type DistributedApplicationBuilder,
  type EndpointReference,
  type ExpressionValue,
  type ParameterResource,
  type ReferenceExpression,
  type Resource,
  type ResourceWithConnectionString,
  type Term,
} from "polyhost/hosting";
import { lowerValue, NotProvisionedError, type PublishedValue } from "polyhost/hosting/publish";
import { identifierOf } from "./bicep.js";
import { checkArguments, declarationsIn, type Argument, type BicepModule, type ModuleScope } from "./module.js";

export type AzureValue = string | ExpressionValue;

/** A resource that exists in Azure already, and that polyhost therefore does not create. */
export interface Existing {
  name: AzureValue;
  resourceGroup?: AzureValue;
  subscription?: AzureValue;
  level?: "subscription" | "tenant";
}

/**
 * A resource in Azure.
 * @ats
 * @atsId Aspire.Hosting.ApplicationModel.IAzureResource
 * @atsName java IAzureResource
 * @atsAlias python AbstractAzureResource
 */
export interface AzureResource extends Resource {
  existing: Existing | undefined;
  /** The roles that whoever refers to it gets, by name. */
  defaultRoles: Record<string, string>;
  /** Whether a deployment is given its connection string, and so does not provision it. */
  isOnlyConnectionString: boolean;
}

/**
 * A resource that a Bicep template provisions.
 * @ats
 * @atsId Aspire.Hosting.Azure.AzureBicepResource
 */
export class AzureBicepResource extends BaseResource implements AzureResource {
  existing: Existing | undefined;
  defaultRoles: Record<string, string> = {};
  isOnlyConnectionString = false;
  readonly arguments = new Map<string, AzureValue | string[]>();
  /** The names of the outputs that something refers to. */
  readonly usedOutputs = new Set<string>();
  /** The template's outputs, once the resource has been provisioned. */
  outputs: Map<string, string> | undefined;
  /** While the app runs: provisions it, unless that has been done. */
  provisionNow: (() => Promise<void>) | undefined;
  /** Its emulator, if the app runs that in its place. */
  parent: Resource | undefined;
  /** The runner starts a resource that is no workload by evaluating this. */
  readonly term: Term = {
    kind: "output",
    resource: this,
    name: "name",
    read: () => this.#provisioned().then(() => ""),
  };
  #module: Promise<BicepModule> | undefined;

  constructor(
    builder: DistributedApplicationBuilder,
    name: string,
    private readonly template?: { file: string } | { text: string },
  ) {
    super(builder, name);
  }

  get symbol(): string {
    return identifierOf(this.name);
  }

  /** The resource's module. It is built once, when the app's description is complete. */
  module(): Promise<BicepModule> {
    return (this.#module ??= this.#completeModule().catch((error: Error) => {
      throw new OperationError(`Cannot provision '${this.name}': ${error.message}`, { cause: error });
    }));
  }

  /** An output, for another module to use. `getOutput` also makes it an output of `main.bicep`. */
  output(name: string): BicepOutputReference {
    return new BicepOutputReference(this, name);
  }

  async readOutput(name: string): Promise<string> {
    const value = (await this.#provisioned()).get(name);
    if (value === undefined) throw new UsageError(`'${this.name}' has no output named '${name}'.`);
    return value;
  }

  /** Where the modules that change it have to be deployed. */
  scope(): ModuleScope {
    const lower = (value: AzureValue | undefined): PublishedValue | undefined =>
      value === undefined ? undefined : lowerValue(this.builder, value);
    return { resourceGroup: lower(this.existing?.resourceGroup), subscription: lower(this.existing?.subscription) };
  }

  protected async makeModule(): Promise<Omit<BicepModule, "name" | "scope">> {
    const { template = { text: "" } } = this;
    const file = "file" in template ? template.file : undefined;
    const text = "text" in template ? template.text : readTemplate(template.file);
    return { ...declarationsIn(text), text, file, arguments: new Map() };
  }

  async #completeModule(): Promise<BicepModule> {
    const module: BicepModule = { ...(await this.makeModule()), name: this.name, scope: this.scope() };
    for (const [name, given] of this.arguments) {
      const argument: Argument = Array.isArray(given) ? { list: given } : { value: lowerValue(this.builder, given) };
      module.arguments.set(name, argument);
    }
    checkArguments(module);
    const level = this.existing?.level ?? (this.existing?.resourceGroup ? "resourceGroup" : module.targetScope);
    if (level !== module.targetScope)
      throw new UsageError(`Its template is for a ${module.targetScope}, not for a ${level}.`);
    return module;
  }

  async #provisioned(): Promise<Map<string, string>> {
    if (this.parent) throw new UsageError(`'${this.name}' runs as an emulator, which has no outputs.`);
    await this.provisionNow?.();
    if (this.outputs) return this.outputs;
    throw new NotProvisionedError(`'${this.name}' has no outputs until the step provision-${this.name} has run.`);
  }
}

/** Editors on Windows may have saved it with a byte order mark, or as UTF-16. */
function readTemplate(file: string): string {
  const bytes = readFileSync(file);
  return new TextDecoder(bytes[0] === 0xff ? "utf-16le" : bytes[0] === 0xfe ? "utf-16be" : "utf-8").decode(bytes);
}

/**
 * An output of a template, as a value.
 * @ats
 * @atsId Aspire.Hosting.Azure.BicepOutputReference
 */
export class BicepOutputReference implements ExpressionValue {
  readonly term: Term;

  constructor(
    readonly resource: AzureBicepResource,
    /** The output's name. @ats */
    readonly name: string,
  ) {
    this.term = { kind: "output", resource, name, read: () => resource.readOutput(name) };
  }

  /** Its value, once the resource has been provisioned. @ats */
  get value(): string | undefined {
    return this.resource.outputs?.get(this.name);
  }

  /** How the manifest spells this value. @ats */
  get valueExpression(): string {
    return `{${this.resource.name}.outputs.${this.name}}`;
  }
}

/**
 * An output of the resource's template.
 * @ats @atsTarget builder
 */
export function getOutput(resource: AzureBicepResource, name: string): BicepOutputReference {
  if (!/^[A-Za-z_]\w*$/.test(name)) throw new ArgumentError("name", `'${name}' is not the name of an output.`);
  resource.usedOutputs.add(name);
  return resource.output(name);
}

/**
 * Sets a parameter of the resource's template. Text is converted to the parameter's type.
 * @param value Without one, the template's default is used.
 * @ats @atsTarget builder
 */
export function withParameter<T extends AzureBicepResource>(
  resource: T,
  name: string,
  value?:
    | string
    | string[]
    | ParameterResource
    | ResourceWithConnectionString
    | BicepOutputReference
    | ReferenceExpression
    | EndpointReference,
): T {
  resource.builder.checkEditable();
  if (value === undefined) resource.arguments.delete(name);
  else resource.arguments.set(name, value);
  return resource;
}

/**
 * The resource's symbol in `main.bicep`.
 * @ats @atsTarget builder
 */
export function getBicepIdentifier(resource: AzureResource): string {
  return identifierOf(resource.name);
}
