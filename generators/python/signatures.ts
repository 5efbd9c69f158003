// The parameters of a generated function, and how its body passes them on.

import { escaped } from "../../codegen/names.js";
import { isToken } from "../../codegen/plan/members.js";
import type { DtoPlan, MethodPlan, ParameterPlan } from "../../codegen/plan/model.js";
import { childTypes, withoutNull } from "../../protocol/types.js";
import { chainedType, keywordsTypeOf } from "./chaining.js";
import type { Module } from "./module.js";
import { profile } from "./profile.js";
import { call, dict, type Code, type Described } from "./syntax.js";
import { printOptional, printType } from "./types.js";

export interface Parameter extends Described {
  shortName?: string;
  /** What follows the name: its annotation and any default. */
  declaration: string;
  isKeywordOnly: boolean;
  isRest?: boolean;
}

export interface Signature {
  parameters: Parameter[];
  /** Every name that is local to the body. */
  locals: string[];
  /** The expression for each argument. */
  args: Map<ParameterPlan, Code>;
  /** The token that `timeout` cancels. */
  timedToken?: string;
  /** The name and annotation of the `**kwargs` for keyword chaining. */
  chained?: { name: string; annotation: string };
  /** The names of an entry function's own `debug` and `heartbeat_interval`. */
  connection?: string[];
}

export function signatureOf(module: Module, method: MethodPlan): Signature {
  const optionsType = method.isEntry && method.flattenedDto && module.plan.dto(method.flattenedDto.id);
  const own = method.parameters.filter((parameter) => !optionsType || parameter !== method.flattened);
  const signature: Signature = {
    parameters: own.map((parameter) => parameterOf(module, method, parameter)),
    locals: own.flatMap(({ name, shortName }) => (shortName ? [name, shortName] : [name])),
    args: new Map(own.map((parameter) => [parameter, parameter.name])),
  };
  if (method.flattened && optionsType) addOptions(module, signature, method.flattened, optionsType);
  if (method.isEntry) addConnection(module, signature);
  else addTimeout(module, signature, method.token);

  const chained = chainedType(module.plan, method);
  const keywordsType = chained && keywordsTypeOf(module.sdk, chained, signature.locals);
  if (keywordsType !== undefined) {
    const annotation = `${module.standard("typing", "Unpack")}[${module.type(keywordsType)}]`;
    signature.chained = { name: addLocal(signature, "kwargs"), annotation };
  }
  return signature;
}

/** Each argument of an overload keeps its position, since that is how it travels. */
export function overloadSignatureOf(module: Module, overload: MethodPlan): Signature {
  const parameters = overload.parameters.map((parameter) => parameterOf(module, overload, parameter));
  return { parameters, locals: [], args: new Map() };
}

/** None stands for an argument that is left out, except where it is a value. Any token may be left out. */
function parameterOf(module: Module, method: MethodPlan, parameter: ParameterPlan): Parameter {
  const { name, shortName, description, type, carrier } = parameter;
  if (parameter === method.rest) {
    const [element = type] = childTypes(withoutNull(type));
    return { name, description, isKeywordOnly: false, isRest: true, declaration: printType(module, element, "input") };
  }
  // An ordinary library's own examples pass optional arguments by position, and nothing else can come before a rest.
  const isByPosition = module.plan.exportsAll || method.rest !== undefined;
  const isKeywordOnly = !carrier && (isToken(parameter) || (parameter.optional && !isByPosition));
  const described = { name, shortName, description, isKeywordOnly };
  if (!isKeywordOnly && !parameter.optional) return { ...described, declaration: printType(module, type, "input") };
  if (!isKeywordOnly && method.parameters.indexOf(parameter) < requiredPositions(method)) {
    return { ...described, declaration: printOptional(module, type, "input") };
  }
  const takesNone = (type.kind === "nullable" || type.kind === "any") && !isToken(parameter);
  const declaration = takesNone
    ? `${printType(module, type, "input")} = ${module.runtime("encoder", "UNSET")}`
    : `${printOptional(module, type, "input")} = None`;
  return { ...described, declaration };
}

/** A parameter that takes `undefined` is optional, but has to be given if a required one follows it. */
export function requiredPositions({ parameters, required }: MethodPlan): number {
  return parameters.findLastIndex((one) => required.includes(one) && (one.carrier || !isToken(one))) + 1;
}

function addLocal({ locals }: Signature, wanted: string): string {
  const { reserved } = profile.styles.parameter;
  const isTaken = (name: string) => locals.includes(name) || reserved?.has(name) === true;
  const name = escaped({ casing: String, reserved: { has: isTaken } }, wanted);
  locals.push(name);
  return name;
}

function addKeyword(signature: Signature, wanted: string, annotation: string, description?: string): string {
  const name = addLocal(signature, wanted);
  signature.parameters.push({ name, description, declaration: `${annotation} = None`, isKeywordOnly: true });
  return name;
}

function addTimeout(module: Module, signature: Signature, token: ParameterPlan | undefined): void {
  if (!token || signature.locals.includes("timeout")) return;
  addKeyword(signature, "timeout", `${module.builtin("float")} | None`, "Seconds after which the call is cancelled.");
  signature.timedToken = token.name;
}

/** An entry function takes the fields of its options as keywords. */
function addOptions(module: Module, signature: Signature, parameter: ParameterPlan, dto: DtoPlan): void {
  const fields = dto.fields.map(({ name, type, docs }) => {
    const keyword = profile.styles.parameter.casing(name);
    return [name, addKeyword(signature, keyword, printOptional(module, type, "input"), docs.summary)] as const;
  });
  const annotation = printOptional(module, parameter.type, "input");
  const options = addKeyword(signature, "options", annotation, "The same settings as a dict. Keywords outrank it.");
  const merge = module.runtime("client", "with_fields", signature.locals);
  signature.args.set(parameter, call(merge, [options, dict(fields)]));
}

function addConnection(module: Module, signature: Signature): void {
  const debug = "Log the name and outcome of each call. By default, if ASPIRE_DEBUG is `true`.";
  const heartbeat = "Ping the server every so many seconds, and fail the open calls if it stops answering.";
  signature.connection = [
    addKeyword(signature, "debug", `${module.builtin("bool")} | None`, debug),
    addKeyword(signature, "heartbeat_interval", `${module.builtin("float")} | None`, heartbeat),
  ];
}

export function printParameters({ parameters, chained }: Signature, hasSelf: boolean, isShort = false): string[] {
  const print = (isKeywordOnly: boolean) =>
    parameters
      .filter((parameter) => parameter.isKeywordOnly === isKeywordOnly)
      .map(
        ({ name, shortName = name, declaration, isRest }) =>
          `${isRest ? "*" : ""}${isShort ? shortName : name}: ${declaration}`,
      );
  const keywords = print(true);
  return [
    ...(hasSelf ? ["self"] : []),
    ...print(false),
    ...(keywords.length > 0 && !parameters.some(({ isRest }) => isRest) ? ["*"] : []),
    ...keywords,
    ...(chained ? [`**${chained.name}: ${chained.annotation}`] : []),
  ];
}
