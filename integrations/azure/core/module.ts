// A module: a template with the values of its parameters, as it is published or deployed.

import { UsageError } from "polyhost/ats";
import type { PublishedValue } from "polyhost/hosting/publish";
import type { BicepFile, TargetScope } from "./bicep.js";

/** Where it is deployed, if not to the app's own resource group. */
export interface ModuleScope {
  resourceGroup?: PublishedValue;
  subscription?: PublishedValue;
}

export type Argument = { value: PublishedValue } | { list: string[] };

export interface BicepModule extends Declarations {
  name: string;
  text: string;
  /** The user's file, if it is one. */
  file?: string;
  scope: ModuleScope;
  /** `location` is not among them, unless the apphost has set it. */
  arguments: Map<string, Argument>;
}

export function valuesOf({ arguments: given, scope }: BicepModule): PublishedValue[] {
  const values = [...given.values()].flatMap((argument) => ("value" in argument ? [argument.value] : []));
  return [...values, scope.resourceGroup ?? [], scope.subscription ?? []];
}

export function checkArguments({ parameters, arguments: given }: BicepModule): void {
  const unknown = [...given.keys()].find((name) => !parameters.has(name));
  const known = [...parameters.keys()].join(", ") || "none";
  if (unknown !== undefined) throw new UsageError(`Its template has no parameter '${unknown}' (it has ${known}).`);
  for (const [name, { isRequired }] of parameters) {
    if (isRequired && name !== "location" && !given.has(name)) {
      throw new UsageError(`Its template's parameter '${name}' has no value. Call withParameter.`);
    }
  }
}

export type Declarations = Pick<BicepFile, "targetScope" | "parameters" | "outputs">;

const COMMENT_OR_TEXT = /\/\/.*|\/\*[^]*?\*\/|'''[^]*?'''|'(?:\\.|[^'\\\n])*'/g;
const DECLARATION =
  /^[ \t]*(?:(@(?:sys\.)?secure\(\))|(param|output)[ \t]+(\w+)[ \t]+([^=\n]+)(=?)|(?:var|resource|module|type)\b)/gm;

export function declarationsIn(template: string): Declarations {
  const code = template.replace(COMMENT_OR_TEXT, (part) => (/^'\w+'$/.test(part) ? part : " "));
  const scope = /^\s*targetScope\s*=\s*'(subscription|tenant)'/m.exec(code)?.[1] as TargetScope | undefined;
  const declarations: Declarations = {
    targetScope: scope ?? "resourceGroup",
    parameters: new Map(),
    outputs: new Map(),
  };
  let isSecure = false;
  for (const [, secure, keyword, name = "", written = "", equals] of code.matchAll(DECLARATION)) {
    const type = written
      .trim()
      .replace(/\?$/, "")
      .replace(/^.*\[\]$/, "array");
    const isRequired = equals === "" && !written.trim().endsWith("?");
    if (keyword === "param") declarations.parameters.set(name, { type, isRequired, isSecure });
    if (keyword === "output") declarations.outputs.set(name, type);
    isSecure = secure !== undefined;
  }
  return declarations;
}

/** Whether it names files beside it, which a copy of it would not find. */
export function usesOtherFiles(template: string): boolean {
  return /^\s*(module\s+\w+|import\b.*\bfrom)\s+'(?!br[:/]|ts[:/])|\bload(Text|Json|Yaml)Content\(|\bloadFileAsBase64\(/m.test(
    template,
  );
}
