// Turns a member of the plan into Go functions: their signatures, comments and bodies.

import { callsOf } from "../../codegen/plan/members.js";
import type { HandlePlan, MemberPlan, MethodPlan, ParameterPlan } from "../../codegen/plan/model.js";
import type { Docs, MethodRole, TypeOf, TypeRef } from "../../protocol/schema.js";
import { withoutNull } from "../../protocol/types.js";
import { aliasDocs, comment, docComment, withoutUnit } from "./comments.js";
import { contextOf, optionsFormOf } from "./shapes.js";
import { quote, ROOT_ALIAS } from "./syntax.js";
import { isSliceOrMap, type TypePrinter } from "./types.js";

export const RECEIVER = "h";

export interface GoFunction {
  name: string;
  comment: string[];
  /** The list in the signature. */
  parameters: string;
  /** The same without names, which do not matter to whether a method satisfies an interface. */
  parameterTypes: string;
  /** The list that passes all the parameters on. */
  arguments?: string;
  /** Left out where the result has the receiver's type; `expression` then gives its `*object`. */
  result?: string;
  expression: string;
}

export interface MemberContext {
  types: TypePrinter;
  /** A wider type that a parameter of a handle type accepts, if there is one. */
  accepted(this: void, id: string): string | undefined;
}

interface GoParameter {
  name: string;
  type: string;
  /** The step that adds it to the call. */
  step: string;
  description?: string;
}

export function functionsOf(member: MemberPlan, context: MemberContext): GoFunction[] {
  return callsOf(member).flatMap((method) => {
    const original = functionOf(method, context, member.kind === "property" && member.isConstant);
    const aliases = method.aliases.map(({ name, isDeprecated }) => ({
      ...original,
      name,
      comment: aliasDocs(name, method.name, isDeprecated),
    }));
    return [original, ...aliases];
  });
}

/** `String`, for a type with a `toString`, unless the library has taken that name. */
export function stringMethodOf({ roles: { text } }: HandlePlan, methods: GoFunction[]): GoFunction[] {
  if (!text?.target || text.required.length > 0 || methods.some(({ name }) => name === "String")) return [];
  const summary = `String gives what ${text.name} does, or the error's text in angle brackets.`;
  const expression = `newCall(${quote(text.id)}).on(${quote(text.target.wireName)}, ${RECEIVER}).toString()`;
  return [
    { name: "String", comment: comment({ summary }), parameters: "", parameterTypes: "", result: "string", expression },
  ];
}

export function functionOf(method: MethodPlan, context: MemberContext, isConstant = false): GoFunction {
  const { id, name, target } = method;
  const outcome = outcomeOf(method, context.types);
  const parameters = parametersOf(method, context, namesUsedBy(outcome));
  const receiver = target ? `.on(${quote(target.wireName)}, ${RECEIVER})` : "";
  const steps = [
    receiver,
    ...parameters.map(({ step }) => step),
    method.isCheckpoint ? ".checkpoint()" : "",
    isConstant ? ".once()" : "",
  ];
  return {
    name,
    comment: commentOf(method, parameters, context.types),
    parameters: parameters.map((parameter) => `${parameter.name} ${parameter.type}`).join(", "),
    parameterTypes: parameters.map(({ type }) => type).join(", "),
    arguments: parameters.map((one) => one.name + (one.type.startsWith("...") ? "..." : "")).join(", "),
    result: outcome.result,
    expression: outcome.finish(`newCall(${quote(id)})${steps.join("")}`),
  };
}

function commentOf({ name, docs, sets }: MethodPlan, parameters: GoParameter[], types: TypePrinter): string[] {
  if (sets) return comment({ summary: `${name} changes what ${sets} gives.`, deprecated: docs.deprecated });
  const described = parameters.filter(({ description }) => description);
  const notes = described.map((one) => `- ${one.name}: ${one.description?.replace(/\s+/g, " ")}`);
  const lead = (docs.summary ?? docs.remarks) || notes.length === 0 ? [] : [`${name} takes:`];
  return docComment(name, docsOf(docs, types), [...lead, notes.join("\n")], "gives");
}

export function docsOf(docs: Docs, types: TypePrinter): Docs {
  return types.isAspire ? docs : withoutUnit(docs);
}

/** What a function returns, and how its call is made to give that. */
interface Outcome {
  result?: string;
  finish(this: void, call: string): string;
}

function outcomeOf({ returns, role, isFluent, isEntry, isCheckpoint }: MethodPlan, types: TypePrinter): Outcome {
  if (isFluent) return { finish: (call) => `${call}.${types.isAspire ? "chainInPlace" : "chain"}()` };
  if (returns.kind === "void") return { result: "error", finish: (call) => `${call}.run()` };
  if (returns.kind === "stream" && !isEntry && !isCheckpoint) return streamOutcome(returns, role, types);
  const type = types.outer(returns);
  const { kind } = types.isAspire ? withoutNull(returns) : returns;
  const carriesError = ["handle", "list", "dict"].includes(kind) && !isEntry && !isCheckpoint;
  if (carriesError) return { result: type, finish: (call) => `handleOf[${type}](${call})` };
  return { result: `(${type}, error)`, finish: (call) => `valueOf[${type}](${call})` };
}

