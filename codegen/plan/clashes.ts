// Gives declarations their names in a scope, and settles the clashes that no author will mend.
//
// The outcome depends on the declared names alone, and not on their order, so it holds from release to release.

import type { Declaration } from "../../protocol/schema.js";
import { styled, type Claimant, type NameScope, type NameStyle } from "../names.js";
import { claimantOf, type Planner } from "./planner.js";

export interface Naming<Item> {
  style: (item: Item) => NameStyle;
  /** By default, the declared name in the item's style. */
  wanted?: (item: Item) => string;
  /** The word that follows the name of one that gives way, as in `ParseFunc`. Without one, the name is escaped. */
  suffix?: (item: Item) => string;
  claimant?: (item: Item) => Claimant;
  /** Clashes are settled in a tagged library too. */
  alwaysSettles?: boolean;
}

/** Claims a name for each item. What is in the scope already keeps its name. */
export function claimNames<Item extends Declaration>(
  planner: Planner,
  scope: NameScope,
  items: readonly Item[],
  naming: Naming<Item>,
): (item: Item) => string {
  const { style, suffix, claimant = claimantOf } = naming;
  const { wanted = (item: Item) => planner.named(item, style(item)).name } = naming;
  const settles = planner.settlesClashes || naming.alwaysSettles;
  const wishes = items.map((item) => ({ item, name: wanted(item) }));
  const names = new Map<Item, string>();
  const take = (item: Item, name: string) => {
    scope.claim(name, claimant(item));
    names.set(item, name);
  };

  const losers: typeof wishes = [];
  for (const wish of settles ? wishes.toSorted(byPrecedence) : wishes) {
    if (settles && scope.has(wish.name)) losers.push(wish);
    else take(wish.item, wish.name);
  }
  for (const { item, name } of losers) {
    take(item, scope.free(suffix ? styled(style(item), `${name} ${suffix(item)}`) : name, style(item)));
  }
  return (item) => names.get(item) ?? wanted(item);
}

interface Wish {
  item: Declaration;
  name: string;
}

/** First a name that the language spells as declared, then one of letters and digits alone, then by code point. */
function byPrecedence(a: Wish, b: Wish): number {
  const rank = ({ item, name }: Wish) => (item.name === name ? 0 : /^[A-Za-z\d]+$/.test(item.name) ? 1 : 2);
  return rank(a) - rank(b) || Number(a.item.name > b.item.name) - Number(a.item.name < b.item.name);
}
