// How each ATS type is spelt in Go.

import { styled } from "../../codegen/names.js";
import type { FieldPlan, SdkPlan } from "../../codegen/plan/model.js";
import type { Kind, LanguageConventions, TypeOf, TypeRef } from "../../protocol/schema.js";
import { withoutNull } from "../../protocol/types.js";
import { profile } from "./profile.js";
import { runtimeName } from "./runtime-names.js";
import type { GoFile } from "./syntax.js";

interface GoKind<Type> {
  print(type: Type, types: TypePrinter): string;
  /** Set where the Go type has no nil, so that only a pointer to it can be absent. */
  lacksNil?: true;
}

const KINDS: { [K in Kind]: GoKind<TypeOf<K>> } = {
  string: { print: () => "string", lacksNil: true },
  boolean: { print: () => "bool", lacksNil: true },
  number: { print: () => "float64", lacksNil: true },
  int: { print: () => "int", lacksNil: true },
  duration: {
    print: (_, { file, isAspire }) => (isAspire ? "float64" : file.qualified("time", "Duration")),
    lacksNil: true,
  },
  datetime: { print: (_, { file }) => file.qualified("time", "Time"), lacksNil: true },
  uri: { print: (_, { file }) => `*${file.qualified("net/url", "URL")}` },
  any: { print: () => "any" },
  bigint: { print: (_, { file }) => `*${file.qualified("math/big", "Int")}` },
  regexp: { print: (_, { file }) => `*${file.qualified("regexp", "Regexp")}` },
  bytes: { print: () => "[]byte" },
  tuple: { print: (type, { plan, file }) => file.own(plan.tuple(type).name), lacksNil: true },
  set: { print: printSet },
  map: { print: printMap },
  stream: { print: printStream },
  error: { print: ({ id }, { plan, file }) => (id === undefined ? "error" : `*${file.own(plan.error(id).name)}`) },
  void: { print: () => "any" },
  cancellationToken: {
    print: (_, { file, isAspire }) =>
      isAspire ? `*${file.own("CancellationToken")}` : file.qualified("context", "Context"),
  },
  handle: {
    print: ({ id }, { plan, file }) => (id === plan.expression?.id ? "*" : "") + file.own(plan.handle(id).name),
  },
  dto: { print: ({ id }, { plan, file }) => `*${file.own(plan.dto(id).name)}` },
  enum: { print: ({ id }, { plan, file }) => file.own(plan.enum(id).name), lacksNil: true },
  array: { print: ({ element }, types) => `[]${types.nested(element)}` },
  record: { print: ({ value }, types) => `map[string]${types.nested(value)}` },
  list: { print: ({ element }, types) => `*${types.file.own("List")}[${types.nested(element)}]` },
  dict: {
    print: ({ key, value }, types) => `*${types.file.own("Dict")}[${types.nested(key)}, ${types.nested(value)}]`,
  },
  // Aspire's apphosts write `[]any`, which is not a slice of a named union.
  union: { print: (type, { plan, file, isAspire }) => (isAspire ? "any" : file.own(plan.union(type).name)) },
  nullable: { print: printNullable },
  callback: { print: printCallback },
};

export class TypePrinter {
  readonly isAspire: boolean;

  constructor(
    readonly plan: SdkPlan,
    readonly file: GoFile,
    { aspireStyle = false }: LanguageConventions,
  ) {
    this.isAspire = aspireStyle;
  }

  /** As a parameter, result or field. There the generated code tells the runtime whether a nil slice is null. */
  outer(type: TypeRef): string {
    if (type.kind === "union") return this.file.own(this.plan.union(type).name);
    const inner = withoutNull(type);
    if (inner === type) return this.nested(type);
    return this.isAspire || this.hasNil(inner) ? this.outer(inner) : `*${this.outer(inner)}`;
  }

  /** As part of another type. */
  nested(type: TypeRef): string {
    const kind: GoKind<TypeRef> = KINDS[type.kind];
    return kind.print(type, this);
  }

  /** An optional field is nil while it is unset. One that is nullable too points to a nil for null. */
  field({ type, optional }: Pick<FieldPlan, "type" | "optional">): string {
    const inner = withoutNull(type);
    if (!this.isAspire && optional && inner !== type) return `*${this.nested(type)}`;
    const needsPointer = (optional || inner !== type) && !this.hasNil(inner);
    return `${needsPointer ? "*" : ""}${this.outer(inner)}`;
  }

  hasNil({ kind }: TypeRef): boolean {
    return !KINDS[kind].lacksNil;
  }
}

function printNullable({ inner }: TypeOf<"nullable">, types: TypePrinter): string {
  const needsPointer = !types.isAspire && (!types.hasNil(inner) || isSliceOrMap(inner));
  return `${needsPointer ? "*" : ""}${types.nested(inner)}`;
}

/** Whether Go compares two values of the type as JavaScript does, so that it can be the key of a Go map. */
function isComparable(type: TypeRef): boolean {
  if (type.kind === "union") return type.members.every(isComparable);
  return ["string", "boolean", "number", "int", "duration", "enum", "handle"].includes(type.kind);
}

function printSet({ element }: TypeOf<"set">, types: TypePrinter): string {
  return isComparable(element) ? `map[${types.nested(element)}]struct{}` : `[]${types.nested(element)}`;
}

function printMap({ key, value }: TypeOf<"map">, types: TypePrinter): string {
  if (isComparable(key)) return `map[${types.nested(key)}]${types.nested(value)}`;
  const entry = types.file.own(runtimeName(types.plan, "MapEntry"));
  return `[]${entry}[${types.nested(key)}, ${types.nested(value)}]`;
}

/** Each form can be assigned to the other. The runtime tells from it whether the library can wait for the items. */
function printStream({ element, isAsync }: TypeOf<"stream">, types: TypePrinter): string {
  const item = types.nested(element);
  return isAsync ? `func(yield func(${item}, error) bool)` : `${types.file.qualified("iter", "Seq2")}[${item}, error]`;
}

function printCallback({ parameters, returns }: TypeOf<"callback">, types: TypePrinter): string {
  const names = new Set<string>();
  const list = parameters.map(({ name, type }) => `${parameterName(name, names)} ${types.nested(type)}`).join(", ");
  const result = returns.kind === "void" ? "" : types.nested(returns);
  if (types.isAspire) return `func(${list || "...any"}) ${result}`.trimEnd();
  return `func(${list}) ${result === "" ? "error" : `(${result}, error)`}`;
}

export function isSliceOrMap({ kind }: TypeRef): boolean {
  return ["array", "record", "bytes", "set", "map"].includes(kind);
}

function parameterName(declared: string, taken: Set<string>): string {
  let name = styled(profile.styles.parameter, declared);
  while (taken.has(name)) name += "_";
  taken.add(name);
  return name;
}
