import { camelCase, pascalCase, words, type NameStyle } from "../../codegen/names.js";
import type { LanguageProfile } from "../../codegen/plan/model.js";

const KEYWORDS = words(`
  arguments await break case catch class const continue debugger default delete do else enum eval export extends false
  finally for function if implements import in instanceof interface let new null package private protected public
  return static super switch this throw true try typeof undefined var void while with yield`);

/** What the generated module names besides the library's own types: TypeScript's, and the runtime's. */
const TOP_LEVEL = new Set([
  ...KEYWORDS,
  ...words(`
    any as bigint boolean infer intrinsic keyof never number object readonly string symbol type unique unknown
    AbortSignal Date Object Promise ReadonlyMap Readonly Record Self TemplateStringsArray URL exports module require
    Awaitable CancellationToken CapabilityError Chainable Client CollectionProperty EntryOptions Handle LiveDict
    LiveList Property ReadonlyProperty UsageError client connect disconnect refExpr`),
]);

/** A member named `then` would make a handle look like a promise. */
const MEMBERS = new Set(["then", "catch", "finally", "toJSON", "constructor", "__proto__"]);

/** What a library's error classes inherit. */
const ERROR_MEMBERS = new Set(words("capability code constructor error thrown toString __proto__"));

export function isIdentifier(name: string): boolean {
  return /^[\p{ID_Start}$_][\p{ID_Continue}$]*$/u.test(name);
}

/** The library is TypeScript too, so a name stays as it was written wherever it can. */
function asWritten(fallback: (name: string) => string, reserved: ReadonlySet<string>): NameStyle {
  return { casing: (name) => (isIdentifier(name) ? name : fallback(name)), reserved };
}

export const profile: LanguageProfile = {
  language: "typescript",
  displayName: "TypeScript",
  styles: {
    module: { casing: (name) => camelCase(name).replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`) },
    type: asWritten(pascalCase, TOP_LEVEL),
    function: asWritten(camelCase, TOP_LEVEL),
    method: asWritten(camelCase, MEMBERS),
    property: asWritten(camelCase, MEMBERS),
    parameter: asWritten(camelCase, new Set([...KEYWORDS, "client"])),
    // Fields are printed by their wire names, in quotes where need be.
    field: { casing: (name) => name },
    errorField: asWritten(camelCase, ERROR_MEMBERS),
    enumMember: { casing: (name) => (/^[A-Z]/.test(name) && isIdentifier(name) ? name : pascalCase(name)) },
    constant: asWritten(camelCase, new Set([...TOP_LEVEL, "__proto__"])),
    constantGroup: asWritten(camelCase, new Set([...TOP_LEVEL, "__proto__"])),
    namespace: asWritten(camelCase, TOP_LEVEL),
  },
  needsOptionsType: (method) => !method.flattened && method.overloads.length === 0,
  roleNames: { dispose: "[Symbol.asyncDispose]", iterator: "[Symbol.asyncIterator]", call: "call" },
  separatesStatics: true,
  hasOverloads: true,
  namesUnions: false,
};
