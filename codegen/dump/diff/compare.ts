// Lists the changes between two versions of an API. One is breaking if it can break a caller in any language.

import { dumpCi, sortedBy } from "../ci.js";
import { readCi } from "./read-ci.js";
import type { Dump } from "./read-dump.js";
import { displacedNames, fieldEffects, hierarchyEffects, parameterEffects } from "./side-effects.js";
import { surfaceOf, type Item, type Slot, type Surface } from "./surface.js";

export interface Change {
  /** The id of what changed. */
  subject: string;
  isBreaking: boolean;
  description: string;
}

type Finding = Omit<Change, "subject">;

const breaking = (description: string): Finding => ({ isBreaking: true, description });
const compatible = (description: string): Finding => ({ isBreaking: false, description });

/** If one side is only an outline, the other is reduced to one too. */
export function compareDumps(before: Dump, after: Dump): Change[] {
  const [old, next] =
    "schemas" in before && "schemas" in after
      ? [surfaceOf(before.schemas), surfaceOf(after.schemas)]
      : [outlineOf(before), outlineOf(after)];
  const keys = sortedBy([...new Set([...old.keys(), ...next.keys()])], (key) => key);
  const displacedBy = displacedNames(old);
  return keys.flatMap((key) => {
    const item = next.get(key);
    const findings = [...compareItems(old.get(key), item), ...(item ? displacedBy(item).map(breaking) : [])];
    return findings.map((finding) => ({ subject: key.replace(/\(\)$|\/$/, ""), ...finding }));
  });
}

function outlineOf(dump: Dump): Surface {
  if ("outline" in dump) return dump.outline;
  return readCi(dumpCi({ schemas: dump.schemas, all: dump.schemas, diagnostics: [] }), "the library's dump");
}

function compareItems(old: Item | undefined, next: Item | undefined): Finding[] {
  if (!old) return [compatible(`new ${next?.kind}`)];
  if (!next) return [breaking(`the ${old.kind} was removed`)];
  if (old.kind !== next.kind) return [breaking(`was ${article(old.kind)}, is now ${article(next.kind)}`)];
  return [
    ...compareNames(old.names, next.names),
    ...changed("the receiver", old.receiver, next.receiver).map(breaking),
    ...changed(old.kind === "constant" ? "the type" : "the result", old.type, next.type).map(breaking),
    ...changed("the value", old.value, next.value).map(compatible),
    ...(old.conventions === next.conventions
      ? []
      : [breaking("its conventions changed, and with them SDKs' spellings")]),
    ...(old.isExpression && !next.isExpression ? [breaking("clients can no longer write one as an expression")] : []),
    ...compareSets("parent type", old.ancestors, next.ancestors),
    ...hierarchyEffects(old, next).map(breaking),
    ...compareSets("member", old.members, next.members),
    ...compareSlots("field", old.fields, next.fields),
    ...fieldEffects(old.fields, next.fields).map(breaking),
    ...compareParameters(old.parameters, next.parameters),
    ...compareOverloads(old.overloads, next.overloads),
    ...(next.isDeprecated && !old.isDeprecated ? [compatible("is now deprecated")] : []),
  ];
}

function article(kind: string): string {
  return `${/^[aeiou]/.test(kind) ? "an" : "a"} ${kind}`;
}

function changed(what: string, old: string | undefined, next: string | undefined): string[] {
  return old === next ? [] : [`${what} changed from ${old} to ${next}`];
}

function missingFrom(others: string[], items: string[]): string[] {
  return items.filter((item) => !others.includes(item));
}

function compareSets(what: string, old: string[] = [], next: string[] = []): Finding[] {
  return [
    ...missingFrom(next, old).map((item) => breaking(`the ${what} ${item} was removed`)),
    ...missingFrom(old, next).map((item) => compatible(`new ${what} ${item}`)),
  ];
}

/** Java has only the overloads, so the first of them takes away the signature that covers them all. */
function compareOverloads(old: string[] | undefined, next: string[] | undefined): Finding[] {
  return !old && next ? [breaking("it now has overloads")] : compareSets("overload", old, next);
}

/** Each name ends in its language, which is dropped so that a name is reported once. */
function compareNames(old: string[] = [], next: string[] = []): Finding[] {
  const bare = (names: string[]) => [...new Set(names.map((name) => name.slice(0, name.lastIndexOf(" "))))];
  return [
    ...bare(missingFrom(next, old)).map((name) => breaking(`the name '${name}' is gone; keep it with @atsAlias`)),
    ...bare(missingFrom(old, next)).map((name) => compatible(`new name '${name}'`)),
  ];
}

function compareSlots(what: string, old: Slot[] = [], next: Slot[] = []): Finding[] {
  const added = next.filter(({ name }) => !old.some((slot) => slot.name === name));
  return [
    ...old.flatMap((slot) =>
      compareSlot(
        `the ${what} '${slot.name}'`,
        slot,
        next.find(({ name }) => name === slot.name),
      ),
    ),
    ...added.map(({ name, optional }) =>
      optional ? compatible(`new optional ${what} '${name}'`) : breaking(`new required ${what} '${name}'`),
    ),
  ];
}

/** Becoming optional breaks too: a parameter moves into the options, and a field becomes a pointer or an `Option`. */
function compareSlot(what: string, old: Slot, next: Slot | undefined): Finding[] {
  if (!next) return [breaking(`${what} was removed or renamed`)];
  return [
    ...changed(`the type of ${what}`, old.type, next.type),
    ...(old.optional === next.optional ? [] : [`${what} is now ${next.optional ? "optional" : "required"}`]),
    ...(next.readonly && !old.readonly ? [`${what} is now read-only`] : []),
    ...(missingFrom(next.names ?? [], old.names ?? []).length > 0 ? [`${what} has another name in an SDK`] : []),
  ].map(breaking);
}

function compareParameters(old: Slot[] = [], next: Slot[] = []): Finding[] {
  const findings = compareSlots("parameter", old, next);
  if (findings.some(({ isBreaking }) => isBreaking)) return findings;

  const required = (slots: Slot[]) =>
    slots
      .filter(({ optional }) => !optional)
      .map(({ name }) => name)
      .join(", ");
  const reordered = changed("the order of parameters", required(old), required(next)).map(breaking);
  return [...findings, ...(reordered.length > 0 ? reordered : parameterEffects(old, next).map(breaking))];
}
