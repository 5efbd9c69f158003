// Counts the members that cross, and keeps the reason for each that does not.

import type { Coverage, Diagnostic, Omission } from "../diagnostics.js";

export class Tally {
  /** By the id of the type that the members belong to, since a type that nothing reaches does not count. */
  readonly #byOwner = new Map<string | undefined, Coverage>();

  addMember(owner: string | undefined, faults: Diagnostic[], omitted: Diagnostic[]): void {
    // A member counts as waiting for synchronous callbacks only if nothing else is in its way.
    const fault = faults.find(({ code }) => code !== "sync-callback") ?? faults[0];
    if (fault) this.#of(owner).omissions.push({ ...fault, extent: "member" });
    else {
      this.#of(owner).crossing++;
      this.addParts(owner, omitted);
    }
  }

  addParts(owner: string | undefined, omitted: Diagnostic[]): void {
    for (const part of omitted) this.#of(owner).omissions.push({ ...part, extent: "part" });
  }

  total(isReached: (id: string) => boolean): Coverage {
    const counted = [...this.#byOwner].filter(([id]) => id === undefined || isReached(id)).map(([, one]) => one);
    const omissions = new Map<string, Omission>();
    for (const one of counted.flatMap((coverage) => coverage.omissions)) {
      omissions.set(JSON.stringify([one.message, one.location]), one);
    }
    return { crossing: counted.reduce((sum, { crossing }) => sum + crossing, 0), omissions: [...omissions.values()] };
  }

  #of(owner: string | undefined): Coverage {
    let coverage = this.#byOwner.get(owner);
    if (!coverage) this.#byOwner.set(owner, (coverage = { crossing: 0, omissions: [] }));
    return coverage;
  }
}
