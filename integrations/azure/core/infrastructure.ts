// Resources whose template polyhost writes.

import { ArgumentError, UsageError } from "polyhost/ats";
import { warnAbout, type ParameterResource, type ReferenceExpression, type Resource } from "polyhost/hosting";
import { lowerValue, type Placeholder, type PublishedValue } from "polyhost/hosting/publish";
import {
  BicepCode,
  BicepFile,
  call,
  identifierOf,
  interpolate,
  type BicepExpression,
  type BicepFields,
} from "./bicep.js";
import type { Argument, BicepModule } from "./module.js";
import { AzureBicepResource, type AzureValue, type BicepOutputReference } from "./resource.js";

/** What Azure allows in the names of one type of resource. */
export interface NameRule {
  maxLength: number;
  /** The characters to drop. */
  invalid?: RegExp;
  /** The text before the name's unique suffix. */
  separator?: string;
  isLowerCase?: boolean;
  /** Whether a name may have more than letters, digits and `_.()-`. */
  isFreeText?: boolean;
}

function checkExistingName(name: string, { maxLength, isFreeText }: NameRule): void {
  if (name.length > maxLength)
    throw new UsageError(`Azure has no such resource as '${name}', which is over ${maxLength} characters.`);
  if (!isFreeText && /[^\w.()-]/.test(name))
    throw new UsageError(`Azure has no such resource as '${name}'. Check its spaces and marks.`);
}

/** With fewer of `uniqueString`'s characters, a name could clash with someone else's. */
const LEAST_UNIQUE = 4;

/** A suffix that makes a name unique to its resource group. */
export const UNIQUE_TO_GROUP = call("uniqueString", call("resourceGroup").at("id"));

/**
 * Where a template is deployed.
 * @atsId Azure.Provisioning.DeploymentScope
 */
export enum DeploymentScope {
  ResourceGroup = "resourceGroup",
  Subscription = "subscription",
  Tenant = "tenant",
}

/** A module that is being written. A value in it that is not known yet becomes a parameter. */
export class ModuleWriter extends BicepFile {
  readonly arguments = new Map<string, Argument>();
  readonly #placeholders = new Map<string, BicepCode>();
  #location: BicepCode | undefined;

