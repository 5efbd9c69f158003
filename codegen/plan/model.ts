// The SDK plan: every decision that more than one language needs, already made, with every name already spelt.
// A renderer chooses only syntax and idiom.

import type { Json } from "../../protocol/json.js";
import type { Docs, Language, LanguageConventions, TypeOf, TypeRef } from "../../protocol/schema.js";
import type { NameScope, NameStyle } from "../names.js";

export type NameKind =
  | "module"
  | "type"
  | "function"
  | "method"
  | "property"
  | "parameter"
  | "field"
  | "enumMember"
  | "constant"
  | "constantGroup";

/** A language, as far as the plan has to know it. */
export interface LanguageProfile {
  language: Language;
  displayName: string;
  styles: Record<NameKind, NameStyle> & {
    /** Applied to `set <property>`. Left out where a setter has no name of its own. */
    setter?: NameStyle;
  };
  /** Whether a method's optional parameters go into a generated type. */
  needsOptionsType(method: MethodPlan): boolean;
  /** Whether each union gets a generated type. */
  namesUnions: boolean;
  /** Whether enum members are top-level names that start with their type's. */
  prefixesEnumMembers?: boolean;
  /** Whether functions and constants are static members of a class, and so clash with no type. */
  hasStaticMembers?: boolean;
  /** Gives the same key for top-level names that may not stand together. */
  topLevelKey?(this: void, name: string): string;
}

export interface SdkPlan {
  /** The name of the module, package or crate. */
  name: string;
  /** The names of the libraries that it covers. */
  libraries: string[];
  /** What to pass to `polyhost serve` to serve them. */
  launch: string[];
  /** Those of the library that names the SDK. */
  conventions: LanguageConventions;
  /** Each after all that it extends or implements. */
  handles: HandlePlan[];
  dtos: DtoPlan[];
  enums: EnumPlan[];
  unions: UnionPlan[];
  options: OptionsPlan[];
  functions: MethodPlan[];
  constants: (ConstantPlan | ConstantGroupPlan)[];
  /** The classes that only a function's alias, such as `Shop.Open`, asks for. */
  aliasClasses: string[];
  /** The handle type that clients can make from a template. */
  expression?: HandlePlan;
  /** The top-level scope, from which a renderer derives the names that it makes up. */
  topLevel: NameScope;
  handle(id: string): HandlePlan;
  dto(id: string): DtoPlan;
  enum(id: string): EnumPlan;
  union(type: TypeOf<"union">): UnionPlan;
}

export interface Named {
  name: string;
  /** Free of control characters. */
  docs: Docs;
}

export interface AliasPlan {
  name: string;
  isDeprecated: boolean;
}

export interface HandlePlan extends Named {
  id: string;
  aliases: AliasPlan[];
  isInterface: boolean;
  base?: HandlePlan;
  /** The interfaces that it names itself, less those that it has through another parent anyway. */
  interfaces: HandlePlan[];
  /** All that it extends or implements, nearest first. */
  ancestors: HandlePlan[];
  /** Its own, and any that it inherits alike from two unrelated parents and so has to declare again. */
  members: MemberPlan[];
  /** Its own and all inherited ones, each name once. */
  allMembers: MemberPlan[];
}

export type MemberPlan = MethodPlan | PropertyPlan;

export interface MethodPlan extends Named {
  kind: "method";
  id: string;
  aliases: AliasPlan[];
  /** The wire name of the argument that holds the receiver, and the type that declares the method. */
  target?: { wireName: string; type: string };
  /** In declared order. */
  parameters: ParameterPlan[];
  required: ParameterPlan[];
  optional: ParameterPlan[];
  /** A DTO named `options` that is the only optional parameter but for cancellation tokens, or an entry's only one. */
  flattened?: ParameterPlan;
  options?: OptionsPlan;
  returns: TypeRef;
  /** The result has the receiver's type. It arrives as `null` when it is the receiver itself. */
  isFluent: boolean;
  isEntry: boolean;
  isCheckpoint: boolean;
  /** Those of the library that declares it. */
  conventions: LanguageConventions;
}

export interface ParameterPlan {
  name: string;
  /** The abbreviated name, where conventions give one that differs. */
  shortName?: string;
  wireName: string;
  type: TypeRef;
  optional: boolean;
  /** Its description, with the default if there is one. */
  description?: string;
}

/** The receiver's argument is `context`, and the setter's value `value`. A setter's result is `null`. */
export interface PropertyPlan extends Named {
  kind: "property";
  id: string;
  aliases: AliasPlan[];
  target: { wireName: string; type: string };
  type: TypeRef;
  setter?: { id: string; name: string; aliases: AliasPlan[] };
  conventions: LanguageConventions;
}

export interface OptionsPlan {
  name: string;
  /** `<Type><Method>Options` for each method that shares it, where that is not its name. */
  aliases: string[];
  /** The first method that takes it. Its `optional` parameters are the fields. */
  method: MethodPlan;
  fields: FieldPlan[];
}

export interface DtoPlan extends Named {
  id: string;
  fields: FieldPlan[];
  conventions: LanguageConventions;
}

export interface FieldPlan extends Named {
  wireName: string;
  type: TypeRef;
  optional: boolean;
  readonly: boolean;
}

export interface EnumPlan extends Named {
  id: string;
  members: (Named & { wireName: string })[];
  /** Whether library code sees every member as a string. */
  isText: boolean;
}

export interface UnionPlan {
  name: string;
  /** `name` is in Pascal case and unique in the union; `tag` is the member's `$as` on the wire. */
  members: { name: string; tag: string; type: TypeRef }[];
}

export interface ConstantPlan extends Named {
  kind: "constant";
  type: TypeRef;
  /** As it would travel: enum members by wire name, DTO fields by wire name. */
  value: Json;
}

export interface ConstantGroupPlan {
  kind: "group";
  name: string;
  members: (ConstantPlan | ConstantGroupPlan)[];
}
