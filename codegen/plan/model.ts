// The SDK plan: every decision that more than one language needs, already made, with every name already spelt.
// A renderer chooses only syntax and idiom.

import type { Json } from "../../protocol/json.js";
import type { Docs, Language, LanguageConventions, MethodRole, TypeOf, TypeRef } from "../../protocol/schema.js";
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

/** The roles that have no name of their own. SDKs do not tell their synchronous and asynchronous forms apart. */
export type RoleName = "dispose" | "iterator" | "call";

/** A language, as far as the plan has to know it. */
export interface LanguageProfile {
  language: Language;
  displayName: string;
  styles: Record<NameKind, NameStyle> & {
    /** Applied to `set <property>`. Left out where a setter has no name of its own. */
    setter?: NameStyle;
    /** By default that of `module`. */
    namespace?: NameStyle;
    /** A variable, or a constant that has to be fetched. By default that of `function`. */
    variable?: NameStyle;
    /** By default those of `method` and `property`. */
    staticMethod?: NameStyle;
    staticProperty?: NameStyle;
    /** A field of an error. By default that of `field`. */
    errorField?: NameStyle;
  };
  /** The exact names of the methods that have a role. An ordinary member of such a name gives way. */
  roleNames: Record<RoleName, string>;
  /** Further methods that a type inherits by being iterable. An ordinary member gives way to these too. */
  iteratorCompanions?: string[];
  /** The exact name of constructors, where they stand among a type's static members. */
  constructorName?: string;
  /** Static members are top-level functions such as `CartParse`, and so is all that a namespace holds. */
  isFlat?: boolean;
  /** Whether a static member may have the name of an instance member. */
  separatesStatics?: boolean;
  /** Whether a namespace may have the name of a function or a type beside it. */
  separatesNamespaces?: boolean;
  /** Whether a subtype may declare a member again with any signature. If not, that one is `<name>For<Type>`. */
  redeclaresMembers?: boolean;
  /** Whether the renderer prints each overload, and so needs the unions and tuples in them. */
  hasOverloads?: boolean;
  /** Whether each tuple gets a generated type. */
  namesTuples?: boolean;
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

/** What the top of an SDK, or a namespace, holds besides types. */
export interface Contents {
  functions: MethodPlan[];
  /** Variables, and constants that have to be fetched. */
  variables: PropertyPlan[];
  constants: (ConstantPlan | ConstantGroupPlan)[];
}

export interface SdkPlan extends Contents {
  /** The name of the module, package or crate. */
  name: string;
  /** The names of the libraries that it covers. */
  libraries: string[];
  /** What to pass to `polyhost serve` to serve them. */
  launch: string[];
  /** One of the libraries was scanned whole, and so no released program counts on how the SDK treats it. */
  exportsAll: boolean;
  /** The conventions of the library that names the SDK. */
  conventions: LanguageConventions;
  /** The lists of types cover all namespaces. Each type comes after all that it extends or implements. */
  handles: HandlePlan[];
  dtos: DtoPlan[];
  errors: ErrorPlan[];
  enums: EnumPlan[];
  unions: UnionPlan[];
  tuples: TuplePlan[];
  options: OptionsPlan[];
  /** At every depth, each after the one that holds it. */
  namespaces: NamespacePlan[];
  /** The classes that only a function's alias, such as `Shop.Open`, asks for. */
  aliasClasses: string[];
  /** The handle type that clients can make from a template. */
  expression?: HandlePlan;
  /** The top-level scope, from which a renderer derives the names that it makes up. */
  topLevel: NameScope;
  handle(id: string): HandlePlan;
  dto(id: string): DtoPlan;
  enum(id: string): EnumPlan;
  error(id: string): ErrorPlan;
  union(type: TypeOf<"union">): UnionPlan;
  tuple(type: TypeOf<"tuple">): TuplePlan;
}

export interface NamespacePlan extends Contents {
  name: string;
  /** As the library spells it. */
  declaredName: string;
  /** The names of the namespaces that hold it, outermost first, and then its own. */
  path: string[];
  /** Those directly inside it. */
  namespaces: NamespacePlan[];
  types: TypePlan[];
  /** Its scope, from which a renderer derives the names that it makes up. */
  scope: NameScope;
}

export interface Named {
  name: string;
  /** Free of control characters. */
  docs: Docs;
  /**
   * Its name in its namespace, where `name` is one that is unique in the whole SDK: `Point` for `GeometryPoint`.
   * Every type in a namespace has one. In a flat language, so has everything else there, static members included.
   */
  localName?: string;
}

/** A language can define the type under `name` and alias it in `namespace`, or define it there as `localName`. */
export interface TypePlan extends Named {
  id: string;
  namespace?: NamespacePlan;
}

export interface AliasPlan {
  name: string;
  isDeprecated: boolean;
}

export interface HandlePlan extends TypePlan {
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
  /** For each of `members` and `statics` that hides inherited ones with another signature: those. */
  hidden: Map<MemberPlan, MemberPlan[]>;
  /** Those of `allMembers` that have a role. The one for `toString` has its ordinary name. */
  roles: Partial<Record<RoleName | "text", MethodPlan>>;
  /** Its constructor. None is inherited. */
  construct?: MethodPlan;
  /** Its own static methods and properties. One that has an instance member's name is `<name>Static`. */
  statics: MemberPlan[];
}

export type MemberPlan = MethodPlan | PropertyPlan;

export interface MethodPlan extends Named {
  kind: "method";
  id: string;
  aliases: AliasPlan[];
  /** The wire name of the argument that holds the receiver, and the type that declares the method. */
  target?: { wireName: string; type: string };
  /** The id of the handle type whose constructor or static member it is. */
  staticOf?: string;
  role?: MethodRole;
  /** In declared order. */
  parameters: ParameterPlan[];
  required: ParameterPlan[];
  /** Without `rest`. A method that has `rest`, and an overload, take these by position and have no `options`. */
  optional: ParameterPlan[];
  /** The last parameter, an array whose elements are passed one by one. */
  rest?: ParameterPlan;
  /** None, or two and more, under the method's id and name. The method's own signature covers them all. */
  overloads: MethodPlan[];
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
  /**
   * In an overload: the method's parameter that carries it, and has its `wireName`. If that is the method's `rest`,
   * it holds this argument and all after it.
   */
  carrier?: ParameterPlan;
}

export interface PropertyPlan extends Named {
  kind: "property";
  id: string;
  aliases: AliasPlan[];
  /** A static property and a variable have none. */
  target?: { wireName: string; type: string };
  staticOf?: string;
  /** It never changes, so an SDK fetches it at its first use and keeps it. */
  isConstant: boolean;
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

export interface DtoPlan extends TypePlan {
  /** Those that it inherits too. */
  fields: FieldPlan[];
  /** The DTOs that it extends, less those that it has through another anyway. */
  bases: DtoPlan[];
  /** All that it extends, nearest first. */
  ancestors: DtoPlan[];
  conventions: LanguageConventions;
}

export interface ErrorPlan extends TypePlan {
  base?: ErrorPlan;
  /** Nearest first. */
  ancestors: ErrorPlan[];
  /** Those that it inherits too. */
  fields: FieldPlan[];
}

export interface TuplePlan {
  name: string;
  /** Named by their labels, or else `first`, `second` and so on. `wireName` is the index. */
  fields: FieldPlan[];
}

export interface FieldPlan extends Named {
  wireName: string;
  type: TypeRef;
  optional: boolean;
  readonly: boolean;
  /** A base has it too, under the same name. */
  isInherited?: boolean;
}

export interface EnumPlan extends TypePlan {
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
  localName?: string;
  members: (ConstantPlan | ConstantGroupPlan)[];
}