  get location(): BicepCode {
    const source = call(this.targetScope === "resourceGroup" ? "resourceGroup" : "deployment");
    return (this.#location ??= this.parameter("location", "string", { default: source.at("location") }));
  }

  /** The code for a value, in which each placeholder is a parameter. */
  use(value: PublishedValue): string | BicepCode {
    return interpolate(...value.map((part) => (typeof part === "string" ? part : this.#parameterFor(part))));
  }

  toModule(): Omit<BicepModule, "name" | "scope"> {
    const { targetScope, parameters, outputs } = this;
    return { targetScope, parameters, outputs, text: this.text(), arguments: this.arguments };
  }

  #parameterFor(placeholder: Placeholder): BicepCode {
    if (placeholder.formOf?.form === "uri-encoded")
      return call("uriComponent", this.#parameterFor(placeholder.formOf.placeholder));
    const name = identifierOf(placeholder.output ? placeholder.name : `${placeholder.name}-value`);
    const code = this.#placeholders.get(name) ?? this.parameter(name, "string", { isSecure: placeholder.isSecret });
    this.#placeholders.set(name, code);
    this.arguments.set(name, { value: [placeholder] });
    return code;
  }
}

/**
 * The template of a resource, as it is being written.
 * @ats
 * @atsId Aspire.Hosting.Azure.AzureResourceInfrastructure
 */
export class AzureResourceInfrastructure extends ModuleWriter {
  /** The fields of the resource that the template is about, unless that exists already. */
  #fields: Record<string, BicepExpression | undefined> | undefined;
  #declared: BicepCode | undefined;
  #scope = DeploymentScope.ResourceGroup;

  constructor(readonly owner: AzureProvisioningResource) {
    super();
  }

  /** The resource's symbol in its template. @ats */
  get bicepName(): string {
    return this.owner.symbol;
  }

  /**
   * Where the template is deployed. It can be changed only until the resource is declared.
   * @ats
   * @atsName targetScope
   */
  get deploymentScope(): DeploymentScope {
    return this.#scope;
  }

  set deploymentScope(scope: DeploymentScope) {
    if (this.#declared && scope !== this.#scope)
      throw new UsageError(
        `'${this.owner.name}' has been declared in a ${this.#scope}, so it cannot move to a ${scope}.`,
      );
    this.targetScope = this.#scope = scope;
  }

  value(value: AzureValue): string | BicepCode {
    return this.use(lowerValue(this.owner.builder, value));
  }

  /** Declares the resource that the template is about, or refers to the one that exists. */
  declareOwner(name: NameRule | string | BicepCode, fields: () => BicepFields, type = this.owner.type): BicepCode {
    const { symbol, existing } = this.owner;
    const given = typeof name === "string" || name instanceof BicepCode;
    if (typeof existing?.name === "string" && !given) checkExistingName(existing.name, name);
    if (existing) return (this.#declared = this.existing(symbol, type, { name: this.value(existing.name) }));
    this.#fields = {
      name: given ? name : this.uniqueName(this.owner.name, name),
      location: this.location,
      ...fields(),
    };
    return (this.#declared = this.resource(symbol, type, this.#fields));
  }

  /**
   * Declares the resource of `addAzureInfrastructure`, with a unique name, a location, and the outputs `name` and `id`.
   * @param type With its version, as in `Microsoft.KeyVault/vaults@2023-07-01`.
   * @ats
   */
  declareResource(type: string): void {
    if (this.#declared) throw new UsageError(`'${this.owner.name}' has been declared already.`);
    if (!/^\w+(\.\w+)+\/\w+@\d{4}-\d\d-\d\d(-\w+)?$/.test(type))
      throw new ArgumentError("type", `'${type}' is not a type such as Microsoft.KeyVault/vaults@2023-07-01.`);
    const declared = this.declareOwner({ maxLength: 24, invalid: /_/g, isLowerCase: true }, () => ({}), type);
    this.output("name", declared.at("name"));
    this.output("id", declared.at("id"));
  }

  /**
   * Makes a field of the resource an output, for `getOutput`.
   * @param path Such as `properties.vaultUri`.
   * @ats
   */
  addOutput(name: string, path: string): void {
    keysOf(path);
    this.output(name, call("string", this.#resource().at(path)));
  }

  #resource(): BicepCode {
    if (this.#declared) return this.#declared;
    throw new UsageError(`'${this.owner.name}' has no resource yet. Call declareResource first.`);
  }

  /** Refers to a resource that another module provisions. */
  refer(other: AzureProvisioningResource): BicepCode {
    const { resourceGroup, subscription } = other.scope();
    const where = [subscription, resourceGroup].flatMap((part) => (part ? [this.use(part)] : []));
    const isElsewhere = where.length > 0 && other.existing !== this.owner.existing;
    const name = this.value(other.output("name"));
    return this.existing(other.symbol, other.type, {
      name,
      scope: isElsewhere ? call("resourceGroup", ...where) : undefined,
    });
  }

  /** The name that Aspire gives such a resource, so that a user who switches keeps their resources. */
  uniqueName(name: string, { maxLength, invalid, separator = "", isLowerCase }: NameRule): BicepCode {
    const symbol = name.replaceAll("-", "_");
    const kept = invalid ? symbol.replace(invalid, "") : symbol;
    const prefix = (isLowerCase ? kept.toLowerCase() : kept) + separator;
    if (prefix.length > maxLength - LEAST_UNIQUE) {
      warnAbout(this.owner, `Azure takes ${maxLength} characters of its name, which leaves too few to make it unique.`);
    }
    const place = call(this.targetScope).at(this.targetScope === "tenant" ? "tenantId" : "id");
    return call("take", interpolate(prefix, call("uniqueString", place)), maxLength);
  }

  /**
   * Sets a field of the resource.
   * @param path Such as `sku.name`.
   * @ats
   */
  setField(
    path: string,
    value: string | number | boolean | ParameterResource | BicepOutputReference | ReferenceExpression,
  ): void {
    this.set(path, typeof value === "object" ? this.value(value) : value);
  }

  set(path: string, value: BicepExpression): void {
    this.#resource();
    const keys = keysOf(path);
    const last = keys.pop() ?? "";
    let fields = this.#fields;
    if (!fields) throw new UsageError(`'${this.owner.name}' exists already, so its template cannot change it.`);
    for (const key of keys) {
      const inner: BicepExpression = (Object.hasOwn(fields, key) ? fields[key] : undefined) ?? {};
      const isFields = typeof inner === "object" && !Array.isArray(inner) && !(inner instanceof BicepCode);
      if (!isFields) throw new ArgumentError("path", `'${key}' of '${path}' has no fields.`);
      fields = fields[key] = { ...(inner as BicepFields) };
    }
    fields[last] = value;
  }
}

function keysOf(path: string): string[] {
  const keys = path.split(".");
  if (keys.every((key) => /^[^\s_]\S*$/.test(key))) return keys;
  throw new ArgumentError("path", `'${path}' is not a path such as sku.name.`);
}

/**
 * A resource in Azure whose template polyhost writes.
 * @ats
 * @atsId Aspire.Hosting.Azure.AzureProvisioningResource
 */
export abstract class AzureProvisioningResource extends AzureBicepResource {
  /** With its version, as in `Microsoft.Storage/storageAccounts@2024-01-01`. */
  abstract readonly type: string;
  readonly configurations: ((infrastructure: AzureResourceInfrastructure) => Promise<void>)[] = [];
  /** Whether a private endpoint leads to it. Its template then has to close it to the public network. */
  hasPrivateEndpoint = false;

  /** Writes the template. It has at least the outputs `name` and `id`. */
  protected abstract describe(infrastructure: AzureResourceInfrastructure): void;

  protected override async makeModule(): Promise<Omit<BicepModule, "name" | "scope">> {
    const infrastructure = new AzureResourceInfrastructure(this);
    this.describe(infrastructure);
    for (const configure of this.configurations) await configure(infrastructure);
    return infrastructure.toModule();
  }
}

/** A resource whose template a function writes, so that it needs no class of its own. */
export class InlineProvisioningResource extends AzureProvisioningResource {
  constructor(
    { builder }: Pick<Resource, "builder">,
    name: string,
    readonly type: string,
    protected readonly describe: (infrastructure: AzureResourceInfrastructure) => void,
  ) {
    super(builder, name);
  }
}

/**
 * Calls back to change the resource's template before it is published or deployed.
 * @ats @atsTarget builder
 */
export function configureInfrastructure<T extends AzureProvisioningResource>(
  resource: T,
  configure: (infrastructure: AzureResourceInfrastructure) => Promise<void>,
): T {
  resource.builder.checkEditable();
  resource.configurations.push(configure);
  return resource;
}
