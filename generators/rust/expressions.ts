// Helpers for the handle type that a program can make from a template.

import { escaped } from "../../codegen/names.js";
import { namesOf } from "../../codegen/plan/members.js";
import type { HandlePlan } from "../../codegen/plan/model.js";
import type { Module } from "./crate.js";
import { profile } from "./profile.js";
import { writeFn } from "./syntax.js";

/** A helper's name gives way to the type's own members. */
function helperName({ allMembers }: HandlePlan, wanted: string): string {
  const reserved = new Set(allMembers.flatMap(namesOf).map(({ name }) => name));
  return escaped({ ...profile.styles.method, reserved }, wanted);
}

export function writeExpressionConstructors(module: Module, handle: HandlePlan): void {
  const { file } = module;
  const start = (wanted: string) => `pub fn ${helperName(handle, wanted)}`;

  file.line("/// What [`ref_expr!`](crate::ref_expr!) does, for parts that are only known at run time.");
  const parts = `parts: &[&dyn ${module.use("ExpressionPart")}]`;
  writeFn(file, { start: start("from_parts"), parameters: [parts], returns: "Self" }, () => {
    file.line(`${module.runtime("text_expression")}(parts)`);
  });

  file.blank();
  file.line("/// One of two expressions, by whether the condition's value is `match_value`.");
  const condition = `condition: &impl ${module.use("HandleType")}`;
  const parameters = [condition, "match_value: &str", "when_true: &Self", "when_false: &Self"];
  writeFn(file, { start: start("conditional"), parameters, returns: "Self" }, () => {
    file.line(`${module.runtime("conditional_expression")}(condition, match_value, when_true, when_false)`);
  });
}

export function writeExpressionMacro({ file }: Module, handle: HandlePlan): void {
  file.blank();
  file.lines([
    `/// Makes a [\`${handle.name}\`](struct@${handle.name}): text with parts that the library fills in later.`,
    "///",
    '/// The parts are borrowed and joined in order, as in `ref_expr!(endpoint, "/orders/", 7)`.',
    "#[macro_export]",
  ]);
  file.block("macro_rules! ref_expr {", () => {
    const call = `$crate::${handle.name}::${helperName(handle, "from_parts")}(&[$(&$part),*])`;
    file.block("($($part:expr),* $(,)?) => {", () => file.line(call), "};");
  });
}
