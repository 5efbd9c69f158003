// Writes the functions and methods that call a capability. Rust has no optional parameters, so one that has any
// comes in two forms: `greet()`, and `greet_with(options)`.

import { callsOf, namesOf } from "../../codegen/plan/members.js";
import type { MemberPlan, MethodPlan, ParameterPlan } from "../../codegen/plan/model.js";
import type { TypeRef } from "../../protocol/schema.js";
import { withoutNull } from "../../protocol/types.js";
import type { Module } from "./crate.js";
import { writeDocs } from "./docs.js";
import { quote, writeChain, writeFn } from "./syntax.js";
import { inputOf, isCollected, printResult, printType } from "./types.js";

export interface Form extends MethodPlan {
  /** It reads a constant, which is fetched once. */
  isKept?: boolean;
}

/**
 * The Rust functions of a member: one for each of its names, forms and accessors.
 * @param derive Makes the name of a `_with` form free.
 */
export function formsOf(member: MemberPlan, derive: (name: string) => string): Form[] {
  const isKept = member.kind === "property" && member.isConstant;
  const forms = callsOf(member).flatMap((method) => shortAndFull(method, derive));
  return forms.flatMap((form) => namesOf(form).map(({ name, docs }) => ({ ...form, name, docs, isKept })));
}

function shortAndFull(method: MethodPlan, derive: (name: string) => string): MethodPlan[] {
  const { name, docs, aliases, required, optional, options, sets, rest } = method;
  if (sets) return [{ ...method, docs: { summary: `Sets \`${sets}\`.`, deprecated: docs.deprecated } }];
  if (optional.length === 0) return [method];

  const further = rest ? [...optional, rest] : optional;
  const fullName = (plain: string) => derive(`${plain.replace(/_+$/, "")}_with`);
  const full = {
    ...method,
    name: fullName(name),
    aliases: aliases.map((alias) => ({ ...alias, name: fullName(alias.name) })),
    parameters: options ? required : [...required, ...further],
  };
  const seeAlso = `\`${full.name}\` also takes ${further.map((parameter) => `\`${parameter.name}\``).join(", ")}.`;
  const remarks = [docs.remarks, seeAlso].filter(Boolean).join("\n\n");
  return [{ ...method, docs: { ...docs, remarks }, parameters: required, options: undefined }, full];
}

/** @param keyword `pub fn`, or `fn` in a trait. */
export function writeForm(module: Module, form: Form, keyword: string): void {
  const { file } = module;
  const { target, options, returns, isFluent } = form;
  const args = form.parameters.map((parameter) =>
    form.rest && form.optional.includes(parameter)
      ? optionalArgumentOf(module, parameter)
      : argumentOf(module, parameter),
  );
  const parameters = [...(target ? ["&self"] : []), ...args.map(({ declared }) => declared)];
  const statements = args.flatMap(({ statement }) => statement ?? []);
  const calls = args.map(({ call }) => call);
  if (target) calls.unshift(`.arg(${quote(target.wireName)}, self)`);
  if (options) {
    const name = form.optionsName;
    parameters.push(`${name}: impl Into<${module.use(options.name)}>`);
    statements.push(`let ${name} = ${name}.into();`);
    calls.push(...options.fields.map((field) => `.optional(${quote(field.wireName)}, &${name}.${field.name})`));
  }
  if (form.isKept) {
    const kept = module.runtime("Kept");
    statements.push(`static KEPT: ${kept} = ${kept}::new();`);
    calls.push(".send_once(&KEPT)");
  } else calls.push(isFluent ? ".send_fluent(self)" : ".send()");

  file.blank();
  writeDocs(file, form.docs, form.parameters);
  file.line("#[track_caller]");
  const result = isFluent ? `${module.use("Result")}<Self>` : printResult(module, returns);
  writeFn(file, { start: `${keyword} ${form.name}`, parameters, returns: result }, () => {
    file.lines(statements);
    writeChain(file, `${module.runtime("Call")}::new(${quote(form.id)})`, calls);
  });
}

interface Argument {
  declared: string;
  /** What has to happen before it can be sent. */
  statement?: string;
  call: string;
}

function argumentOf(module: Module, { name, wireName, type }: ParameterPlan): Argument {
  const send = (value: string) => `.arg(${quote(wireName)}, ${value})`;
  if (type.kind === "string") return { declared: `${name}: &str`, call: send(name) };
  if (type.kind === "bytes") {
    module.crate.hasExtendedValues = true;
    return { declared: `${name}: impl AsRef<[u8]>`, call: send(`${name}.as_ref()`) };
  }
  const input = inputOf(module, type);
  const declared = `${name}: ${input.type}`;
  if (type.kind === "nullable") return { declared, call: send(`&${name}`) };
  if (!isCollected(type)) return { declared, call: send(`&${input.owned(name)}`) };
  return {
    declared,
    statement: `let ${name}: ${printType(module, inOrder(type))} = ${input.owned(name)};`,
    call: send(`&${name}`),
  };
}

/** A set and a map travel as arrays. Collecting an argument into one keeps the order that the caller gave. */
function inOrder(type: TypeRef): TypeRef {
  if (type.kind === "set") return { kind: "array", element: type.element };
  if (type.kind !== "map") return type;
  return { kind: "array", element: { kind: "tuple", name: "", elements: [{ type: type.key }, { type: type.value }] } };
}

/** Before a rest parameter, optional ones stand by position, each as an `Option`. */
function optionalArgumentOf(module: Module, { name, wireName, type }: ParameterPlan): Argument {
  const input = inputOf(module, { kind: "nullable", inner: withoutNull(type), absent: "undefined" });
  return { declared: `${name}: ${input.type}`, call: `.optional(${quote(wireName)}, &${name})` };
}
