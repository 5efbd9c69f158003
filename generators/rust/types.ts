// Prints schema types. Each has one owned Rust type; a parameter may take whatever converts to that.

import { pascalCase } from "../../codegen/names.js";
import type { Kind, TypeOf, TypeRef } from "../../protocol/schema.js";
import { childTypes, withoutNull } from "../../protocol/types.js";
import { Module, type Crate } from "./crate.js";

interface RustKind<Type> {
  print(type: Type, module: Module): string;
  /** Set where other types convert to this one. For the rest, `Into` would only get in the way of inference. */
  isConvertible?: true;
  /** Set where `AnyValue` holds such a value only with the feature `extended-values`. */
  isExtended?: true;
}

/** The standard library's traits end at tuples of this length. */
const MAX_TUPLE_LENGTH = 12;

const KINDS: { [K in Kind]: RustKind<TypeOf<K>> } = {
  string: { print: () => "String", isConvertible: true },
  boolean: { print: () => "bool" },
  number: { print: () => "f64" },
  int: { print: () => "i64" },
  void: { print: () => "()" },
  duration: { print: (_, module) => module.use("Duration", "std::time") },
  datetime: { print: (_, module) => module.use("SystemTime", "std::time") },
  uri: { print: (_, module) => module.use("Url"), isConvertible: true },
  any: { print: (_, module) => module.use("AnyValue"), isConvertible: true },
  bigint: { print: (_, module) => module.exported("BigInt"), isConvertible: true, isExtended: true },
  regexp: { print: (_, module) => module.exported("RegExp"), isExtended: true },
  bytes: { print: () => "Vec<u8>", isConvertible: true, isExtended: true },
  tuple: { print: printTuple },
  set: {
    print: (type, module) => generic(module, isKey(type.element) ? module.collection("HashSet") : "Vec", type),
    isExtended: true,
  },
  map: {
    print: (type, module) =>
      isKey(type.key) ? generic(module, module.collection("HashMap"), type) : `Vec<(${printParts(module, type)})>`,
    isExtended: true,
  },
  stream: {
    print: (type, module) => generic(module, module.exported(type.isAsync ? "AsyncStream" : "Stream"), type),
    isConvertible: true,
  },
  error: {
    print: ({ id }, module) => module.use(id === undefined ? "Error" : module.plan.error(id).name),
    isConvertible: true,
    isExtended: true,
  },
  cancellationToken: { print: (_, module) => module.use("CancellationToken"), isConvertible: true },
  handle: { print: ({ id }, module) => module.use(module.plan.handle(id).name), isConvertible: true },
  dto: { print: ({ id }, module) => module.use(module.plan.dto(id).name) },
  enum: { print: ({ id }, module) => module.use(module.plan.enum(id).name) },
  union: { print: (type, module) => module.use(module.crate.unionName(module.plan.union(type))), isConvertible: true },
  callback: { print: (type, module) => module.use(callbackName(module.crate, type)) },
  nullable: { print: (type, module) => generic(module, "Option", type) },
  array: { print: (type, module) => generic(module, "Vec", type) },
  list: { print: (type, module) => generic(module, module.use("LiveList"), type), isConvertible: true },
  dict: { print: (type, module) => generic(module, module.use("LiveDict"), type), isConvertible: true },
  record: {
    print: ({ value }, module) => `${module.use("BTreeMap", "std::collections")}<String, ${printType(module, value)}>`,
  },
};

export function printType(module: Module, type: TypeRef): string {
  const kind: RustKind<TypeRef> = KINDS[type.kind];
  if (kind.isExtended) module.crate.hasExtendedValues = true;
  return kind.print(type, module);
}

function generic(module: Module, name: string, type: TypeRef): string {
  return `${name}<${printParts(module, type)}>`;
}

function printParts(module: Module, type: TypeRef): string {
  return childTypes(type)
    .map((part) => printType(module, part))
    .join(", ");
}

function printTuple(type: TypeOf<"tuple">, module: Module): string {
  const { length } = type.elements;
  if (length === 0 || length > MAX_TUPLE_LENGTH) return `Vec<${module.use("AnyValue")}>`;
  return `(${printParts(module, type)}${length === 1 ? "," : ""})`;
}

