import leven from "leven";

/**
 * A sentence, with a space before it, that offers the known name nearest to a mistyped one. Empty if none is near.
 * @param spellingOf How people type a name, if not as it is.
 */
export function didYouMean(typed: string, known: Iterable<string>, spellingOf = (name: string) => name): string {
  let best: string | undefined;
  let limit = Math.min(3, Math.ceil(spellingOf(typed).length / 4));
  for (const name of known) {
    const distance = slipsBetween(spellingOf(typed).toLowerCase(), spellingOf(name).toLowerCase());
    if (distance > limit) continue;
    best = name;
    limit = distance - 1;
  }
  return best === undefined ? "" : ` Did you mean '${best}'?`;
}

/** Two letters that have changed places are one slip, though two edits. */
function slipsBetween(a: string, b: string): number {
  const edits = leven(a, b);
  const lettersOf = (text: string) => text.split("").toSorted().join("");
  return edits === 2 && lettersOf(a) === lettersOf(b) ? 1 : edits;
}
