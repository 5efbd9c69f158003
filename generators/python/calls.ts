// Defines functions, methods and properties.

import { namesOf } from "../../codegen/plan/members.js";
import type { HandlePlan, MemberPlan, MethodPlan, PropertyPlan } from "../../codegen/plan/model.js";
import type { TypeRef } from "../../protocol/schema.js";
import { chainedType } from "./chaining.js";
import type { Module } from "./module.js";
import { profile } from "./profile.js";
import { overloadSignatureOf, printParameters, requiredPositions, signatureOf, type Signature } from "./signatures.js";
import { around, call, dict, docstring, quote, section, tuple, type Code } from "./syntax.js";
import { isReceivedByShape, isSentByShape, printType, shapeOf } from "./types.js";

export function identifiersOf(declaration: MemberPlan | HandlePlan): string[] {
  return namesOf(declaration).map(({ name }) => name);
}

export function writeMember(module: Module, member: MemberPlan): void {
  for (const { name, docs, isDeprecated } of namesOf(member)) {
    if (member.kind === "property") (member.target ? writeProperty : writeVariable)(module, { ...member, name, docs });
    else if (name === member.name || isDeprecated) {
      (member.overloads.length > 0 ? writeOverloads : writeMethod)(module, { ...member, name, docs });
    } else {
      module.gap();
      module.write(`${name} = ${member.name}`);
    }
  }
}

function isConstructor({ name }: MethodPlan): boolean {
  return name === profile.constructorName;
}

function hasSelf(method: MethodPlan): boolean {
  return method.target !== undefined || isConstructor(method);
}

function writeStaticDecorator(module: Module, method: MethodPlan): void {
  if (method.staticOf !== undefined && !isConstructor(method)) module.write(`@${module.builtin("staticmethod")}`);
}

export function definition(name: string, parameters: string[], result: string, ending = ":"): Code {
  return around("def ", call(name, parameters), ` -> ${result}${ending}`);
}

function writeMethod(module: Module, method: MethodPlan): void {
  const signature = signatureOf(module, method);
  const result = printResult(module, method, signature);
  const define = (isShort: boolean, ending?: string) =>
    definition(method.name, printParameters(signature, hasSelf(method), isShort), result, ending);
  const renamed = signature.parameters.filter(({ shortName }) => shortName !== undefined);

  module.gap();
  for (const isShort of renamed.length > 0 ? [false, true] : []) {
    module.write(`@${module.standard("typing", "overload")}`);
    writeStaticDecorator(module, method);
    module.write(define(isShort, ": ..."));
  }
  writeStaticDecorator(module, method);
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

/** Type checkers see each overload. The function itself takes any arguments, and sends them by position. */
function writeOverloads(module: Module, method: MethodPlan): void {
  // TypeScript tries overloads in order too, but lets them overlap, and tells apart types that are one in Python.
  module.uncheck("overload-overlap", "overload-cannot-match");
  module.gap();
  for (const overload of method.overloads) {
    const signature = overloadSignatureOf(module, overload);
    module.write(`@${module.standard("typing", "overload")}`);
    writeStaticDecorator(module, method);
    const parameters = printParameters(signature, hasSelf(method));
    const docs = docstring(overload.docs, section("Args", signature.parameters));
    const result = printResult(module, overload, signature);
    if (docs.length === 0) module.write(definition(method.name, parameters, result, ": ..."));
    else module.block(definition(method.name, parameters, result), () => module.lines(docs));
  }
  writeStaticDecorator(module, method);
  writeDeprecation(module, method);
  const any = module.standard("typing", "Any");
  const parameters = [...(hasSelf(method) ? ["self"] : []), `*args: ${any}`, `**keywords: ${any}`];
  module.block(definition(method.name, parameters, isConstructor(method) ? "None" : any), () => {
    module.lines(docstring(method.docs));
    const result = printCall(module, method, method.parameters, [], printBinding(module, method));
    module.write(hasResult(method) ? around("return ", result) : result);
  });
}

function printBinding(module: Module, method: MethodPlan): Code {
  const fixed = ({ parameters, rest }: MethodPlan) => parameters.filter((parameter) => parameter !== rest);
  const overloads = method.overloads.map((overload) =>
    tuple([String(requiredPositions(overload)), tuple(fixed(overload).map(({ name }) => quote(name)))]),
  );
  const carriers = tuple(fixed(method).map(({ wireName }) => quote(wireName)));
  const rest = method.rest ? [quote(method.rest.wireName)] : [];
  const args = [quote(method.name), "args", "keywords", tuple(overloads), carriers, ...rest];
  const bound = call(module.runtime("overloads", "bind"), args);
  return method.target
    ? { open: "{", items: [`${quote(method.target.wireName)}: self`, around("**", bound)], close: "}" }
    : bound;
}

function hasResult(method: MethodPlan): boolean {
  return method.returns.kind !== "void" && !isConstructor(method);
}

function printResult(module: Module, method: MethodPlan, { connection }: Signature): string {
  const { isFluent, returns } = method;
  if (isConstructor(method)) return "None";
  if (method.name === profile.roleNames.iterator && returns.kind === "stream") {
    return `${module.standard("collections.abc", "Iterator")}[${printType(module, returns.element, "output")}]`;
  }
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
  module.write(hasResult(method) || connection ? around("return ", result) : result);
}

interface Argument {
  wireName: string;
  type: TypeRef;
  value?: Code;
}

/** @param bound The dict of arguments, where it is not made of their values. */
function printCall(
  module: Module,
  method: MethodPlan,
  args: Argument[],
  locals: readonly string[],
  bound?: Code,
): Code {
  const { id, target, returns, isFluent } = method;
  const client = module.client(locals);
  const values = args.map(({ wireName, value = "None" }) => [wireName, value] as const);
  const start = [quote(id), bound ?? dict(target ? [[target.wireName, "self"], ...values] : values)];
  const shapes = args
    .filter(({ type }) => isSentByShape(type))
    .map(({ wireName, type }) => [wireName, shapeOf(module.plan, type)] as const);
  const takes = shapes.length > 0 ? [around("takes=", dict(shapes))] : [];

  if (isConstructor(method)) return call(`${client}.construct`, ["self", ...start, ...takes]);
  if (isFluent) return call(`${client}.chain`, ["self", ...start, ...takes]);
  if (returns.kind === "void") return call(`${client}.do`, [...start, ...takes]);
  return call(`${client}.call`, [...start, ...takes, ...printGives(module, returns)]);
}

function printGives(module: Module, type: TypeRef): Code[] {
  return isReceivedByShape(type) ? [around("gives=", shapeOf(module.plan, type))] : [];
}

/** An attribute of a module or of a class, which the runtime reads and writes with calls. */
function writeVariable(module: Module, { name, type, getter, setter, docs, isConstant, staticOf }: PropertyPlan): void {
  const read = isConstant
    ? call(`${module.client()}.fetch`, [quote(getter.id), ...printGives(module, type)])
    : printCall(module, getter, [], []);
  const write = setter && printCall(module, setter, [{ wireName: "value", type, value: "value" }], []);
  const accessors = [around("lambda: ", read), ...(write ? [around("lambda value: ", write)] : [])];
  const qualifier = staticOf === undefined ? !setter && "Final" : "ClassVar";
  const shown = printType(module, type, "output");
  const annotation = qualifier ? `${module.standard("typing", qualifier)}[${shown}]` : shown;
  module.gap();
  module.write(call(`${name}: ${annotation} = ${module.runtime("variables", "variable")}`, accessors));
  module.lines(docstring(docs));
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
