// Prints each type's annotation, and the shape that the runtime converts its values by.

import type { SdkPlan } from "../../codegen/plan/model.js";
import type { Kind, TypeOf, TypeRef } from "../../protocol/schema.js";
import { childTypes, typeId } from "../../protocol/types.js";
import type { Module } from "./module.js";
import { quote, tuple, type Code } from "./syntax.js";

/** Which way a value goes. A DTO's field goes both ways. */
export type Position = "input" | "output" | "field";

interface PythonKind<Type> {
  /** The annotation, or the members of the union that it is. */
  print(module: Module, type: Type, position: Position): string | string[];
  /** What the runtime converts a value by. `runtime/schema.py` describes shapes. */
  shape(type: Type, plan: SdkPlan): Code;
}

function builtin(name: string, shape: string): PythonKind<TypeRef> {
  return { print: (module) => module.builtin(name), shape: () => quote(shape) };
}

const NAMED: PythonKind<TypeOf<"handle" | "dto" | "enum">> = {
  print: (module, { kind, id }) => module.type(module.plan[kind](id).name),
  shape: ({ kind, id }, plan) => quote(plan[kind](id).name),
};

const KINDS: { [K in Kind]: PythonKind<TypeOf<K>> } = {
  string: builtin("str", "str"),
  uri: builtin("str", "str"),
  boolean: builtin("bool", "bool"),
  int: builtin("int", "number"),
  number: builtin("float", "number"),
  duration: { print: printDuration, shape: () => '"number"' },
  datetime: { print: (module) => module.standard("datetime", "datetime"), shape: () => '"other"' },
  any: { print: (module) => module.standard("typing", "Any"), shape: () => "None" },
  bigint: builtin("int", "bigint"),
  regexp: {
    print: (module) => `${module.standard("re", "Pattern")}[${module.builtin("str")}]`,
    shape: () => '"regexp"',
  },
  bytes: { print: printBytes, shape: () => '"bytes"' },
  tuple: {
    print: (module, { elements }, position) =>
      printTuple(
        module,
        elements.map(({ type }) => type),
        position,
      ),
    shape: ({ elements }, plan) => tuple(['"tuple"', ...elements.map(({ type }) => shapeOf(plan, type))]),
  },
  set: { print: printSet, shape: ({ element }, plan) => tuple(['"set"', shapeOf(plan, element)]) },
  map: { print: printMap, shape: ({ key, value }, plan) => tuple(['"map"', shapeOf(plan, value), shapeOf(plan, key)]) },
  stream: {
    print: printStream,
    shape: ({ element, isAsync }, plan) => tuple(['"stream"', shapeOf(plan, element), isAsync ? "True" : "False"]),
  },
  error: {
    print: (module, { id }) =>
      id === undefined ? module.builtin("Exception") : module.type(module.plan.error(id).name),
    shape: () => '"error"',
  },
  void: { print: () => "None", shape: () => "None" },
  cancellationToken: { print: (module) => module.runtime("tokens", "CancellationToken"), shape: () => '"other"' },
  handle: NAMED,
  dto: NAMED,
  enum: { ...NAMED, shape: ({ id }, plan) => (plan.enum(id).isText ? '"enum"' : '"str"') },
  array: { print: printSequence, shape: ({ element }, plan) => tuple(['"array"', shapeOf(plan, element)]) },
  list: { print: printSequence, shape: ({ element }, plan) => tuple(['"list"', shapeOf(plan, element)]) },
  record: { print: printMapping, shape: ({ value }, plan) => tuple(['"record"', shapeOf(plan, value)]) },
  dict: { print: printMapping, shape: ({ value }, plan) => tuple(['"dict"', shapeOf(plan, value)]) },
  nullable: {
    print: (module, { inner }, position) => [...alternativesOf(module, inner, position), "None"],
    shape: ({ inner }, plan) => shapeOf(plan, inner),
  },
  union: {
    print: (module, { members }, position) => members.flatMap((member) => alternativesOf(module, member, position)),
    shape: ({ members }, plan) =>
      tuple(['"union"', ...members.map((member) => tuple([quote(typeId(member)), shapeOf(plan, member)]))]),
  },
  callback: {
    print: printCallback,
    shape: ({ parameters, returns }, plan) =>
      tuple(['"callback"', tuple(parameters.map(({ type }) => shapeOf(plan, type))), shapeOf(plan, returns)]),
  },
};

export function printType(module: Module, type: TypeRef, position: Position): string {
  return printUnion(alternativesOf(module, type, position));
}

/** For a value that may also be left out. */
export function printOptional(module: Module, type: TypeRef, position: Position): string {
  return printUnion([...alternativesOf(module, type, position), "None"]);
}

export function printUnion(alternatives: readonly string[]): string {
  const distinct = new Set(alternatives);
  // To a type checker, an `int` is a `float`. Either has a private name where the library has taken its own.
  if (distinct.has("float") || distinct.has("_float")) for (const name of ["int", "_int"]) distinct.delete(name);
  if (distinct.delete("None")) distinct.add("None");
  return [...distinct].join(" | ");
}

export function alternativesOf(module: Module, type: TypeRef, position: Position): string[] {
  const kind: PythonKind<TypeRef> = KINDS[type.kind];
  return [kind.print(module, type, position)].flat();
}

