// Defines the library's error classes as exceptions.

import type { ErrorPlan, FieldPlan } from "../../codegen/plan/model.js";
import { definition } from "./calls.js";
import { Module, type Sdk } from "./module.js";
import { annotatedLines, docstring } from "./syntax.js";
import { printOptional, printType } from "./types.js";

/** The attributes of `CapabilityError` that a library's field may hide. */
const HIDEABLE = new Set(["code", "capability", "details", "errors", "fields"]);

export function errorModule(sdk: Sdk): Module {
  const { errors } = sdk.plan;
  const fields = errors.flatMap((error) => error.fields);
  const module = new Module(
    sdk,
    "_errors",
    fields.map(({ name }) => name),
  );
  // A field may have another type than the attribute that it hides, and a subclass may narrow one.
  if (fields.some(({ name, isInherited }) => isInherited || HIDEABLE.has(name))) module.uncheck("assignment");
  for (const error of errors) {
    module.gap();
    writeError(module, error);
    if (!error.namespace) module.exports.push(error.name);
  }
  return module;
}

function writeError(module: Module, { name, docs, base, fields }: ErrorPlan): void {
  const root = module.runtime("errors", "CapabilityError");
  const typeOf = ({ type, optional }: FieldPlan) => (optional ? printOptional : printType)(module, type, "field");
  module.block(`class ${name}(${base?.name ?? root}):`, () => {
    module.lines(docstring(docs));
    if (fields.length === 0) return;
    module.gap();
    for (const field of fields) module.lines([...annotatedLines(field.name, typeOf(field)), ...docstring(field.docs)]);
    const keywords = fields.map((field) => `${field.name}: ${typeOf(field)}${field.optional ? " = None" : ""}`);
    module.gap();
    module.block(
      definition("__init__", ["self", `message: ${module.builtin("str")}`, "*", ...keywords], "None"),
      () => {
        module.write(`${root}.__init__(self, message)`);
        module.lines(fields.map((field) => `self.${field.name} = ${field.name}`));
      },
    );
  });
}
