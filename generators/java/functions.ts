// The classes that hold an SDK's functions and constants, and the functions' aliases in other classes.

import { escaped } from "../../codegen/names.js";
import type { AliasPlan, Contents, MethodPlan, NamespacePlan } from "../../codegen/plan/model.js";
import type { OutputFile } from "../../codegen/writer.js";
import { writeConstants } from "./constants.js";
import { JavaFile } from "./file.js";
import { STATIC, writeMethod, writeStatic } from "./methods.js";
import { profile } from "./profile.js";
import type { Sdk } from "./sdk.js";

export function renderMainClass(sdk: Sdk): OutputFile {
  const { libraries } = sdk.plan;
  return renderContents(new JavaFile(sdk, sdk.mainClass), sdk.plan, libraries.map((name) => `\`${name}\``).join(", "));
}

/** A namespace is a package, with a class like the main one unless it holds only types. */
export function renderNamespaceClasses(sdk: Sdk): OutputFile[] {
  return [...sdk.namespaceClasses]
    .filter(([{ functions, variables, constants }]) => functions.length + variables.length + constants.length > 0)
    .map(([namespace, name]) =>
      renderContents(new JavaFile(sdk, name, namespace), namespace, `\`${namespace.declaredName}\``),
    );
}

function renderContents(file: JavaFile, { functions, variables, constants }: Contents, owner: string): OutputFile {
  writeConstants(
    file,
    constants.filter(({ kind }) => kind === "constant"),
    [file.name],
  );
  for (const member of [...variables, ...functions]) writeStatic(file, member);
  writeStaticAliases(file);
  return file.finish({ summary: `The functions and constants of ${owner}.` }, `public final class ${file.name}`);
}

export function renderConstantGroups(sdk: Sdk, namespace?: NamespacePlan): OutputFile[] {
  const groups = (namespace ?? sdk.plan).constants.filter((group) => group.kind === "group");
  return groups.map(({ name, members }) => {
    const file = new JavaFile(sdk, name, namespace);
    writeConstants(file, members, [name]);
    writeStaticAliases(file);
    return file.finish({}, `public final class ${name}`);
  });
}

function dottedAliases(method: MethodPlan): (AliasPlan & { owner: string })[] {
  return method.aliases.flatMap((alias) => {
    const [owner = "", name] = alias.name.split(".");
    if (name === undefined) return [];
    return [{ ...alias, owner: escaped(profile.styles.type, owner), name: escaped(profile.styles.method, name) }];
  });
}

/** The alias `Shop.Open` of `open` gives the class `Shop` both of those as static methods. */
export function writeStaticAliases(file: JavaFile): void {
  const { plan, mainClass } = file.sdk;
  for (const method of file.namespace ? [] : plan.functions) {
    const aliases = dottedAliases(method).filter(({ owner }) => owner === file.name);
    if (aliases.length === 0) continue;
    const members = plan.handles.find(({ name }) => name === file.name)?.allMembers ?? [];
    const isTaken = file.name === mainClass || [...aliases, ...members].some(({ name }) => name === method.name);
    writeMethod(file, method, STATIC, isTaken ? aliases : [{ name: method.name, isDeprecated: false }, ...aliases]);
  }
}

export function renderAliasClasses(sdk: Sdk): OutputFile[] {
  return sdk.plan.aliasClasses
    .filter((name) => name !== sdk.mainClass)
    .map((name) => {
      const file = new JavaFile(sdk, name);
      file.line(`private ${name}() {}`);
      file.blank();
      writeStaticAliases(file);
      return file.finish({}, `public final class ${name}`);
    });
}
