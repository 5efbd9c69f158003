// The catalogue of mistakes that a library's author can make. Each has a code, a message and a remedy.

import { relative } from "node:path";
import type { SourceLocation } from "../protocol/schema.js";

export interface Diagnostic {
  code: string;
  message: string;
  remedy: string;
  location?: SourceLocation;
  /** The other declaration, where two are at odds. */
  seeAlso?: SourceLocation;
  /** The id of a capability without which a clash of names would be gone. */
  capability?: string;
}

/** Something that the SDK does without: a whole member, or one overload, optional field or member of a union. */
export interface Omission extends Diagnostic {
  extent: "member" | "part";
}

/** How much of a library crosses. Members are its functions, constants, constructors, methods and properties. */
export interface Coverage {
  crossing: number;
  omissions: Omission[];
}

/** A diagnostic that has not been given its place yet. */
export type Problem = Omit<Diagnostic, "location" | "seeAlso">;

function problem(code: string, message: string, remedy: string): Problem {
  return { code, message, remedy };
}

export const problems = {
  syntax: (text: string) => problem("syntax-error", text, "Correct the source."),

  notUtf8: () => problem("not-utf8", "The file is not UTF-8 from here on.", "Save it as UTF-8."),

  noExports: () =>
    problem(
      "no-exports",
      "The library exports nothing to clients.",
      "Tag an exported declaration with /** @ats */, or add --all to export them all.",
    ),

  nothingCrosses: () =>
    problem("no-exports", "The library exports nothing that can cross to clients.", "Check that this is its entry."),

  misplacedTag: (tag: string, why: string) => problem("misplaced-tag", `@${tag} has no effect here.`, why),

  badTag: (tag: string, usage: string) => problem("bad-tag", `@${tag} cannot be understood.`, `Write ${usage}.`),

  notExported: (name: string) =>
    problem(
      "not-exported",
      `'${name}' is tagged @ats, but the library's entry does not export it.`,
      "Export it from the entry file, or remove the tag.",
    ),

  duplicateId: (id: string) =>
    problem("duplicate-id", `The id '${id}' is exported twice.`, "Give one of them another id with @atsId."),

  secondExpression: (name: string) =>
    problem("second-expression", `'${name}' is a second expression type.`, "Tag only one class @atsExpression."),

  nameClash: (name: string, first: string, second: string, language: string) =>
    problem(
      "name-clash",
      `${first} and ${second} would both be named '${name}' in ${language}.`,
      "Rename one of them, or give it another name in SDKs with @atsName.",
    ),

  unsupportedType: (type: string, remedy: string) =>
    problem("unsupported-type", `the type '${type}' cannot cross to clients.`, remedy),

  unresolvedType: (type: string) =>
    problem(
      "unresolved-type",
      `the type '${type}' is not known.`,
      "Annotate it with a type that is declared or imported, and install the package that it comes from.",
    ),

  untaggedType: (type: string) =>
    problem(
      "untagged-type",
      `'${type}' can only cross by reference, but is not a handle type.`,
      "Tag it with /** @ats */, or use a tagged type that it extends.",
    ),

  internalType: (type: string) =>
    problem("internal-type", `the type '${type}' is marked @internal.`, "Remove the mark, or mark what uses it too."),

  classAsValue: (type: string) =>
    problem(
      "unsupported-type",
      `the type '${type}' is a class itself, which cannot cross.`,
      "Use a function that makes an instance.",
    ),

  errorMethod: (method: string) =>
    problem(
      "error-method",
      `${method}: an error is copied, without its methods.`,
      "Offer a field or a function instead.",
    ),

  afterOmitted: (parameter: string) =>
    problem("after-omitted", `it comes after '${parameter}', which is left out.`, "Take an object of options instead."),

  ambiguousOverload: () =>
    problem(
      "ambiguous-union",
      "one overload cannot be told from an earlier one.",
      "Export it under a name of its own.",
    ),

  ambiguousUnion: (type: string) =>
    problem(
      "ambiguous-union",
      `the members of '${type}' cannot be told apart.`,
      "Keep one kind of number, one function, and one of a copied and a live collection.",
    ),

  syncCallback: (type: string) =>
    problem(
      "sync-callback",
      `the callback '${type}' does not return a promise.`,
      "A callback runs in the client's process: make it return Promise<T>, and await it.",
    ),

  unsupportedSignature: (what: string, remedy: string) =>
    problem("unsupported-signature", `${what} cannot be exported.`, remedy),

  changedOverride: (member: string, ancestor: string) =>
    problem(
      "changed-override",
      `'${member}' is already exported by ${ancestor}.`,
      "Remove the tag, as calls reach the override anyway, or export it under another name with @atsName.",
    ),

  duplicateEnumValue: (first: string, second: string) =>
    problem(
      "duplicate-enum-value",
      `The enum members '${first}' and '${second}' have the same value.`,
      "Remove one, or leave it out with @atsIgnore.",
    ),

  reservedField: (name: string) =>
    problem("reserved-field", `The protocol reserves the field name '${name}'.`, "Rename the field."),

  notConstant: (name: string) =>
    problem(
      "not-constant",
      `The value of '${name}' cannot be known without running the library.`,
      "Write it with literals.",
    ),
};

export function formatLocation({ file, line, column }: SourceLocation): string {
  return `${relative(process.cwd(), file)}:${line}:${column}`;
}

/** One line, without the remedy: the library is often somebody else's. */
export function formatWarning({ code, message, location }: Diagnostic): string {
  return `${location ? `${formatLocation(location)}: ` : ""}warning ${code}: ${message}`;
}

export function formatDiagnostic({ code, message, remedy, location, seeAlso }: Diagnostic): string {
  const place = location ? `${formatLocation(location)}: ` : "";
  const other = seeAlso ? `\n  The other is at ${formatLocation(seeAlso)}.` : "";
  return `${place}error ${code}: ${message}${other}\n  ${remedy}`;
}

/** In source order, and each only once: a type's fault is found again by every library that reaches it. */
export function sortDiagnostics(diagnostics: readonly Diagnostic[]): Diagnostic[] {
  const unique = new Map(diagnostics.map((diagnostic) => [formatDiagnostic(diagnostic), diagnostic]));
  return [...unique.values()].toSorted(
    (a, b) =>
      (a.location?.file ?? "").localeCompare(b.location?.file ?? "") ||
      (a.location?.line ?? 0) - (b.location?.line ?? 0),
  );
}
