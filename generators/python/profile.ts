import { constantCase, pascalCase, snakeCase, words, type NameStyle } from "../../codegen/names.js";
import type { LanguageProfile } from "../../codegen/plan/model.js";
import { KEYWORDS, STANDARD_MODULES } from "./reserved.js";

/** The runtime's classes that every SDK exports, each with its module. */
export const RUNTIME_EXPORTS: ReadonlyMap<string, string> = new Map([
  ["CancellationToken", "tokens"],
  ["CapabilityError", "errors"],
  ["Handle", "handle"],
  ["LiveDict", "live"],
  ["LiveList", "live"],
  ["OperationCancelled", "errors"],
  ["TypeMismatchError", "errors"],
]);

/** Whatever else generated code imports gets a private name where a library's would hide it. */
export const TOP_LEVEL: ReadonlySet<string> = new Set([
  ...KEYWORDS,
  ...RUNTIME_EXPORTS.keys(),
  ...words("TYPE_CHECKING annotations connect disconnect conditional_expr string_expr"),
]);

export const MEMBER: NameStyle = { casing: snakeCase, reserved: KEYWORDS };

/** `MAX_SIZE` and `RedisModules` stay as they were written. */
function constantStyle(otherwise: (name: string) => string): NameStyle {
  return { casing: (name) => (/^[A-Z]\w*$/.test(name) ? name : otherwise(name)), reserved: TOP_LEVEL };
}

export const profile: LanguageProfile = {
  language: "python",
  displayName: "Python",
  styles: {
    module: {
      casing: snakeCase,
      reserved: new Set([...KEYWORDS, ...STANDARD_MODULES, "typing_extensions"]),
      escape: (name) => `${name}_sdk`,
    },
    type: { casing: pascalCase, reserved: TOP_LEVEL },
    function: { casing: snakeCase, reserved: TOP_LEVEL },
    method: MEMBER,
    property: MEMBER,
    parameter: { casing: snakeCase, reserved: new Set([...KEYWORDS, "self"]) },
    // A field is a key and an enum member a string, so neither has to be an identifier.
    field: { casing: (name) => (/^[ -~]*$/.test(name) ? snakeCase(name) : name) },
    enumMember: { casing: (name) => name },
    constant: constantStyle(constantCase),
    constantGroup: constantStyle(pascalCase),
    namespace: { casing: snakeCase, reserved: TOP_LEVEL },
    variable: constantStyle(snakeCase),
  },
  needsOptionsType: () => false,
  roleNames: { dispose: "_dispose", iterator: "__iter__", call: "__call__" },
  constructorName: "__init__",
  redeclaresMembers: true,
  hasOverloads: true,
  namesUnions: false,
};
