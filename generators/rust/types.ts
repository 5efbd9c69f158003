// Prints schema types. Each has one owned Rust type; a parameter may take whatever converts to that.

import { pascalCase } from "../../codegen/names.js";
import type { Kind, TypeOf, TypeRef } from "../../protocol/schema.js";
import { childTypes, withoutNull } from "../../protocol/types.js";
import { Module, type Crate } from "./crate.js";

interface RustKind<Type> {
  print(type: Type, module: Module): string;
  /** Set where other types convert to this one. For the rest, `Into` would only get in the way of inference. */
  isConvertible?: true;
}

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
  // NEXT: these eight stand in as `any`.
  bigint: { print: (_, module) => module.use("AnyValue"), isConvertible: true },
  regexp: { print: (_, module) => module.use("AnyValue"), isConvertible: true },
  bytes: { print: (_, module) => module.use("AnyValue"), isConvertible: true },
  tuple: { print: (_, module) => module.use("AnyValue"), isConvertible: true },
  set: { print: (_, module) => module.use("AnyValue"), isConvertible: true },
  map: { print: (_, module) => module.use("AnyValue"), isConvertible: true },
  stream: { print: (_, module) => module.use("AnyValue"), isConvertible: true },
  error: { print: (_, module) => module.use("AnyValue"), isConvertible: true },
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
  return kind.print(type, module);
}

function generic(module: Module, name: string, type: TypeRef): string {
  const parts = childTypes(type).map((part) => printType(module, part));
  return `${name}<${parts.join(", ")}>`;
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

export function inputOf(module: Module, type: TypeRef): Input {
  if (type.kind === "callback") {
    return { type: printClosure(module, type), owned: (name) => `${printType(module, type)}::new(${name})` };
  }
  if (type.kind === "array") {
    const item = itemInput(module, type.element);
    const converted = isConvertible(type.element) ? ".map(Into::into)" : "";
    return {
      type: `impl IntoIterator<Item = ${item.type}>`,
      owned: (name) => `${name}.into_iter()${converted}.collect()`,
    };
  }
  if (type.kind === "record") {
    const value = itemInput(module, type.value);
    return {
      type: `impl IntoIterator<Item = (impl Into<String>, ${value.type})>`,
      owned: (name) => `${name}.into_iter().map(|(k, v)| (k.into(), ${value.owned("v")})).collect()`,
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
