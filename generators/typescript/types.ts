// Prints schema types. What a program passes in may be looser than what it gets back.

import { NameScope, styled } from "../../codegen/names.js";
import type { HandlePlan, SdkPlan } from "../../codegen/plan/model.js";
import { CodeWriter } from "../../codegen/writer.js";
import type { Kind, TypeOf, TypeRef } from "../../protocol/schema.js";
import { profile } from "./profile.js";
import { runtimeType } from "./syntax.js";

/** `field` is for DTOs, which travel both ways. */
export type Position = "input" | "output" | "field";

/** The runtime's classes that only some SDKs need, each with its module. */
export const OPTIONAL_IMPORTS = { LibraryError: "errors", Stream: "streams" };

/** The module being written, with the names made up for it. */
export class Module {
  readonly file = new CodeWriter("  ");
  readonly optionalImports = new Set<keyof typeof OPTIONAL_IMPORTS>();
  readonly #derived = new Map<string, string>();

  constructor(readonly plan: SdkPlan) {}

  promiseName(handle: HandlePlan): string {
    return this.#derive(`${handle.name}Promise`);
  }

  membersName(handle: HandlePlan): string {
    return this.#derive(`${handle.name}Members`);
  }

  className(handle: HandlePlan): string {
    return this.#derive(`${handle.name}Class`);
  }

  runtime(name: string, ...args: string[]): string {
    const printed = this.file.use(runtimeType(name));
    return args.length === 0 ? printed : `${printed}<${args.join(", ")}>`;
  }

  /** A name of JavaScript's own. A library may have a type of that name, which keeps it. */
  global(name: string): string {
    return this.plan.topLevel.has(name) ? `globalThis.${name}` : name;
  }

  /** The name that the module imports one of `OPTIONAL_IMPORTS` under. It gives way to the library's names. */
  optional(name: keyof typeof OPTIONAL_IMPORTS): string {
    this.optionalImports.add(name);
    return this.#derive(name);
  }

  #derive(wanted: string): string {
    const name = this.#derived.get(wanted) ?? this.plan.topLevel.derive(wanted, profile.styles.type);
    this.#derived.set(wanted, name);
    return name;
  }
}

interface TypeScriptKind<Type> {
  print(module: Module, type: Type, position: Position): string;
}

const KINDS: { [K in Kind]: TypeScriptKind<TypeOf<K>> } = {
  string: { print: () => "string" },
  boolean: { print: () => "boolean" },
  number: { print: () => "number" },
  int: { print: () => "number" },
  duration: { print: () => "number" },
  datetime: { print: () => "Date" },
  uri: { print: () => "URL" },
  any: { print: () => "unknown" },
  bigint: { print: () => "bigint" },
  regexp: { print: (module) => module.global("RegExp") },
  bytes: {
    print: (module, _, position) =>
      module.global("Uint8Array") + (position === "input" ? ` | ${module.global("ArrayBuffer")}` : ""),
  },
  tuple: {
    print: (module, { elements }, position) =>
      `${position === "input" ? "readonly " : ""}[${elements.map(({ type }) => printType(module, type, position)).join(", ")}]`,
  },
  set: {
    print: (module, { element }, position) =>
      `${module.global(position === "output" ? "Set" : "ReadonlySet")}<${printType(module, element, position)}>`,
  },
  map: {
    print: (module, { key, value }, position) =>
      `ReadonlyMap<${printType(module, key, position)}, ${printType(module, value, position)}>`,
  },
  stream: { print: printStream },
  error: { print: (module, { id }) => (id === undefined ? module.global("Error") : module.plan.error(id).name) },
  void: { print: () => "void" },
  cancellationToken: { print: () => "AbortSignal" },
  handle: {
    print(module, { id }, position) {
      const { name } = module.plan.handle(id);
      return position === "input" ? module.runtime("Awaitable", name) : name;
    },
  },
  dto: { print: ({ plan }, { id }) => plan.dto(id).name },
  enum: { print: ({ plan }, { id }) => plan.enum(id).name },
  array: {
    print: (module, { element }, position) =>
      `${position === "input" ? "readonly " : ""}${grouped(printType(module, element, position))}[]`,
  },
  record: { print: (module, { value }, position) => `{ [key: string]: ${printType(module, value, position)} }` },
  list: { print: printCollection },
  dict: { print: printCollection },
  union: {
    print: (module, { members }, position) =>
      members.map((member) => asMember(member, printType(module, member, position))).join(" | "),
  },
  nullable: { print: (module, { inner }, position) => `${asMember(inner, printType(module, inner, position))} | null` },
  callback: { print: printCallback },
};

export function printType(module: Module, type: TypeRef, position: Position): string {
  const kind: TypeScriptKind<TypeRef> = KINDS[type.kind];
  return kind.print(module, type, position);
}

export function asMember(type: TypeRef, printed: string): string {
  return type.kind === "callback" ? `(${printed})` : printed;
}

function grouped(printed: string): string {
  return /^[\w$]+(<[\w$]+>|\[\])*$/.test(printed) ? printed : `(${printed})`;
}

/** A program can pass a live collection, or plain data for the server to copy. */
function printCollection(module: Module, type: TypeOf<"list" | "dict">, position: Position): string {
  const item = type.kind === "list" ? type.element : type.value;
  const [output, input] = [printType(module, item, "output"), printType(module, item, "input")];
  const items = output === input ? [output] : [output, input];
  const key = type.kind === "dict" ? printType(module, type.key, "output") : undefined;
  const live = key === undefined ? module.runtime("LiveList", ...items) : module.runtime("LiveDict", key, ...items);
  if (position === "output") return live;
  const copied =
    key === undefined ? `readonly ${grouped(input)}[]` : `ReadonlyMap<${key}, ${input}> | { [key: string]: ${input} }`;
  return `${position === "input" ? module.runtime("Awaitable", live) : live} | ${copied}`;
}

/** Library code that does not wait can be given one of its own streams, but no other asynchronous iterable. */
function printStream(module: Module, { element, isAsync }: TypeOf<"stream">, position: Position): string {
  const own = () => `${module.optional("Stream")}<${printType(module, element, "output")}>`;
  if (position === "output") return own();
  const item = printType(module, element, position);
  const later = isAsync ? `${module.global("AsyncIterable")}<${item}>` : own();
  return `${module.global("Iterable")}<${item}> | ${later}`;
}

/** A program's callback may be synchronous. A function from the library never is. */
function printCallback(module: Module, type: TypeOf<"callback">, position: Position): string {
  const scope = new NameScope();
  const parameters = type.parameters.map((parameter) => {
    const name = scope.derive(styled(profile.styles.parameter, parameter.name));
    return `${name}: ${printType(module, parameter.type, position === "output" ? "input" : "output")}`;
  });
  if (position === "output")
    return `(${parameters.join(", ")}) => Promise<${printType(module, type.returns, "output")}>`;
  const result =
    type.returns.kind === "void" ? "unknown" : module.runtime("Awaitable", printType(module, type.returns, "field"));
  return `(${parameters.join(", ")}) => ${result}`;
}

/** What a call gives: a promise that, for a handle, a collection or a stream, already has its methods. */
export function printResult(module: Module, type: TypeRef): string {
  if (type.kind === "handle") return module.promiseName(module.plan.handle(type.id));
  const printed = printType(module, type, "output");
  return ["list", "dict", "stream"].includes(type.kind) ? module.runtime("Chainable", printed) : `Promise<${printed}>`;
}
