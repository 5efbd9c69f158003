// Turns a member of the plan into Go functions: their signatures, comments and bodies.

import { callsOf } from "../../codegen/plan/members.js";
import type { MemberPlan, MethodPlan, ParameterPlan } from "../../codegen/plan/model.js";
import type { Docs } from "../../protocol/schema.js";
import { withoutNull } from "../../protocol/types.js";
import { aliasDocs, comment, docComment, withoutUnit } from "./comments.js";
import { contextOf, optionsFormOf } from "./shapes.js";
import { quote } from "./syntax.js";
import { isSliceOrMap, type TypePrinter } from "./types.js";

export const RECEIVER = "h";

export interface GoFunction {
  name: string;
  comment: string[];
  /** The list in the signature. */
  parameters: string;
  /** The same without names, which do not matter to whether a method satisfies an interface. */
  parameterTypes: string;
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
    const original = functionOf(method, context);
    const aliases = method.aliases.map(({ name, isDeprecated }) => ({
      ...original,
      name,
      comment: aliasDocs(name, method.name, isDeprecated),
    }));
    return [original, ...aliases];
  });
}

function functionOf(method: MethodPlan, context: MemberContext): GoFunction {
  const { id, name, target } = method;
  const outcome = outcomeOf(method, context.types);
  const parameters = parametersOf(method, context, namesUsedBy(outcome));
  const receiver = target ? `.on(${quote(target.wireName)}, ${RECEIVER})` : "";
  const steps = [receiver, ...parameters.map(({ step }) => step), method.isCheckpoint ? ".checkpoint()" : ""];
  return {
    name,
    comment: commentOf(method, parameters, context.types),
    parameters: parameters.map((parameter) => `${parameter.name} ${parameter.type}`).join(", "),
    parameterTypes: parameters.map(({ type }) => type).join(", "),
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

function outcomeOf({ returns, isFluent, isEntry, isCheckpoint }: MethodPlan, types: TypePrinter): Outcome {
  if (isFluent) return { finish: (call) => `${call}.${types.isAspire ? "chainInPlace" : "chain"}()` };
  if (returns.kind === "void") return { result: "error", finish: (call) => `${call}.run()` };
  const type = types.outer(returns);
  const { kind } = types.isAspire ? withoutNull(returns) : returns;
  const carriesError = ["handle", "list", "dict"].includes(kind) && !isEntry && !isCheckpoint;
  if (carriesError) return { result: type, finish: (call) => `handleOf[${type}](${call})` };
  return { result: `(${type}, error)`, finish: (call) => `valueOf[${type}](${call})` };
}

/** The names in a body that a parameter must not hide, besides those of the wrappers. */
function namesUsedBy({ result = "" }: Outcome): Set<string> {
  const inResult = result.match(/\b[a-z]\w*\b(?! [^{])/g) ?? [];
  return new Set([RECEIVER, "newCall", "valueOf", "handleOf", "merged", ...inResult]);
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
  return [...leading, ...positional, ...optionsParameter(method, context.types, free)];
}

function requiredParameter(parameter: ParameterPlan, { types, accepted }: MemberContext): GoParameter {
  const { name, wireName, type } = parameter;
  const inner = withoutNull(type);
  const step = inner !== type && isSliceOrMap(inner) ? "nullableArg" : "arg";
  return {
    name,
    type: (inner.kind === "handle" ? accepted(inner.id) : undefined) ?? types.outer(type),
    step: `.${step}(${quote(wireName)}, ${inner.kind === "union" ? "&" : ""}${name})`,
    description: docsOf({ summary: parameter.description }, types).summary,
  };
}

function optionsParameter(method: MethodPlan, types: TypePrinter, free: (name: string) => string): GoParameter[] {
  const form = optionsFormOf(method);
  if (form.kind === "none") return [];
  const name = free("options");
  if (form.kind === "struct") return [{ name, type: `...*${method.options?.name}`, step: `.options(merged(${name}))` }];
  return [
    { name, type: `...${types.outer(form.type)}`, step: `.argUnlessNil(${quote(form.wireName)}, merged(${name}))` },
  ];
}
