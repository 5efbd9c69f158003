// Where a type stands: what it is named after if it has no name, and where its faults are reported.

import type { ts } from "ts-morph";
import type { Diagnostic, Problem } from "../diagnostics.js";
import { upperFirst } from "../names.js";
import { locationOf } from "./tags.js";

export interface Place {
  /** The name for a type that is written here, such as `CartAddOptions`. */
  name: string;
  namespace?: string[];
  /** How a message refers to it, such as `Parameter 'options' of Cart.add`. */
  subject: string;
  node: ts.Node;
  /** Values only go to clients here, so a function that is not asynchronous can cross. */
  isOutgoing?: boolean;
  /** The type is one of several in a union, and cannot have the place's name to itself. */
  isShared?: boolean;
  /** Collects the parts that are left out, to be reported if the rest crosses. */
  omitted: Diagnostic[];
}

/** Thrown from deep inside a type, and reported by the member that uses the type. */
export class Unsupported extends Error {
  constructor(readonly problem: Problem) {
    super(problem.message);
  }
}

/** Spelt out, as spreading a place for each parameter shows in the time of a large scan. */
export function within(place: Place, word: string, subject = place.subject, node = place.node): Place {
  const { namespace, isOutgoing, omitted } = place;
  return { name: place.name + upperFirst(word), namespace, subject, node, isOutgoing, omitted };
}

export function faultAt({ subject, node }: Pick<Place, "subject" | "node">, problem: Problem): Diagnostic {
  return { ...problem, message: `${subject}: ${problem.message}`, location: locationOf(node) };
}

/** Runs one step. If that meets something unsupported, adds it to `faults` and lets the scan carry on. */
export function attempt<T>(place: Place, faults: Diagnostic[], step: () => T): T | undefined {
  try {
    return step();
  } catch (error) {
    if (!(error instanceof Unsupported)) throw error;
    faults.push(faultAt(place, error.problem));
    return undefined;
  }
}
