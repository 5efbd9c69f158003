// The Java type of each ATS type, and the codec that carries it.

import type { Kind, TypeOf, TypeRef } from "../../protocol/schema.js";
import { withoutNull } from "../../protocol/types.js";
import { callbackInterface, shapeOf } from "./callbacks.js";
import type { JavaFile } from "./file.js";
import { callbackCodec } from "./sdk.js";
import { literal } from "./syntax.js";

interface JavaKind<Type> {
  /** The type where null need not fit, if that is not `boxed`. */
  primitive?: string;
  boxed(type: Type, file: JavaFile): string;
  /** An expression for the runtime's codec. */
  codec(type: Type, file: JavaFile): string;
  /** Set where the type has type arguments, so that Java cannot make an array of it. */
  isGeneric?: true;
}

/** For a class of the JDK's, whose codec is a constant of `AtsCodec`. */
function standard(from: string, name: string, codec: string): JavaKind<TypeRef> {
  return { boxed: (_, file) => file.jdk(from, name), codec: (_, file) => builtIn(file, codec) };
}

const NUMBER: JavaKind<TypeRef> = {
  primitive: "double",
  boxed: (_, file) => file.jdk("java.lang", file.sdk.isAspire ? "Number" : "Double"),
  codec: (_, file) => builtIn(file, "NUMBER"),
};

const KINDS: { [K in Kind]: JavaKind<TypeOf<K>> } = {
  string: standard("java.lang", "String", "PLAIN"),
  boolean: { ...standard("java.lang", "Boolean", "PLAIN"), primitive: "boolean" },
  number: NUMBER,
  duration: NUMBER,
  int: { ...standard("java.lang", "Long", "INT"), primitive: "long" },
  datetime: standard("java.time", "Instant", "DATE"),
  uri: standard("java.net", "URI", "URL"),
  any: standard("java.lang", "Object", "ANY"),
  bigint: standard("java.math", "BigInteger", "BIGINT"),
  regexp: standard("java.util.regex", "Pattern", "regexp()"),
  bytes: { boxed: () => "byte[]", codec: (_, file) => builtIn(file, "PLAIN") },
  tuple: {
    boxed: (type, file) => file.own(file.sdk.plan.tuple(type).name),
    codec: (type, file) => `${boxedType(file, type)}.CODEC`,
  },
  set: {
    boxed: ({ element }, file) => generic(file, file.jdk("java.util", "Set"), [element]),
    codec: ({ element }, file) => builtIn(file, `set(${codecOf(file, element)})`),
    isGeneric: true,
  },
  map: {
    boxed: ({ key, value }, file) => generic(file, file.jdk("java.util", "Map"), [key, value]),
    codec: ({ key, value }, file) => builtIn(file, `pairs(${codecOf(file, key)}, ${codecOf(file, value)})`),
    isGeneric: true,
  },
  stream: {
    boxed: ({ element }, file) => generic(file, file.own(file.sdk.runtimeNames.ItemStream), [element]),
    codec: ({ element, isAsync }, file) =>
      builtIn(file, `${isAsync ? "asyncStream" : "stream"}(${codecOf(file, element)})`),
    isGeneric: true,
  },
  error: {
    boxed: ({ id }, file) =>
      id === undefined ? file.jdk("java.lang", "Throwable") : file.own(file.sdk.plan.error(id)),
    codec(type, file) {
      const name = boxedType(file, type);
      return builtIn(file, type.id === undefined ? "error()" : `error(${name}.class, ${name}.CODEC)`);
    },
  },
  void: { ...standard("java.lang", "Object", "PLAIN"), primitive: "void" },
  cancellationToken: { boxed: (_, file) => file.own("CancellationToken"), codec: (_, file) => builtIn(file, "PLAIN") },
  handle: {
    boxed: ({ id }, file) => file.own(file.sdk.plan.handle(id)),
    codec: (type, file) => builtIn(file, `handle(${boxedType(file, type)}.class, ${literal(type.id)})`),
  },
  dto: {
    boxed: ({ id }, file) => file.own(file.sdk.plan.dto(id)),
    codec: (type, file) => `${boxedType(file, type)}.CODEC`,
  },
  enum: {
    boxed: ({ id }, file) => file.own(file.sdk.plan.enum(id)),
    codec: (type, file) => builtIn(file, `enumeration(${boxedType(file, type)}.class)`),
  },
  union: {
    boxed: (type, file) => file.own(file.sdk.plan.union(type).name),
    codec: (type, file) => `${file.own("AtsSdk")}.union${file.sdk.plan.union(type).name}()`,
  },
  nullable: { boxed: ({ inner }, file) => boxedType(file, inner), codec: ({ inner }, file) => codecOf(file, inner) },
  array: {
    boxed(type, file) {
      if (isJavaArray(file, type)) return `${javaType(file, type.element)}[]`;
      return generic(file, file.jdk("java.util", "List"), [type.element]);
    },
    codec(type, file) {
      const element = codecOf(file, type.element);
      if (!isJavaArray(file, type)) return builtIn(file, `list(${element})`);
      return builtIn(file, `array(${javaType(file, type.element)}.class, ${element})`);
    },
  },
  record: {
    boxed: ({ value }, file) => generic(file, file.jdk("java.util", "Map"), [{ kind: "string" }, value]),
    codec: ({ value }, file) => builtIn(file, `map(${codecOf(file, value)})`),
    isGeneric: true,
  },
  list: {
    boxed: ({ element }, file) => generic(file, file.own(file.sdk.runtimeNames.LiveList), [element]),
    codec: ({ element }, file) => builtIn(file, `liveList(${codecOf(file, element)})`),
    isGeneric: true,
  },
  dict: {
    boxed: ({ key, value }, file) => generic(file, file.own(file.sdk.runtimeNames.LiveDict), [key, value]),
    codec: ({ key, value }, file) => builtIn(file, `liveDict(${codecOf(file, key)}, ${codecOf(file, value)})`),
    isGeneric: true,
  },
  callback: {
    boxed: (type, file) => generic(file, callbackInterface(file, shapeOf(type)).name, typeArguments(type)),
    codec(type, file) {
      const name = callbackCodec(shapeOf(type));
      file.sdk.callbacks.set(name, shapeOf(type));
      const parts = typeArguments(type).map((part) => codecOf(file, part));
      return `${file.own("AtsSdk")}.${name}(${parts.join(", ")})`;
    },
    isGeneric: true,
  },
};

