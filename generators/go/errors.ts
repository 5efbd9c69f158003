// Prints the library's error classes, as types for `errors.As`.

import type { ErrorPlan } from "../../codegen/plan/model.js";
import { docComment } from "./comments.js";
import { dtoFieldType, rowOf } from "./data.js";
import { writeFunc, writeRows } from "./syntax.js";
import type { TypePrinter } from "./types.js";

const GENERAL_FIELDS = [
  {
    comment: ["// Name is the error's own name. If it is empty, that of the type is sent."],
    cells: ["Name", "string"],
  },
  { comment: [], cells: ["Message", "string"] },
  { comment: ["// Cause is an error or any other value, or nil."], cells: ["Cause", "any"] },
];

export function writeError(types: TypePrinter, { name, docs, fields, base }: ErrorPlan): void {
  const { file } = types;
  const rows = fields.map((field) => rowOf(types, field, dtoFieldType(types, field)));
  const summary = docs.summary ?? "An error of the library's.";
  file.blank();
  file.lines(docComment(name, { ...docs, summary }, base ? [`It extends [${base.name}].`] : []));
  file.block(`type ${name} struct {`, () =>
    writeRows(file, [...GENERAL_FIELDS, ...rows, { comment: [], cells: ["origin"] }]),
  );

  const method = (comment: string, signature: string, result: string) =>
    writeFunc(file, [`// ${comment}`], `(e *${name}) ${signature}`, `return ${result}`);
  method(
    "Error gives the message, or the name if there is none.",
    "Error() string",
    `${file.qualified("cmp", "Or")}(e.Message, e.Name)`,
  );
  method("Unwrap gives the cause, if that is an error.", "Unwrap() []error", "e.causes(e.Cause)");
  method(
    "As lets errors.As find the error as any class that it is an instance of.",
    "As(target any) bool",
    "errorAs(e, target)",
  );
}
