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
  handles: HandleType[];
  dtos: DtoType[];
  enums: EnumType[];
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
  "string" | "boolean" | "number" | "int" | "duration" | "datetime" | "uri" | "any" | "void" | "cancellationToken";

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
  | { kind: "callback"; parameters: CallbackParameter[]; returns: TypeRef };

export type Kind = TypeRef["kind"];

export type TypeOf<Wanted extends Kind> = Extract<TypeRef, { kind: Wanted }>;

export interface CallbackParameter {
  name: string;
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
  docs?: Docs;
  location?: SourceLocation;
}

export interface HandleType extends Declaration {
  id: string;
  isInterface: boolean;
  exposesProperties: boolean;
  exposesMethods: boolean;
  /** The nearest tagged base class. */
  base?: string;
  /** The nearest tagged interfaces. */
  interfaces: string[];
  /** The name under which the library's entry exports the class. */
  export?: string;
  /** Clients can make one from a template, without a call. */
  isExpression?: boolean;
}

export interface DtoType extends Declaration {
  id: string;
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
}

export interface Capability extends Declaration {
  id: string;
  kind: "function" | "method" | "getter" | "setter";
  /** The export of the library's entry (for a function) or the member of the target that does the work. */
  member: string;
  /** The argument that holds the receiver, and its handle type. Not among `parameters`. */
  target?: { name: string; type: string };
  parameters: Parameter[];
  returns: TypeRef;
  /** Returns the target's own type, so the caller keeps its concrete one. */
  isFluent?: boolean;
  /** The call that a program starts with. */
  isEntry?: boolean;
  /** Earlier calls must have ended, and their failures been reported, before this one is made. */
  isCheckpoint?: boolean;
}
