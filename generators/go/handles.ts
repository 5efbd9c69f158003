// Prints a handle type: its interfaces, and the private wrapper that makes the calls.

import type { HandlePlan, MemberPlan, SdkPlan } from "../../codegen/plan/model.js";
import { aliasDocs, comment, docComment } from "./comments.js";
import type { Views } from "./hierarchy.js";
import { RECEIVER, stringMethodOf, type GoFunction } from "./methods.js";
import { writeFunc, writeMarker, type GoFile } from "./syntax.js";

export interface HandleContext {
  plan: SdkPlan;
  file: GoFile;
  views(this: void, id: string): Views;
  functions(this: void, member: MemberPlan): GoFunction[];
}

/** The expression that makes a handle of the type from an `*object`. */
export function wrap(plan: SdkPlan, handle: HandlePlan, object: string): string {
  return handle === plan.expression ? `(*${handle.name})(${object})` : `remote${handle.name}{${object}}`;
}

export function writeHandle(context: HandleContext, handle: HandlePlan): void {
  const { plan, file } = context;
  const declared = handle.allMembers.flatMap(context.functions);
  // An expression keeps its description as its text, which is how the server finds one that was formatted by mistake.
  const asText = handle === plan.expression ? [] : stringMethodOf(handle, declared);
  const methods = [...declared, ...asText, ...conversionsOf(context, handle)];
  if (handle === plan.expression) writeExpressionType(file, handle, methods);
  else writeInterfaces(context, handle, methods);
  writeParameterType(context, handle);
  for (const { name, isDeprecated } of handle.aliases) {
    file.blank();
    file.lines(aliasDocs(name, handle.name, isDeprecated));
    file.line(`type ${name} = ${handle.name}`);
  }
  writeImplementation(context, handle, methods);
  if (asText.length > 0 && !methods.some(({ name }) => name === "Format")) writeFormat(file, handle);
}

/** Hides the `Format` that all handles have, which `fmt` would prefer to `String`. */
function writeFormat(file: GoFile, { name }: HandlePlan): void {
  const head = `(${RECEIVER} remote${name}) Format(state ${file.qualified("fmt", "State")}, verb rune)`;
  writeFunc(file, [], head, `formatText(state, verb, ${RECEIVER}.String())`);
}

/** The type that has all of a handle's methods. */
function fullType({ plan, views }: HandleContext, handle: HandlePlan): string {
  return handle === plan.expression ? `*${handle.name}` : (views(handle.id).full ?? handle.name);
}

function conversionsOf(context: HandleContext, handle: HandlePlan): GoFunction[] {
  const targets = context.views(handle.id).full ? [handle, ...handle.ancestors] : handle.ancestors;
  return targets.flatMap((target) => {
    const name = context.views(target.id).conversion;
    if (name === undefined) return [];
    const result = fullType(context, target);
    const summary = `${name} gives the same object as ${result.replace("*", "")}.`;
    const expression = wrap(context.plan, target, `${RECEIVER}.target()`);
    return [{ name, comment: comment({ summary }), parameters: "", parameterTypes: "", result, expression }];
  });
}

/** Private methods keep a type from satisfying an interface that merely has the same methods. */
function markersOf(handle: HandlePlan): string[] {
  return [handle, ...handle.ancestors].map(({ name }) => `is${name}()`);
}

function writeInterfaces(context: HandleContext, handle: HandlePlan, methods: GoFunction[]): void {
  const { file } = context;
  const { full, varying } = context.views(handle.id);
  const self = fullType(context, handle);
  function writeInterface(name: string, embedded: string, listed: GoFunction[], markers: string[]): void {
    file.block(`type ${name} interface {`, () => {
      file.line(embedded);
      file.blank();
      for (const method of listed) {
        const standsApart = method.comment.length > 0;
        if (standsApart) file.blank();
        file.lines([...method.comment, signatureOf(method, self)]);
        if (standsApart) file.blank();
      }
      file.blank();
      file.lines(markers);
    });
  }

  const isDeferred = ({ name }: GoFunction) => full !== undefined && varying.has(name);
  file.blank();
  file.lines(docComment(handle.name, handle.docs));
  writeInterface(
    handle.name,
    "ObjectHandle",
    methods.filter((method) => !isDeferred(method)),
    markersOf(handle),
  );
  if (full === undefined) return;
  file.blank();
  file.line(`// ${full} is [${handle.name}] with the methods that each of its subtypes has in a form of its own.`);
  writeInterface(full, handle.name, methods.filter(isDeferred), []);
}

function writeParameterType({ plan, file, views }: HandleContext, handle: HandlePlan): void {
  const { like } = views(handle.id);
  if (like === undefined) return;
  const isLoose = handle.isInterface && plan.conventions.aspireStyle === true;
  file.blank();
  file.line(`// ${like} is [${handle.name}] or any of its subtypes.${isLoose ? " The library checks that." : ""}`);
  file.block(`type ${like} interface {`, () =>
    file.lines(["ObjectHandle", ...(isLoose ? [] : [`is${handle.name}()`])]),
  );
}

/** A struct, since programs make these themselves. It is an `object`, so that equal handles are equal pointers. */
function writeExpressionType(file: GoFile, { name, docs }: HandlePlan, methods: GoFunction[]): void {
  file.blank();
  file.lines(docComment(name, docs));
  file.line(`type ${name} object`);
  const summary = "Err gives the error of the call that failed to make the expression, or nil.";
  writeFunc(file, comment({ summary }), `(${RECEIVER} *${name}) Err() error`, `return ${RECEIVER}.target().Err()`);
  writeFunc(file, [], `(${RECEIVER} *${name}) target() *object`, `return (*object)(${RECEIVER})`);
  for (const [method, result] of Object.entries({ String: "string", MarshalJSON: "([]byte, error)" })) {
    if (methods.some((own) => own.name === method)) continue;
    const about = comment({
      summary: `${method} describes the expression for debugging, and does not give its value.`,
    });
    writeFunc(file, about, `(${RECEIVER} *${name}) ${method}() ${result}`, `return ${RECEIVER}.target().${method}()`);
  }
}

function writeImplementation(context: HandleContext, handle: HandlePlan, methods: GoFunction[]): void {
  const { plan, file } = context;
  const isPublic = handle === plan.expression;
  const receiver = isPublic ? `*${handle.name}` : `remote${handle.name}`;
  if (!isPublic) {
    file.blank();
    file.line(`type ${receiver} struct{ *object }`);
  }
  for (const marker of markersOf(handle)) writeMarker(file, receiver, marker);
  for (const method of methods) {
    const head = `(${RECEIVER} ${receiver}) ${signatureOf(method, fullType(context, handle))}`;
    const value = method.result === undefined ? wrap(plan, handle, method.expression) : method.expression;
    writeFunc(file, isPublic ? method.comment : [], head, `return ${value}`);
  }
}

export function signatureOf({ name, parameters, result }: GoFunction, self: string): string {
  return `${name}(${parameters}) ${result ?? self}`;
}
