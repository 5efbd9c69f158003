// The files that make the modules a package: its client, its `__init__.py` and its manifest.

import type { Contents, FieldPlan, NamespacePlan, SdkPlan } from "../../codegen/plan/model.js";
import type { OutputFile } from "../../codegen/writer.js";
import { identifiersOf } from "./calls.js";
import { keysOf } from "./data.js";
import { compareExported, importLines, type Import } from "./imports.js";
import { Module, NOTICE, relativeImport, type Sdk } from "./module.js";
import { RUNTIME_EXPORTS, TOP_LEVEL } from "./profile.js";
import { around, call, dict, docstring, layOut, LINE_LENGTH, list, quote, tuple } from "./syntax.js";
import { shapeOf } from "./types.js";

export function clientModule(sdk: Sdk): Module {
  const { plan } = sdk;
  const module = new Module(sdk, "_client");
  const rowsOf = (fields: FieldPlan[], spell: (field: FieldPlan) => string[]) =>
    tuple(
      fields.map((field) => {
        const isRequired = !field.optional && field.type.kind !== "nullable" && field.type.kind !== "any";
        const keys = spell(field).map(quote);
        return tuple([quote(field.wireName), shapeOf(plan, field.type), isRequired ? "True" : "False", ...keys]);
      }),
    );
  const dtos = plan.dtos.map((dto) => [dto.name, rowsOf(dto.fields, (field) => keysOf(dto, field))] as const);
  const errors = plan.errors.map(
    ({ id, name, fields }) => [id, tuple([quote(name), rowsOf(fields, (field) => [field.name])])] as const,
  );
  const homes = [...plan.handles, ...plan.errors]
    .filter(({ namespace }) => namespace)
    .map(({ name }) => [name, quote(`.${sdk.moduleOf.get(name)}`)] as const);
  const schema = call(module.runtime("schema", "Schema"), [
    'package=__name__.rpartition(".")[0]',
    around("launch=", list(plan.launch.map(quote))),
    around("handles=", dict(plan.handles.map(({ id, name }) => [id, quote(name)]))),
    around("dtos=", dict(dtos)),
    ...(errors.length > 0 ? [around("errors=", dict(errors))] : []),
    ...(homes.length > 0 ? [around("homes=", dict(homes))] : []),
    ...(plan.exportsAll ? ["exports_all=True"] : []),
  ]);
  module.write(call(`client = ${module.runtime("client", "Client")}`, [schema]));
  module.lines(["connect = client.connect", "disconnect = client.disconnect"]);
  module.exports.push("connect", "disconnect");
  return module;
}

function runtimeExports(plan: SdkPlan): Import[] {
  const aliases = Object.entries(plan.conventions.runtimeAliases ?? {}).filter(([alias]) => /^[A-Z]\w*$/.test(alias));
  return [...RUNTIME_EXPORTS].flatMap(([name, module]) => {
    const from = `._runtime.${module}`;
    const further = aliases.filter(([, target]) => target === name);
    const derive = (alias: string) => plan.topLevel.derive(alias, { reserved: TOP_LEVEL });
    return [{ from, name }, ...further.map(([alias]) => ({ from, name, alias: derive(alias) }))];
  });
}

export function initFile(plan: SdkPlan, modules: readonly Module[]): OutputFile {
  const outermost = plan.namespaces.filter(({ path }) => path.length === 1);
  const exported = [...exportsOf([], modules, outermost), ...runtimeExports(plan)];
  return lazyPackage(plan, [], `The SDK for ${plan.libraries.join(", ")}.`, exported, plan);
}

/** A namespace's types are defined beside all others, under longer names. */
export function namespaceInitFile(sdk: Sdk, namespace: NamespacePlan, modules: readonly Module[]): OutputFile {
  const { path, types, namespaces } = namespace;
  const aliases = types.map(({ name, localName }): Import => {
    return { from: relativeImport(path, sdk.moduleOf.get(name) ?? ""), name, alias: localName };
  });
  const exported = [...exportsOf(path, modules, namespaces), ...aliases];
  return lazyPackage(sdk.plan, path, `The namespace \`${path.join(".")}\`.`, exported, namespace);
}

function exportsOf(path: string[], modules: readonly Module[], namespaces: NamespacePlan[]): Import[] {
  return [
    ...modules.flatMap((module) => module.exports.map((name) => ({ from: relativeImport(path, module.name), name }))),
    ...namespaces.map(({ name }) => ({ from: ".", name })),
  ];
}

/** A type checker sees every name imported. A program imports each when it first uses it. */
function lazyPackage(
  plan: SdkPlan,
  path: string[],
  summary: string,
  exported: Import[],
  contents: Contents,
): OutputFile {
  const names = exported.map(({ name, alias }) => alias ?? name).toSorted(compareExported);
  const homes = exported.map(({ from, name, alias = name }) => {
    return [alias, tuple((from === "." ? [`.${name}`, ""] : [from, name]).map(quote))] as const;
  });
  const variables = contents.variables.flatMap(identifiersOf).map(quote);
  const args = [
    "__name__",
    dict(homes),
    ...(variables.length > 0 ? [{ open: "{", items: variables, close: "}" }] : []),
  ];
  const indented = (lines: string[]) => lines.map((line) => `    ${line}`);
  const lines = [
    ...docstring({ summary }),
    "",
    "from typing import TYPE_CHECKING",
    "",
    "if TYPE_CHECKING:",
    ...indented(importLines(exported, LINE_LENGTH - 4)),
    "else:",
    `    from ${relativeImport(path, "_runtime.lazy")} import lazy_exports as _lazy_exports`,
    "",
    ...indented(layOut(call("__getattr__, __dir__ = _lazy_exports", args), LINE_LENGTH - 4)),
    "",
    ...layOut(around("__all__ = ", list(names.map(quote))), LINE_LENGTH),
  ];
  return { path: [plan.name, ...path, "__init__.py"].join("/"), text: `${NOTICE}\n${lines.join("\n")}\n` };
}

export function manifest({ name }: SdkPlan): OutputFile {
  const text = `${NOTICE}
[project]
name = ${quote(name)}
version = "0.0.0"
requires-python = ">=3.11"

[build-system]
requires = ["setuptools>=64"]
build-backend = "setuptools.build_meta"

[tool.setuptools.packages.find]
include = [${quote(name)}, ${quote(`${name}.*`)}]

[tool.setuptools.package-data]
${name} = ["py.typed"]

[tool.ruff]
line-length = ${LINE_LENGTH}
`;
  return { path: "pyproject.toml", text };
}
