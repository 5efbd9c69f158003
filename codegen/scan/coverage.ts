// Counts the members that cross, and keeps the reason for each that does not.

import type { ts } from "ts-morph";
import type { Coverage, Diagnostic, Omission } from "../diagnostics.js";

interface Entry {
  /** The id of the type that it belongs to. A type that nothing reaches does not count. */
  owner: string | undefined;
  /** The declaration of a member that crosses. */
  crossing?: ts.Node;
  omissions: Omission[];
}

export class Tally {
  readonly #entries: Entry[] = [];

  addMember(node: ts.Node, owner: string | undefined, faults: Diagnostic[], omitted: Diagnostic[]): void {
    // A member counts as waiting for synchronous callbacks only if nothing else is in its way.
    const fault = faults.find(({ code }) => code !== "sync-callback") ?? faults[0];
    if (fault) this.#entries.push({ owner, omissions: [{ ...fault, extent: "member" }] });
    else this.#entries.push({ owner, crossing: node, omissions: omitted.map(asPart) });
  }

  addParts(owner: string | undefined, omitted: Diagnostic[]): void {
    if (omitted.length > 0) this.#entries.push({ owner, omissions: omitted.map(asPart) });
  }

  /** A declaration counts once, however many types and names it turns up under. */
  total(isReached: (id: string | undefined) => boolean): Coverage {
    const entries = this.#entries.filter(({ owner }) => isReached(owner));
    const omissions = new Map<string, Omission>();
    for (const one of entries.flatMap((entry) => entry.omissions)) {
      const key = JSON.stringify([one.extent, one.code, one.location]);
      if (!omissions.has(key)) omissions.set(key, one);
    }
    const crossing = new Set(entries.flatMap((entry) => entry.crossing ?? []));
    return { crossing: crossing.size, omissions: [...omissions.values()] };
  }
}

function asPart(diagnostic: Diagnostic): Omission {
  return { ...diagnostic, extent: "part" };
}