/** Whether Rust can hash a type, and tells its values apart as JavaScript does. Otherwise entries would be lost. */
function isKey(type: TypeRef): boolean {
  return ["string", "boolean", "int", "bigint", "enum", "handle"].includes(withoutNull(type).kind);
}

export function printResult(module: Module, type: TypeRef): string {
  return `${module.use("Result")}<${printType(module, type)}>`;
}

/** A callback without a result may change its DTO arguments, and the changes are written back. */
export function isWrittenBack(callback: TypeOf<"callback">, parameter: TypeRef): boolean {
  return callback.returns.kind === "void" && withoutNull(parameter).kind === "dto";
}

export function printClosure(module: Module, callback: TypeOf<"callback">): string {
  const parameters = callback.parameters.map(({ type }) => {
    if (!isWrittenBack(callback, type)) return printType(module, type);
    const borrowed = `&mut ${printType(module, withoutNull(type))}`;
    return type.kind === "nullable" ? `Option<${borrowed}>` : borrowed;
  });
  return `impl Fn(${parameters.join(", ")}) -> ${printResult(module, callback.returns)} + Send + Sync + 'static`;
}

/** Named after its signature alone, as `StringToIntFn`, so that no other part of a library can rename it. */
function callbackName(crate: Crate, type: TypeOf<"callback">): string {
  const scratch = new Module(crate);
  const signature = printClosure(scratch, type);
  let callback = crate.callbacks.get(signature);
  if (!callback) {
    const label = (part: TypeRef) => pascalCase(printType(scratch, part).replace(/\b(i64|f64|BTreeMap)\b/g, plainName));
    const from = type.parameters.map((parameter) => label(parameter.type)).join("") || "Unit";
    const to = type.returns.kind === "void" ? "" : `To${label(type.returns)}`;
    callback = { name: crate.deriveType(`${from}${to}Fn`), type };
    crate.callbacks.set(signature, callback);
  }
  return callback.name;
}

function plainName(rustName: string): string {
  return { i64: "Int", f64: "Number" }[rustName] ?? "Map";
}

/** How a parameter is declared, and how the owned value is made from it. */
export interface Input {
  type: string;
  owned(this: void, name: string): string;
}

export function isConvertible({ kind }: TypeRef): boolean {
  return KINDS[kind].isConvertible ?? false;
}

/** Whether a parameter of the type takes any iterator. */
export function isCollected({ kind }: TypeRef): boolean {
  return ["array", "record", "set", "map"].includes(kind);
}

export function inputOf(module: Module, type: TypeRef): Input {
  if (type.kind === "callback") {
    return { type: printClosure(module, type), owned: (name) => `${printType(module, type)}::new(${name})` };
  }
  if (type.kind === "array" || type.kind === "set") {
    const item = itemInput(module, type.element);
    const converted = isConvertible(type.element) ? ".map(Into::into)" : "";
    return {
      type: `impl IntoIterator<Item = ${item.type}>`,
      owned: (name) => `${name}.into_iter()${converted}.collect()`,
    };
  }
  if (type.kind === "record" || type.kind === "map") {
    const key = itemInput(module, type.kind === "map" ? type.key : { kind: "string" });
    const value = itemInput(module, type.value);
    const pair = `(${key.owned("k")}, ${value.owned("v")})`;
    const converted = pair === "(k, v)" ? "" : `.map(|(k, v)| ${pair})`;
    return {
      type: `impl IntoIterator<Item = (${key.type}, ${value.type})>`,
      owned: (name) => `${name}.into_iter()${converted}.collect()`,
    };
  }
  // `None` could not be inferred for an `Option<impl Into<T>>`.
  if (type.kind === "nullable" && type.inner.kind === "string") {
    return { type: "Option<&str>", owned: (name) => `${name}.map(String::from)` };
  }
  if (type.kind === "nullable" && ["handle", "cancellationToken"].includes(type.inner.kind)) {
    return { type: `Option<&${printType(module, type.inner)}>`, owned: (name) => `${name}.cloned()` };
  }
  return itemInput(module, type);
}

function itemInput(module: Module, type: TypeRef): Input {
  const printed = printType(module, type);
  if (!isConvertible(type)) return { type: printed, owned: (name) => name };
  return { type: `impl Into<${printed}>`, owned: (name) => `${name}.into()` };
}
