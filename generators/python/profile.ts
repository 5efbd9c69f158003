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

/** What every exception of the SDK has. A library's field may hide the others, such as `code`. */
const ERROR_ATTRIBUTES = words("self args add_note with_traceback message name cause");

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
    staticProperty: { casing: (name) => (/^[A-Z][A-Z\d_]*$/.test(name) ? name : snakeCase(name)), reserved: KEYWORDS },
    errorField: { casing: snakeCase, reserved: new Set([...KEYWORDS, ...ERROR_ATTRIBUTES]) },
  },
  needsOptionsType: () => false,
  roleNames: { dispose: "_dispose", iterator: "__iter__", call: "__call__" },
  constructorName: "__init__",
  redeclaresMembers: true,
  hasOverloads: true,
  namesUnions: false,
};
