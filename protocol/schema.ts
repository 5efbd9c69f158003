// The ATS schema: what the scanner finds in a library, and all that the server and the generators know of it.
// `schema.json` describes the same shape for documents that come from outside.

import type { Json } from "./json.js";

/** Raised when a stored schema can no longer be read as it stands. */
export const FORMAT_VERSION = 1;

export const LANGUAGES = ["typescript", "python", "go", "java", "rust"] as const;
export type Language = (typeof LANGUAGES)[number];

export interface LibrarySchema {
  formatVersion: typeof FORMAT_VERSION;
  /** The library's name, and the prefix of its ids. */
  name: string;
  version?: string;
  /** Names of the libraries whose types it uses. */
  dependencies: string[];
  conventions?: Conventions;
  /** The library's whole API was scanned, tags or not. What cannot cross is then left out, rather than an error. */
  exportsAll?: boolean;
  handles: HandleType[];
  dtos: DtoType[];
  enums: EnumType[];
  /** Left out if there are none. */
  errors?: ErrorType[];
  constants: Constant[];
  capabilities: Capability[];
}

/** Spellings that a library asks of the generators, per language. They also hold for libraries that build on it. */
export type Conventions = Partial<Record<Language, LanguageConventions>>;

export interface LanguageConventions {
  /** Go, Java and Python: the SDK has the signatures that Aspire's have, in place of the language's own idiom. */
  aspireStyle?: boolean;
  /** The name of the SDK's module or package. */
  sdkName?: string;
  /** Further module names under which the SDK can be imported. */
  moduleAliases?: string[];
  /** Further names for the SDK's own classes: from the alias to the class. */
  runtimeAliases?: Record<string, string>;
  /** A method without a result returns its receiver, so that calls can be chained. */
  chainsVoid?: boolean;
  /** TypeScript: ids of methods whose result can be null, but is not typed so, because existing callers assume it. */
  typedAsPresent?: string[];
  /** TypeScript: ids of methods that take a string in place of their options, as the value of the first one. */
  bareOption?: string[];
  /** A required parameter that takes null is shown as an optional one. */
  nullableIsOptional?: boolean;
  /** Kinds that the SDK shows as a plain number or string. */
  plainKinds?: ("int" | "datetime" | "uri")[];
  /** Name options types `<Method>Options`, shared between types, rather than `<Type><Method>Options`. */
  sharedOptions?: boolean;
  /** Further names for options types: from the alias to `<Type><Method>Options`. */
  optionsAliases?: Record<string, string>;
  /** Replacements in member and parameter names that give each a second, short name. */
  abbreviations?: Record<string, string>;
  /** An ending that the short name of a method drops. */
  droppedSuffix?: string;
  /** A handle type's id. A method that makes one also takes the result's fluent methods as keywords. */
  keywordChaining?: string;
}

export type PrimitiveKind =
  | "string"
  | "boolean"
  | "number"
  | "int"
  | "duration"
  | "datetime"
  | "uri"
  | "any"
  | "void"
  | "cancellationToken"
  | "bigint"
  | "regexp";

export type TypeRef =
  | { [K in PrimitiveKind]: { kind: K } }[PrimitiveKind]
  | { kind: "handle"; id: string }
  | { kind: "dto"; id: string }
  | { kind: "enum"; id: string }
  | { kind: "array"; element: TypeRef }
  | { kind: "record"; value: TypeRef }
  | { kind: "list"; element: TypeRef }
  | { kind: "dict"; key: TypeRef; value: TypeRef }
  | { kind: "union"; members: TypeRef[]; name?: string }
  /** `absent` is what library code sees for no value. */
  | { kind: "nullable"; inner: TypeRef; absent: "null" | "undefined" }
  | { kind: "callback"; parameters: CallbackParameter[]; returns: TypeRef }
  /** `class` is what library code is given. It may hand out any of the three. */
  | { kind: "bytes"; class: "Uint8Array" | "Buffer" | "ArrayBuffer" }
  /** `name` is for languages that have to declare it. Tuples that share a name have the same elements. */
  | { kind: "tuple"; name: string; elements: TupleElement[] }
  /** A copy of a `Set` or a `ReadonlySet`. */
  | { kind: "set"; element: TypeRef }
  /** A copy of a `ReadonlyMap`, or of a `Map` that cannot be a live `dict`. Its keys may be of any type. */
  | { kind: "map"; key: TypeRef; value: TypeRef }
  /** An iterable, an iterator or a generator, in either direction. Library code is given an iterable iterator. */
  | { kind: "stream"; element: TypeRef; isAsync: boolean }
  /** A copy of an error, as a value. Without `id`, it is of any class. */
  | { kind: "error"; id?: string };

export type Kind = TypeRef["kind"];

export type TypeOf<Wanted extends Kind> = Extract<TypeRef, { kind: Wanted }>;

export interface CallbackParameter {
  name: string;
  type: TypeRef;
}

export interface TupleElement {
  /** Its label, if the library gave it one. */
  name?: string;
  /** An optional element is nullable. */
  type: TypeRef;
}