function kindOf({ kind }: TypeRef): JavaKind<TypeRef> {
  return KINDS[kind];
}

export function isPrimitive(type: TypeRef): boolean {
  return kindOf(type).primitive !== undefined;
}

export function javaType(file: JavaFile, type: TypeRef): string {
  return kindOf(type).primitive ?? boxedType(file, type);
}

/** A parameter takes any iterable for a stream. */
export function parameterType(file: JavaFile, type: TypeRef): string {
  const inner = withoutNull(type);
  return inner.kind === "stream" ? generic(file, "Iterable", [inner.element]) : javaType(file, type);
}

/** The type where null has to fit, or a type argument is needed. */
export function boxedType(file: JavaFile, type: TypeRef): string {
  return kindOf(type).boxed(type, file);
}

export function codecOf(file: JavaFile, type: TypeRef): string {
  return kindOf(type).codec(type, file);
}

export function isJavaArray(file: JavaFile, { element }: TypeOf<"array">): boolean {
  const inner = withoutNull(element);
  return inner.kind === "array" ? isJavaArray(file, inner) : file.sdk.isAspire && !kindOf(inner).isGeneric;
}

function generic(file: JavaFile, name: string, parts: TypeRef[]): string {
  return parts.length === 0 ? name : `${name}<${parts.map((part) => boxedType(file, part)).join(", ")}>`;
}

export function builtIn(file: JavaFile, codec: string): string {
  return `${file.internal("AtsCodec")}.${codec}`;
}

function typeArguments({ parameters, returns }: TypeOf<"callback">): TypeRef[] {
  return [...parameters.map(({ type }) => type), ...(returns.kind === "void" ? [] : [returns])];
}