export function shapeOf(plan: SdkPlan, type: TypeRef): Code {
  const kind: PythonKind<TypeRef> = KINDS[type.kind];
  return kind.shape(type, plan);
}

function printDuration(module: Module, _: TypeRef, position: Position): string[] {
  return [module.builtin("float"), ...(position === "input" ? [module.standard("datetime", "timedelta")] : [])];
}

function printSequence(module: Module, { kind, element }: TypeOf<"array" | "list">, position: Position): string {
  const item = printType(module, element, position);
  if (position === "input") return `${abstract(module, "Iterable")}[${item}]`;
  if (kind === "array") return `${module.builtin("list")}[${item}]`;
  return `${position === "field" ? abstract(module, "MutableSequence") : module.runtime("live", "LiveList")}[${item}]`;
}

function printMapping(module: Module, type: TypeOf<"record" | "dict">, position: Position): string {
  const key = type.kind === "dict" ? printType(module, type.key, position) : module.builtin("str");
  const items = `[${key}, ${printType(module, type.value, position)}]`;
  if (position === "input") return abstract(module, "Mapping") + items;
  if (type.kind === "record") return module.builtin("dict") + items;
  return (position === "field" ? abstract(module, "MutableMapping") : module.runtime("live", "LiveDict")) + items;
}

function printBytes(module: Module, _: TypeRef, position: Position): string[] {
  return (position === "input" ? ["bytes", "bytearray", "memoryview"] : ["bytes"]).map((name) => module.builtin(name));
}

function printTuple(module: Module, elements: TypeRef[], position: Position): string {
  const items = elements.map((element) => printType(module, element, position));
  return `${module.builtin("tuple")}[${items.join(", ") || "()"}]`;
}

/** Whether Python can hash every value of a type. One of unknown type gets the benefit of the doubt. */
function isHashable(type: TypeRef): boolean {
  return !holds(type, ["dto", "array", "record", "list", "dict", "set", "map"]);
}

function printSet(module: Module, { element }: TypeOf<"set">, position: Position): string {
  const container =
    position === "input" ? abstract(module, "Iterable") : module.builtin(isHashable(element) ? "set" : "list");
  return `${container}[${printType(module, element, position)}]`;
}

function printMap(module: Module, { key, value }: TypeOf<"map">, position: Position): string {
  if (!isHashable(key)) {
    const container = position === "input" ? abstract(module, "Iterable") : module.builtin("list");
    return `${container}[${printTuple(module, [key, value], position)}]`;
  }
  const container = position === "input" ? abstract(module, "Mapping") : module.builtin("dict");
  return `${container}[${printType(module, key, position)}, ${printType(module, value, position)}]`;
}

function printStream(module: Module, { element, isAsync }: TypeOf<"stream">, position: Position): string[] {
  const item = printType(module, element, position);
  if (position === "output") return [`${abstract(module, "Generator")}[${item}, None, None]`];
  const containers = isAsync && position === "input" ? ["Iterable", "AsyncIterable"] : ["Iterable"];
  return containers.map((name) => `${abstract(module, name)}[${item}]`);
}

/** The user's own function may be `async`, and may return anything where nothing is needed. */
function printCallback(module: Module, { parameters, returns }: TypeOf<"callback">, position: Position): string {
  const isUsers = position !== "output";
  const types = parameters.map(({ type }) => printType(module, type, isUsers ? "output" : "input"));
  const signature = (result: string) => `${abstract(module, "Callable")}[[${types.join(", ")}], ${result}]`;
  if (!isUsers) return signature(printType(module, returns, "output"));
  if (returns.kind === "void") return signature(module.builtin("object"));
  const results = alternativesOf(module, returns, position);
  return signature(printUnion([...results, `${abstract(module, "Awaitable")}[${printUnion(results)}]`]));
}

function abstract(module: Module, name: string): string {
  return module.standard("collections.abc", name);
}

function holds(type: TypeRef, kinds: readonly Kind[]): boolean {
  return kinds.includes(type.kind) || childTypes(type).some((child) => holds(child, kinds));
}

/** Both are a `str` in Python, so the runtime has to mark them. */
function mixesTextAndEnum(type: TypeRef): boolean {
  const has = (wanted: Kind) => type.kind === "union" && type.members.some(({ kind }) => kind === wanted);
  return (has("string") && has("enum")) || childTypes(type).some(mixesTextAndEnum);
}

/** The kinds that are written as an array, or that a Python list could be meant for. */
const LIKE_ARRAYS: Kind[] = ["tuple", "set", "map", "stream"];

/**
 * A DTO's keys have to be respelt, a live collection given for a plain one copied, and a long `int` made a bigint
 * where one will do. All else speaks for itself.
 */
export function isSentByShape(type: TypeRef): boolean {
  return holds(type, ["dto", "array", "record", "callback", "any", "bigint", ...LIKE_ARRAYS]) || mixesTextAndEnum(type);
}

export function isReceivedByShape(type: TypeRef): boolean {
  return holds(type, ["dto", "handle", "callback", "list", "dict", "error", ...LIKE_ARRAYS]) || mixesTextAndEnum(type);
}