/** A stream yields the error of the call that failed to make it, so that a loop can range over the call. */
function streamOutcome(stream: TypeOf<"stream">, role: MethodRole | undefined, types: TypePrinter): Outcome {
  const result = types.outer({ ...stream, isAsync: false });
  const item = types.nested(stream.element);
  const isIterator = role === "iterator" || role === "asyncIterator";
  return {
    result,
    finish: (call) =>
      isIterator ? `iteratorOf[${item}](func() *call {\n\treturn ${call}\n})` : `itemsOf[${item}](${call})`,
  };
}

/** The names in a body that a parameter must not hide, besides those of the wrappers. */
function namesUsedBy({ result = "" }: Outcome): Set<string> {
  const inResult = result.match(/\b[a-z]\w*\b(?! [^{])/g) ?? [];
  return new Set([RECEIVER, "newCall", "valueOf", "handleOf", "itemsOf", "merged", ROOT_ALIAS, ...inResult]);
}

function parametersOf(method: MethodPlan, context: MemberContext, taken: Set<string>): GoParameter[] {
  const isWrapper = (name: string) =>
    name.startsWith("remote") && context.types.plan.handles.some((handle) => name === `remote${handle.name}`);
  function free(wanted: string): string {
    let name = wanted;
    while (taken.has(name) || isWrapper(name)) name += "_";
    taken.add(name);
    return name;
  }
  const token = contextOf(method);
  const positional = method.required
    .filter((parameter) => parameter !== token)
    .map((parameter) => requiredParameter({ ...parameter, name: free(parameter.name) }, context));
  const leading = token ? [requiredParameter({ ...token, name: free("ctx") }, context)] : [];
  const { rest } = method;
  if (!rest) return [...leading, ...positional, ...optionsParameter(method, context.types, free)];
  const optional = method.optional
    .filter((parameter) => parameter !== token)
    .map((parameter) => optionalParameter({ ...parameter, name: free(parameter.name) }, context));
  return [...leading, ...positional, ...optional, restParameter({ ...rest, name: free(rest.name) }, context)];
}

/** Only the last parameter can be variadic, so the optional ones before a rest parameter take nil instead. */
function optionalParameter(parameter: ParameterPlan, context: MemberContext): GoParameter {
  const { name, wireName, type } = parameter;
  return {
    ...requiredParameter(parameter, context),
    type: acceptedFor(type, context) ?? context.types.field({ type, optional: true }),
    step: `.optionalArg(${quote(wireName)}, &${name})`,
  };
}

function restParameter(parameter: ParameterPlan, context: MemberContext): GoParameter {
  const { name, wireName, type } = parameter;
  const element: TypeRef = type.kind === "array" ? type.element : { kind: "any" };
  return {
    ...requiredParameter(parameter, context),
    type: `...${acceptedFor(element, context) ?? context.types.nested(element)}`,
    step: `.arg(${quote(wireName)}, ${name})`,
  };
}

/** A wider type for a parameter, where Go would not take a subtype for the declared one. */
function acceptedFor(type: TypeRef, { types, accepted }: MemberContext): string | undefined {
  const inner = withoutNull(type);
  if (inner.kind === "error") return "error";
  const like = inner.kind === "handle" ? accepted(inner.id) : undefined;
  return like && types.file.own(like);
}

function requiredParameter(parameter: ParameterPlan, context: MemberContext): GoParameter {
  const { name, wireName, type } = parameter;
  const { types } = context;
  const inner = withoutNull(type);
  const step = inner !== type && isSliceOrMap(inner) ? "nullableArg" : "arg";
  return {
    name,
    type: acceptedFor(type, context) ?? types.outer(type),
    step: `.${step}(${quote(wireName)}, ${inner.kind === "union" || inner.kind === "any" ? "&" : ""}${name})`,
    description: docsOf({ summary: parameter.description }, types).summary,
  };
}

function optionsParameter(method: MethodPlan, types: TypePrinter, free: (name: string) => string): GoParameter[] {
  const form = optionsFormOf(method);
  if (form.kind === "none") return [];
  const name = free("options");
  if (form.kind === "struct")
    return [{ name, type: `...*${types.file.own(method.options?.name ?? "")}`, step: `.options(merged(${name}))` }];
  return [
    { name, type: `...${types.outer(form.type)}`, step: `.argUnlessNil(${quote(form.wireName)}, merged(${name}))` },
  ];
}
