// Publishes each module, and a `main.bicep` that ties them together.

import { join } from "node:path";
import { warnAbout, type PipelineStepContext } from "polyhost/hosting";
import { publishFiles, type Placeholder, type PublishedValue } from "polyhost/hosting/publish";
import { BicepCode, BicepFile, call, identifierOf, interpolate, type BicepExpression } from "./bicep.js";
import { usesOtherFiles, type Argument, type BicepModule } from "./module.js";
import type { AzureBicepResource } from "./resource.js";

const CONVERSIONS: Record<string, string> = { int: "int", bool: "bool", array: "json", object: "json" };

export function modulePathOf(name: string): string {
  return `${name}/${name}.bicep`;
}

export async function publishBicep(context: PipelineStepContext, resources: AzureBicepResource[]): Promise<void> {
  const modules = await Promise.all(resources.map((resource) => resource.module()));
  const main = new MainFile(modules);
  for (const resource of resources) {
    const module = await resource.module();
    if (usesOtherFiles(module.text))
      warnAbout(resource, "Its template names other files, which are not published with it.");
    main.add(module, resource.usedOutputs);
  }
  const files = modules.map(({ name, text }) => ({ path: modulePathOf(name), content: text }));
  publishFiles(context, context.outputPath, "azure", [{ path: "main.bicep", content: main.file.text() }, ...files]);
  context.summary.add("Azure", join(context.outputPath, "main.bicep"));
}

class MainFile {
  readonly file = new BicepFile();
  readonly #modules: Map<string, BicepModule>;
  readonly #parameters = new Map<string, BicepCode>();
  readonly #location: BicepCode;
  readonly #group: BicepCode;

  constructor(modules: BicepModule[]) {
    this.#modules = new Map(modules.map((module) => [module.name, module]));
    this.file.targetScope = "subscription";
    const name = this.file.parameter("resourceGroupName", "string");
    this.#location = this.file.parameter("location", "string");
    this.#group = this.file.resource("rg", "Microsoft.Resources/resourceGroups@2023-07-01", {
      name,
      location: this.#location,
    });
  }

  add(module: BicepModule, usedOutputs: ReadonlySet<string>): void {
    const { name, parameters } = module;
    const given = [...module.arguments].map(([key, argument]): [string, BicepExpression] => [
      key,
      this.#argument(argument, parameters.get(key)?.type),
    ]);
    const params = { location: parameters.has("location") ? this.#location : undefined, ...Object.fromEntries(given) };
    this.file.module(identifierOf(name), modulePathOf(name), { name, scope: this.#scopeOf(module), params });
    for (const output of [...usedOutputs].toSorted())
      this.file.output(`${identifierOf(name)}_${output}`, this.#output(name, output));
  }

  #scopeOf({ targetScope, scope }: BicepModule): BicepCode {
    const where = [scope.subscription, scope.resourceGroup].flatMap((part) => (part ? [this.#value(part)] : []));
    return targetScope === "resourceGroup" && where.length === 0 ? this.#group : call(targetScope, ...where);
  }

  #argument(argument: Argument, type = "string"): BicepExpression {
    if ("list" in argument) return argument.list;
    const conversion = CONVERSIONS[type];
    return conversion ? call(conversion, this.#value(argument.value)) : this.#value(argument.value);
  }

  #value(value: PublishedValue): string | BicepCode {
    return interpolate(...value.map((part) => (typeof part === "string" ? part : this.#placeholder(part))));
  }

  #placeholder({ name, output, formOf, isSecret, defaultValue }: Placeholder): BicepCode {
    if (output) return this.#output(output.resource.name, output.name);
    if (formOf?.form === "uri-encoded") return call("uriComponent", this.#placeholder(formOf.placeholder));
    const options = { isSecure: isSecret, default: defaultValue };
    const code = this.#parameters.get(name) ?? this.file.parameter(identifierOf(name), "string", options);
    this.#parameters.set(name, code);
    return code;
  }

  #output(moduleName: string, name: string): BicepCode {
    const code = new BicepCode(() => identifierOf(moduleName)).at(`outputs.${name}`);
    return this.#modules.get(moduleName)?.outputs.get(name) === "string" ? code : call("string", code);
  }
}
