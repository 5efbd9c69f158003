// What the parts of planning share: the language, the scopes and the clashes found.

import type {
  Capability,
  Declaration,
  Docs,
  LanguageConventions,
  LibrarySchema,
  TypeRef,
} from "../../protocol/schema.js";
import { mapChildTypes } from "../../protocol/types.js";
import { ownConventions } from "../conventions.js";
import { problems, type Diagnostic } from "../diagnostics.js";
import { escaped, NameScope, styled, type Claimant, type NameStyle, type OnClash } from "../names.js";
import type { AliasPlan, LanguageProfile, Named } from "./model.js";

export class Planner {
  readonly diagnostics: Diagnostic[] = [];
  readonly topLevel: NameScope;
  /** Nobody will mend the names of a library that was not written for us, so its clashes are settled by rule. */
  readonly settlesClashes: boolean;
  readonly #conventions = new Map<string, LanguageConventions>();

  readonly #onClash: OnClash = (name, earlier, later) => {
    const problem = problems.nameClash(name, earlier.label, later.label, this.profile.displayName);
    this.diagnostics.push({
      ...problem,
      location: later.location,
      seeAlso: earlier.location,
      capability: later.capability,
    });
  };

  /** @param schemas In dependency order. */
  constructor(
    readonly schemas: readonly LibrarySchema[],
    readonly profile: LanguageProfile,
  ) {
    this.topLevel = this.newTypeScope();
    this.settlesClashes = schemas.some((schema) => schema.exportsAll);
    for (const schema of schemas) {
      const inherited = schema.dependencies.map((dependency) => this.#conventions.get(dependency));
      const own = ownConventions(schema, profile.language);
      this.#conventions.set(schema.name, Object.assign({}, ...inherited, own) as LanguageConventions);
    }
  }

  conventionsOf(schema: LibrarySchema): LanguageConventions {
    return this.#conventions.get(schema.name) ?? {};
  }

  /** The scope of the top level, or of a namespace. */
  newTypeScope(): NameScope {
    return new NameScope(this.#onClash, this.profile.topLevelKey);
  }

  /** The scope for all functions, or for all constants that are in no group, beside the types of `scope`. */
  newOuterScope(scope: NameScope): NameScope {
    return this.profile.hasStaticMembers ? this.newScope() : scope;
  }

  newScope(): NameScope {
    return new NameScope(this.#onClash);
  }

  named(declaration: Declaration, style: NameStyle): Named {
    const exact = declaration.names?.[this.profile.language];
    const name = exact === undefined ? styled(style, declaration.name) : escaped(style, exact);
    return { name, docs: cleanDocs(declaration.docs) };
  }

  aliasesOf(declaration: Declaration, style: NameStyle): AliasPlan[] {
    return (declaration.aliases ?? []).flatMap(({ name, language }): AliasPlan[] => {
      if (language === undefined) return [{ name: styled(style, name), isDeprecated: true }];
      return language === this.profile.language ? [{ name: escaped(style, name), isDeprecated: false }] : [];
    });
  }
}

export function claimAll(scope: NameScope, names: readonly { name: string }[], claimant: Claimant): void {
  for (const { name } of names) scope.claim(name, claimant);
}

export function claimantOf(declaration: Declaration | Capability, owner?: string): Claimant {
  const { name, location } = declaration;
  const capability = "member" in declaration ? declaration.id : undefined;
  return { label: owner === undefined ? `'${name}'` : `'${owner}.${name}'`, location, capability };
}

/** Compilers refuse control characters, direction overrides and half characters even in comments. */
export function cleanText(text: string): string {
  return text.replace(/\t/g, "    ").replace(/(?!\n)[\p{Cc}\p{Cs}\p{Bidi_Control}\uFEFF\u2028\u2029]/gu, "");
}

export function cleanDocs(docs: Docs | undefined): Docs {
  const entries = Object.entries(docs ?? {}) as [keyof Docs, string][];
  return Object.fromEntries(entries.map(([part, text]) => [part, cleanText(text)]));
}

/** Applies `plainKinds`. Dates and URLs in a union stay as they are, since their marks tell them from strings. */
export function asShown(type: TypeRef, conventions: LanguageConventions): TypeRef {
  const { plainKinds } = conventions;
  return plainKinds ? lower(type, plainKinds) : type;
}

function lower(type: TypeRef, kinds: readonly string[]): TypeRef {
  if (kinds.includes(type.kind)) return { kind: type.kind === "int" ? "number" : "string" };
  // A dictionary's key keeps its type, since the server takes no fraction for one.
  if (type.kind === "dict") return { ...type, value: lower(type.value, kinds) };
  const inside = type.kind === "union" ? kinds.filter((kind) => kind === "int") : kinds;
  return mapChildTypes(type, (child) => lower(child, inside));
}