export interface Docs {
  summary?: string;
  remarks?: string;
  returns?: string;
  /** Present, even if empty, on what is deprecated. */
  deprecated?: string;
}

export interface SourceLocation {
  file: string;
  line: number;
  column: number;
}

/** A further name. Without a language it is an older name, kept in every SDK as deprecated. */
export interface Alias {
  name: string;
  language?: Language;
}

export interface Declaration {
  name: string;
  /** Exact names for single languages, in place of `name`. */
  names?: Partial<Record<Language, string>>;
  aliases?: Alias[];
  /** The namespaces that SDKs show it in, outermost first. A member of a type has none of its own. */
  namespace?: string[];
  docs?: Docs;
  location?: SourceLocation;
}

/** How the server finds a class at run time, and knows its instances. */
export interface RuntimeClass {
  /** The name under which the library's entry exports the class. */
  export?: string;
  /** The keys that lead from the entry's exports to the object that holds `export`, if it is not the entry itself. */
  path?: string[];
  /** Tells instances where there is no `export`, or where the library declares one that it does not have. */
  shape?: Shape;
}

/** What is known of objects whose class is out of reach: unexported, another package's, or none at all. */
export interface Shape {
  /** The name that the class was declared with. A minifier may have changed it. */
  className?: string;
  /** The keys of some methods that every such object has. */
  methods: string[];
}

export interface HandleType extends Declaration, RuntimeClass {
  id: string;
  /** Its objects may be of any class, or plain objects, or functions. */
  isInterface: boolean;
  exposesProperties: boolean;
  exposesMethods: boolean;
  /** The nearest tagged base class. */
  base?: string;
  /** The nearest tagged interfaces. */
  interfaces: string[];
  /** Clients can make one from a template, without a call. */
  isExpression?: boolean;
}

export interface DtoType extends Declaration {
  id: string;
  /** Those that it inherits too. */
  fields: DtoField[];
  /** The ids of the nearest DTOs that it extends. It has each of their fields, with the same type and optionality. */
  extends?: string[];
}

/** A class that extends `Error`. Its objects are copied, whether they are thrown or passed. */
export interface ErrorType extends Declaration, RuntimeClass {
  id: string;
  /** The nearest error type that it extends. */
  base?: string;
  /** Those that it inherits too, but not `name`, `message`, `stack` and `cause`, which every error has. */
  fields: DtoField[];
}

export interface DtoField extends Declaration {
  /** The key in library code and on the wire. */
  key: string;
  type: TypeRef;
  optional: boolean;
  readonly: boolean;
}

export interface EnumType extends Declaration {
  id: string;
  members: EnumMember[];
}

/** Travels as its `name`; library code sees its `value`. */
export interface EnumMember extends Declaration {
  value: string | number;
}

export interface Constant extends Declaration {
  /** The groups that hold it, outermost first. */
  groups: string[];
  type: TypeRef;
  value: Json;
}

export interface Parameter {
  name: string;
  type: TypeRef;
  optional: boolean;
  /** The default as the library's source spells it. */
  default?: string;
  description?: string;
  /** `...items`: the last parameter, an optional array whose elements are passed one by one. */
  isRest?: boolean;
}

/** One way to call an overloaded capability. */
export interface Overload {
  /** Each travels as the capability's parameter in the same position, or as an element of its rest parameter. */
  parameters: Parameter[];
  returns: TypeRef;
  docs?: Docs;
}

/**
 * A method that languages spell in their own way. The first four are keyed by the well-known symbol of that name,
 * and take no arguments; the iterators return a stream. `call` calls the object itself, which is a function.
 */
export type MethodRole = "dispose" | "asyncDispose" | "iterator" | "asyncIterator" | "toString" | "call";

export interface Capability extends Declaration {
  id: string;
  /** A getter or a setter without a target is a static property, or a variable that the library exports. */
  kind: "function" | "method" | "getter" | "setter" | "constructor";
  /**
   * The key of what does the work: in the target for a method or a property, and otherwise in the entry's exports.
   * A constructor's is that of its class.
   */
  member: string;
  /**
   * The keys that lead from the entry's exports to the object that holds `member`, which is then a call's `this`.
   * The default export, and the whole of a CommonJS module's `export =`, have the key `default`.
   */
  path?: string[];
  /** The id of the handle type whose constructor or static member it is. It has no target. */
  staticOf?: string;
  role?: MethodRole;
  /** The argument that holds the receiver, and its handle type. Not among `parameters`. */
  target?: { name: string; type: string };
  parameters: Parameter[];
  returns: TypeRef;
  /** Two or more. `parameters` and `returns` cover them all, with unions and optional parameters. */
  overloads?: Overload[];
  /** A getter of a constant that the scan could not read. SDKs fetch it at its first use, and keep it. */
  isConstant?: boolean;
  /** Returns the target's own type, so the caller keeps its concrete one. */
  isFluent?: boolean;
  /** The call that a program starts with. */
  isEntry?: boolean;
  /** Earlier calls must have ended, and their failures been reported, before this one is made. */
  isCheckpoint?: boolean;
}
