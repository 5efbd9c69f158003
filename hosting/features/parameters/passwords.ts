import { randomInt } from "node:crypto";
import { ArgumentError, type Int } from "../../../protocol/ats.js";

/**
 * What a generated value is made of. By default it has 22 characters of all four kinds.
 * @atsId Aspire.Hosting.ApplicationModel.GenerateParameterDefault
 */
export interface GenerateParameterDefault {
  minLength?: Int;
  lower?: boolean;
  upper?: boolean;
  numeric?: boolean;
  /** Whether it may have any of `-_.{}~()*+!`. */
  special?: boolean;
  minLower?: Int;
  minUpper?: Int;
  minNumeric?: Int;
  minSpecial?: Int;
}

export const DEFAULT_LENGTH = 22;
const LONGEST = 65_536;

/** Without the letters that look like digits, and the marks that mean something in a connection string. */
const KINDS = [
  { name: "lower", minimum: "minLower", characters: "abcdefghjkmnpqrstuvwxyz" },
  { name: "upper", minimum: "minUpper", characters: "ABCDEFGHJKMNPQRSTUVWXYZ" },
  { name: "numeric", minimum: "minNumeric", characters: "0123456789" },
  { name: "special", minimum: "minSpecial", characters: "-_.{}~()*+!" },
] as const;

export function checkRecipe(parameter: string, recipe: GenerateParameterDefault): void {
  const refuse = (message: string) => new ArgumentError(parameter, message);
  for (const count of ["minLength" as const, ...KINDS.map(({ minimum }) => minimum)]) {
    const value = recipe[count] ?? 0;
    if (value < 0 || value > LONGEST) throw refuse(`${count} must be from 0 to ${LONGEST}.`);
  }
  const unused = KINDS.filter(({ name }) => recipe[name] === false);
  if (unused.length === KINDS.length) throw refuse("One of lower, upper, numeric and special must be true.");
  const wanted = unused.find(({ minimum }) => recipe[minimum]);
  if (wanted) throw refuse(`${wanted.minimum} must be 0 when ${wanted.name} is false.`);
}

export function generate(recipe: GenerateParameterDefault): string {
  const kinds = KINDS.filter(({ name }) => recipe[name] !== false);
  const pick = (characters: string, count: number) =>
    Array.from({ length: count }, () => characters.charAt(randomInt(characters.length)));
  const required = kinds.flatMap(({ characters, minimum }) => pick(characters, recipe[minimum] ?? 0));
  const any = kinds.map(({ characters }) => characters).join("");
  // An empty password is of no use, so 0 counts as left out.
  const result = pick(any, Math.max(0, (recipe.minLength || DEFAULT_LENGTH) - required.length));
  for (const character of required) result.splice(randomInt(result.length + 1), 0, character);
  return result.join("");
}
