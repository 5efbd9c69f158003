// What all the files of one SDK share: the names that it makes up, and its style.

import { pascalCase } from "../../codegen/names.js";
import type { DtoPlan, NamespacePlan, SdkPlan } from "../../codegen/plan/model.js";
import { profile } from "./profile.js";

/** The runtime's classes whose names depend on the SDK, and what follows the SDK's name in each if it has one. */
const RENAMED = { AnyUnion: "Union", LiveDict: "Dict", LiveList: "List", ItemStream: "Stream" } as const;
export type RenamedClass = keyof typeof RENAMED;

/** How a class of functions gives way to a type of the library's. */
const CLASS_STYLE = { reserved: profile.styles.type.reserved, escape: (name: string) => `${name}Sdk` };

export interface CallbackShape {
  arity: number;
  hasResult: boolean;
}

export class Sdk {
  /** The class that holds the functions and constants. */
  readonly mainClass: string;
  /** The class that holds each namespace's functions and constants. */
  readonly namespaceClasses: ReadonlyMap<NamespacePlan, string>;
  /** The modifier of what only generated code uses, which has to be public if that is in several packages. */
  readonly shared: "public " | "";
  readonly extendedDtos: ReadonlySet<DtoPlan>;
  readonly runtimeNames: Record<RenamedClass, string>;
  /** In Aspire's style, arrays are Java arrays and whatever is optional is boxed, a number as `Number`. */
  readonly isAspire: boolean;
  /** An SDK that its library names, such as `shop`, has `ShopList` and `ShopFunc1` rather than general names. */
  readonly brand: string | undefined;
  /** The shapes of callback that the files use, by the name of their codec. */
  readonly callbacks = new Map<string, CallbackShape>();
  readonly #callbackTypes = new Map<string, string>();

  /** @param runtimeWords The names in the runtime's source, which a renamed class must not take. */
  constructor(
    readonly plan: SdkPlan,
    private readonly runtimeWords: ReadonlySet<string>,
  ) {
    const { sdkName, aspireStyle = false } = plan.conventions;
    const first = plan.libraries.find((name) => profile.styles.module.casing(name) === plan.name);
    this.brand = sdkName === undefined ? undefined : pascalCase(sdkName);
    this.isAspire = aspireStyle;
    this.mainClass = mainClassOf(plan, pascalCase(first ?? plan.name));
    const rename = (name: RenamedClass) => this.#derive(this.brand ? this.brand + RENAMED[name] : name);
    this.runtimeNames = {
      AnyUnion: rename("AnyUnion"),
      LiveDict: rename("LiveDict"),
      LiveList: rename("LiveList"),
      ItemStream: rename("ItemStream"),
    };
    this.namespaceClasses = new Map(
      plan.namespaces.map((one) => [one, one.scope.derive(pascalCase(one.declaredName), CLASS_STYLE)]),
    );
    this.extendedDtos = new Set(plan.dtos.flatMap(({ bases }) => bases));
    this.shared = plan.namespaces.length > 0 ? "public " : "";
  }

  packageOf(namespace: NamespacePlan | undefined): string {
    return [this.plan.name, ...(namespace?.path ?? [])].join(".");
  }

  /** The name of a functional interface of the SDK's own. */
  callbackType(shape: CallbackShape): string {
    const key = callbackCodec(shape);
    const name = this.#callbackTypes.get(key) ?? this.#derive((this.brand ?? "") + pascalCase(key));
    this.#callbackTypes.set(key, name);
    return name;
  }

  #derive(name: string): string {
    const isTaken = (candidate: string) =>
      (this.runtimeWords.has(candidate) && !Object.hasOwn(RENAMED, candidate)) ||
      (profile.styles.type.reserved?.has(candidate) ?? false);
    return this.plan.topLevel.derive(name, { reserved: { has: isTaken } });
  }
}

export function callbackCodec({ arity, hasResult }: CallbackShape): string {
  return `${hasResult ? "func" : "action"}${arity}`;
}

/** The main class gives way to a library's type of the same name, but not to a class that only holds aliases. */
function mainClassOf(plan: SdkPlan, wanted: string): string {
  if (plan.aliasClasses.includes(wanted)) return wanted;
  return plan.topLevel.derive(wanted, CLASS_STYLE);
}
