// Defines functions, methods and properties.

import { namesOf } from "../../codegen/plan/members.js";
import type { HandlePlan, MemberPlan, MethodPlan, PropertyPlan } from "../../codegen/plan/model.js";
import type { TypeRef } from "../../protocol/schema.js";
import { chainedType } from "./chaining.js";
import type { Module } from "./module.js";
import { printParameters, signatureOf, type Signature } from "./signatures.js";
import { around, call, dict, docstring, quote, section, type Code } from "./syntax.js";
import { isReceivedByShape, isSentByShape, printType, shapeOf } from "./types.js";

export function identifiersOf(declaration: MemberPlan | HandlePlan): string[] {
  return namesOf(declaration).map(({ name }) => name);
}

export function writeMember(module: Module, member: MemberPlan): void {
  for (const { name, docs, isDeprecated } of namesOf(member)) {
    if (member.kind === "property") writeProperty(module, { ...member, name, docs });
    else if (name === member.name || isDeprecated) writeMethod(module, { ...member, name, docs });
    else {
      module.gap();
      module.write(`${name} = ${member.name}`);
    }
  }
}

export function definition(name: string, parameters: string[], result: string, ending = ":"): Code {
  return around("def ", call(name, parameters), ` -> ${result}${ending}`);
}

function writeMethod(module: Module, method: MethodPlan): void {
  const signature = signatureOf(module, method);
  const result = printResult(module, method, signature);
  const define = (isShort: boolean, ending?: string) =>
    definition(method.name, printParameters(signature, method.target !== undefined, isShort), result, ending);
  const renamed = signature.parameters.filter(({ shortName }) => shortName !== undefined);

  module.gap();
  for (const isShort of renamed.length > 0 ? [false, true] : []) {
    module.write(`@${module.standard("typing", "overload")}`);
    module.write(define(isShort, ": ..."));
  }
  writeDeprecation(module, method);
  if (renamed.length > 0) {
    const names = renamed.map(({ name, shortName }) => `${shortName}=${quote(name)}`);
    module.write(call(`@${module.runtime("decorators", "short_names")}`, names));
  }
  module.block(define(false), () => {
    module.lines(docstring(method.docs, section("Args", signature.parameters)));
    const { timedToken, locals } = signature;
    const body = () => writeBody(module, method, signature);
    if (timedToken === undefined) return body();
    const limit = module.runtime("tokens", "time_limit", locals);
    module.block(`with ${limit}(timeout, ${timedToken}) as _token:`, body);
  });
}

function printResult(module: Module, { isFluent, returns }: MethodPlan, { connection }: Signature): string {
  const result = isFluent ? module.standard("typing", "Self") : printType(module, returns, "output");
  return connection ? `${module.standard("contextlib", "AbstractContextManager")}[${result}]` : result;
}

function writeDeprecation(module: Module, { name, docs }: MemberPlan): void {
  if (docs.deprecated === undefined) return;
  const message = `${name} is deprecated. ${docs.deprecated}`.trim();
  module.write(call(`@${module.runtime("decorators", "deprecated")}`, [quote(message)]));
}

function writeBody(module: Module, method: MethodPlan, signature: Signature): void {
  const { locals, chained, connection, timedToken } = signature;
  const args = [...signature.args].map(([{ name, wireName, type }, value]) => {
    return { wireName, type, value: name === timedToken ? "_token" : value };
  });
  let result = printCall(module, method, args, locals);
  const chainedTo = chainedType(module.plan, method);
  if (chained && chainedTo) {
    const steps = [module.lateValue(chainedTo.name, locals), chained.name];
    const planned = call(module.runtime("chaining", "plan_steps", locals), steps);
    result = call(module.runtime("chaining", "apply_steps", locals), [planned, result]);
  }
  if (connection) result = call(`${module.client(locals)}.program`, [around("lambda: ", result), ...connection]);
  const isStatement = method.returns.kind === "void" && !connection;
  module.write(isStatement ? result : around("return ", result));
}

interface Argument {
  wireName: string;
  type: TypeRef;
  value: Code;
}

function printCall(module: Module, method: MethodPlan, args: Argument[], locals: readonly string[]): Code {
  const { id, target, returns, isFluent } = method;
  const client = module.client(locals);
  const values = args.map(({ wireName, value }) => [wireName, value] as const);
  const start = [quote(id), dict(target ? [[target.wireName, "self"], ...values] : values)];
  const shapes = args
    .filter(({ type }) => isSentByShape(type))
    .map(({ wireName, type }) => [wireName, shapeOf(module.plan, type)] as const);
  const takes = shapes.length > 0 ? [around("takes=", dict(shapes))] : [];

  if (isFluent) return call(`${client}.chain`, ["self", ...start, ...takes]);
  if (returns.kind === "void") return call(`${client}.do`, [...start, ...takes]);
  const gives = isReceivedByShape(returns) ? [around("gives=", shapeOf(module.plan, returns))] : [];
  return call(`${client}.call`, [...start, ...takes, ...gives]);
}

/** Every read is a call: even a read-only property can change. */
function writeProperty(module: Module, property: PropertyPlan): void {
  const { name, type, getter, setter, docs } = property;
  module.gap();
  module.write(`@${module.builtin("property")}`);
  writeDeprecation(module, property);
  module.block(definition(name, ["self"], printType(module, type, "output")), () => {
    module.lines(docstring(docs));
    module.write(around("return ", printCall(module, getter, [], [])));
  });
  if (!setter) return;
  module.gap();
  module.write(`@${name}.setter`);
  writeDeprecation(module, property);
  module.block(definition(name, ["self", `value: ${printType(module, type, "input")}`], "None"), () => {
    module.write(printCall(module, setter, [{ wireName: "value", type, value: "value" }], []));
  });
}
