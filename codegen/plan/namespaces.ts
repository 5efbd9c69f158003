// Plans namespaces, and the names of the types in and outside them.

import type { Declaration } from "../../protocol/schema.js";
import { pascalCase, styled, type NameScope, type NameStyle } from "../names.js";
import { claimNames } from "./clashes.js";
import type { Contents, NamespacePlan, TypePlan } from "./model.js";
import { cleanDocs, type Planner } from "./planner.js";

/** The top of the SDK, or a namespace. */
export interface Home extends Declaration {
  /** As declared. Empty at the top. */
  path: string[];
  contents: Contents;
  /** The same object as `contents`, but for the top. */
  plan?: NamespacePlan;
  scope: NameScope;
  children: Map<string, Home>;
}

type DeclaredType = Declaration & { id: string };

export class Homes {
  readonly top: Home;
  readonly #types = new Map<string, { home: Home; named: TypePlan }>();

  constructor(private readonly planner: Planner) {
    this.top = { name: "", path: [], contents: noContents(), scope: planner.topLevel, children: new Map() };
    this.#nameTypes();
  }

  /** The id, names and namespace of a handle type, DTO, error or enum. */
  named(id: string): TypePlan {
    return this.#type(id).named;
  }

  ofType(id: string): Home {
    return this.#type(id).home;
  }

  group<Item>(items: readonly Item[], declarationOf: (item: Item) => Declaration): Map<Home, Item[]> {
    const groups = new Map<Home, Item[]>([[this.top, []]]);
    for (const item of items) {
      const home = (declarationOf(item).namespace ?? []).reduce((outer, name) => this.#open(outer, name), this.top);
      const siblings = groups.get(home) ?? [];
      siblings.push(item);
      groups.set(home, siblings);
    }
    return groups;
  }

  /** A name at the top for what a namespace holds. It is made up, so it gives way to the library's own. */
  flatName({ path }: Home, localName: string, style: NameStyle): string {
    return this.planner.topLevel.derive(styled(style, [...path, localName].map(pascalCase).join("")), style);
  }

  /** Names the namespaces last, so that one gives way to a function of its name. Gives them all, outermost first. */
  finish(home = this.top): NamespacePlan[] {
    const { planner } = this;
    const { styles, separatesNamespaces } = planner.profile;
    const scope = separatesNamespaces ? planner.newScope() : home.scope;
    if (separatesNamespaces) for (const { name } of home.contents.constants) scope.derive(name);
    const children = [...home.children.values()];
    const style = () => styles.namespace ?? styles.module;
    const nameOf = claimNames(planner, scope, children, { style, suffix: () => "ns", alwaysSettles: true });
    return children.flatMap((child) => {
      if (!child.plan) return [];
      child.plan.name = nameOf(child);
      child.plan.path = [...(home.plan?.path ?? []), child.plan.name];
      home.plan?.namespaces.push(child.plan);
      return [child.plan, ...this.finish(child)];
    });
  }

  #type(id: string): { home: Home; named: TypePlan } {
    const type = this.#types.get(id);
    if (!type) throw new Error(`The SDK plan has no type ${id}.`);
    return type;
  }

  #open(outer: Home, name: string): Home {
    let home = outer.children.get(name);
    if (!home) {
      const scope = this.planner.newTypeScope();
      const plan: NamespacePlan = {
        name,
        declaredName: name,
        path: [],
        namespaces: [],
        types: [],
        scope,
        ...noContents(),
      };
      home = { name, path: [...outer.path, name], contents: plan, plan, scope, children: new Map() };
      outer.children.set(name, home);
    }
    return home;
  }

  #nameTypes(): void {
    const { planner } = this;
    const style = planner.profile.styles.type;
    const kinds = ["enums", "dtos", "errors", "handles"] as const;
    const declared = kinds.flatMap((kind) => planner.schemas.flatMap((schema): DeclaredType[] => schema[kind] ?? []));
    for (const [home, types] of this.group(distinctTypes(declared), (type) => type)) {
      const nameOf = claimNames(planner, home.scope, types, { style: () => style });
      for (const type of types) {
        const name = nameOf(type);
        const names = home.plan ? { name: this.flatName(home, name, style), localName: name } : { name };
        const named = { id: type.id, ...names, docs: cleanDocs(type.docs), namespace: home.plan };
        this.#types.set(type.id, { home, named });
      }
    }
  }
}

/** Several libraries may describe one type. The first counts. */
export function distinctTypes<Type extends { id: string }>(types: readonly Type[]): Type[] {
  const byId = new Map<string, Type>();
  for (const type of types) if (!byId.has(type.id)) byId.set(type.id, type);
  return [...byId.values()];
}

function noContents(): Contents {
  return { functions: [], variables: [], constants: [] };
}
