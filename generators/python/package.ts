// The files that make the modules a package: its client, its `__init__.py` and its manifest.

import type { SdkPlan } from "../../codegen/plan/model.js";
import type { OutputFile } from "../../codegen/writer.js";
import { keysOf } from "./data.js";
import { compareExported, importLines, type Import } from "./imports.js";
import { Module, NOTICE, type Sdk } from "./module.js";
import { RUNTIME_EXPORTS, TOP_LEVEL } from "./profile.js";
import { around, call, dict, docstring, layOut, LINE_LENGTH, list, quote, tuple, type Code } from "./syntax.js";
import { shapeOf } from "./types.js";

export function clientModule(sdk: Sdk): Module {
  const { plan } = sdk;
  const module = new Module(sdk, "_client");
  const dtos = plan.dtos.map((dto) => {
    const rows = dto.fields.map((field) => {
      const isRequired = !field.optional && field.type.kind !== "nullable" && field.type.kind !== "any";
      const keys = keysOf(dto, field).map(quote);
      return tuple([quote(field.wireName), shapeOf(plan, field.type), isRequired ? "True" : "False", ...keys]);
    });
    return [dto.name, tuple(rows)] as const;
  });
  const schema = call(module.runtime("schema", "Schema"), [
    'package=__name__.rpartition(".")[0]',
    around("launch=", list(plan.launch.map(quote))),
    around("handles=", dict(plan.handles.map(({ id, name }) => [id, quote(name)]))),
    around("dtos=", dict(dtos)),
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

/** A type checker sees every name imported. A program imports each when it first uses it. */
export function initFile(plan: SdkPlan, modules: readonly Module[]): OutputFile {
  const own = modules.flatMap((module) => module.exports.map((name): Import => ({ from: `.${module.name}`, name })));
  const exported = [...own, ...runtimeExports(plan)];
  const names = exported.map(({ name, alias }) => alias ?? name).toSorted(compareExported);
  const moduleOf = dict(exported.map(({ from, name, alias = name }) => [alias, tuple([quote(from), quote(name)])]));
  const indented = (lines: string[]) => lines.map((line) => `    ${line}`);
  const print = (code: Code, width = LINE_LENGTH) => layOut(code, width);
  const lines = [
    ...docstring({ summary: `The SDK for ${plan.libraries.join(", ")}.` }),
    "",
    "from typing import TYPE_CHECKING",
    "",
    "if TYPE_CHECKING:",
    ...indented(importLines(exported, LINE_LENGTH - 4)),
    "else:",
    "    from ._runtime.lazy import lazy_exports as _lazy_exports",
    "",
    ...indented(print(call("__getattr__, __dir__ = _lazy_exports", ["__name__", moduleOf]), LINE_LENGTH - 4)),
    "",
    ...print(around("__all__ = ", list(names.map(quote)))),
  ];
  return { path: `${plan.name}/__init__.py`, text: `${NOTICE}\n${lines.join("\n")}\n` };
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
