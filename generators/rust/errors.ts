// Declares the library's error classes. Each is a struct around the SDK's one `Error`, and a variant of its kind.

import { NameScope, words } from "../../codegen/names.js";
import type { ErrorPlan } from "../../codegen/plan/model.js";
import { shortName } from "../../protocol/types.js";
import type { Module } from "./crate.js";
import { writeDocs } from "./docs.js";
import { constructorParts, printKeys, writeConversion, writeFields, writeSetters } from "./structs.js";
import { quote, writeFn, writeList } from "./syntax.js";

/** The struct's own methods, and those of `Error` that a field's setter would hide. */
const METHODS = words(
  "with_cause capability cause_value code downcast_ref errors field kind location parameter reason",
);

export function writeErrors(module: Module): void {
  const { errors } = module.plan;
  for (const error of errors) writeClass(module, error);
  if (errors.length > 0) writeKind(module);
}

function writeClass(module: Module, error: ErrorPlan): void {
  const { file, plan } = module;
  const { name, fields } = error;
  file.blank();
  writeDocs(file, error.docs);
  file.line("#[derive(Clone, Debug)]");
  file.block(`pub struct ${module.declare(name)} {`, () => {
    writeFields(module, fields);
    file.line(`_error: ${module.use("Error")},`);
  });
  file.blank();
  file.block(`impl ${name} {`, () => {
    writeConstructor(module, error);
    writeSetters(module, fields, METHODS);
  });

  const family = [error, ...plan.errors.filter(({ ancestors }) => ancestors.includes(error))];
  const ids = family.map(({ id }) => quote(id)).join(", ");
  file.blank();
  writeList(file, `${module.runtime("error_class!")}(${name}, [${ids}] {`, printKeys(fields), "});");
  for (const base of error.ancestors) writeConversion(module, error, base, ["_error: Error::from(&value)"]);
}

function writeConstructor(module: Module, { id, fields }: ErrorPlan): void {
  const { file } = module;
  const { parameters, values } = constructorParts(module, fields);
  const message = new NameScope().derive("message", { reserved: new Set(fields.map(({ name }) => name)) });
  const error = `_error: Error::of_class::<Self>(${quote(shortName(id))}, ${message})`;
  file.line("/// An error of this class, to pass to the library or to fail a callback with.");
  writeFn(file, { start: "pub fn new", parameters: [`${message}: &str`, ...parameters], returns: "Self" }, () => {
    writeList(file, "Self {", [...values, error], "}");
  });
}

function writeKind(module: Module): void {
  const { file, plan, crate } = module;
  const kind = module.declare(crate.deriveType("ErrorKind"));
  const other = new NameScope().derive("Other", { reserved: new Set(plan.errors.map(({ name }) => name)) });
  file.blank();
  file.line("/// Which of the library's classes an error has.");
  file.lines(["#[derive(Clone, Debug, PartialEq)]", "#[non_exhaustive]"]);
  file.block(`pub enum ${kind} {`, () => {
    file.lines(plan.errors.map(({ name }) => `${name}(${name}),`));
    file.lines(["/// None of them.", `${other},`]);
  });
  file.blank();
  file.block("impl Error {", () => {
    file.line("/// The most derived of the library's classes that the error has, with its fields.");
    writeFn(file, { start: "pub fn kind", parameters: ["&self"], returns: kind }, () => {
      // A subclass comes after its base in the plan.
      for (const { name } of plan.errors.toReversed()) {
        file.block("if let Some(error) = self.downcast() {", () => file.line(`return ${kind}::${name}(error);`));
      }
      file.line(`${kind}::${other}`);
    });
  });
}
