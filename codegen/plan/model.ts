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
  /** Whether a setter returns its receiver. By default it returns nothing. */
  chainsSetters?(conventions: LanguageConventions): boolean;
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
  /** The conventions of the library that names the SDK. */
  conventions: LanguageConventions;
  /** Each type comes after all that it extends or implements. */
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
  /** The type's own members, and any that two unrelated parents both have, which it has to declare again. */
  members: MemberPlan[];
  /** The type's own and inherited members, each name once. */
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
  /** The type of `flattened`, or the DTO among its members if an entry takes a union. */
  flattenedDto?: TypeOf<"dto">;
  options?: OptionsPlan;
  /** The name for a parameter that holds the options. No required parameter has it. */
  optionsName: string;
  /** The first parameter that is a cancellation token. A setter's value is never that. */
  token?: ParameterPlan;
  /** Set on a setter: the name of its property. */
  sets?: string;
  returns: TypeRef;
  /** The method has a receiver, and its result has the same type. The receiver itself arrives as `null`. */
  isFluent: boolean;
  isEntry: boolean;
  isCheckpoint: boolean;
  /** The conventions of the library that declares the method. */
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

export interface PropertyPlan extends Named {
  kind: "property";
  id: string;
  aliases: AliasPlan[];
  target: { wireName: string; type: string };
  type: TypeRef;
  /** The calls that read and write it. A language without properties declares these as methods. */
  getter: MethodPlan;
  setter?: MethodPlan;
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
  /** In its wire form: enum members and DTO fields have their wire names. */
  value: Json;
}

export interface ConstantGroupPlan {
  kind: "group";
  name: string;
  members: (ConstantPlan | ConstantGroupPlan)[];
}
