import { camelCase, constantCase, pascalCase, words, type NameStyle } from "../../codegen/names.js";
import type { LanguageProfile } from "../../codegen/plan/model.js";

const KEYWORDS = words(`
  abstract assert boolean break byte case catch char class const continue default do double else enum extends false
  final finally float for goto if implements import instanceof int interface long native new null package private
  protected public return short static strictfp super switch synchronized this throw throws transient true try void
  volatile while`);

const OBJECT_METHODS = words("clone equals finalize getClass hashCode notify notifyAll toString wait");

/**
 * What the SDK's package names without an import, and the runtime's classes. A type of the library's would shadow
 * them. Other classes of the JDK are spelt in full where the library has their name.
 */
const TYPES = words(`
  Boolean Class Deprecated Double FunctionalInterface IndexOutOfBoundsException InterruptedException Iterable Long
  Number Object Override Runnable RuntimeException String SuppressWarnings Thread
  CancellationToken CapabilityError CODEC AtsCall AtsClient AtsCodec AtsConstant AtsData AtsDataCodec AtsEnum
  AtsExpression AtsHandle AtsReference AtsSdk`);

/** Windows cannot have a file of such a name. */
const DEVICE = /^(con|prn|aux|nul|com\d|lpt\d)$/i;
const LOWER_CASE_TYPES = new Set(TYPES.map((name) => name.toLowerCase()));

const type: NameStyle = {
  casing: pascalCase,
  reserved: { has: (name) => LOWER_CASE_TYPES.has(name.toLowerCase()) || DEVICE.test(name) },
};

const method: NameStyle = { casing: camelCase, reserved: new Set([...KEYWORDS, ...OBJECT_METHODS, "yield"]) };

const EXCEPTION_GETTERS = words(
  "Capability Cause Class Code Details Errors Fields LocalizedMessage Message Name StackTrace Suppressed",
);

function packageCase(name: string): string {
  return pascalCase(name).toLowerCase();
}

export const profile: LanguageProfile = {
  language: "java",
  displayName: "Java",
  styles: {
    module: { casing: packageCase, reserved: new Set([...KEYWORDS, "java"]) },
    type,
    // The runtime is in the package `internal`.
    namespace: { casing: packageCase, reserved: new Set([...KEYWORDS, "internal"]) },
    function: method,
    method,
    property: method,
    setter: method,
    // A variable named `java` would hide the package from a name that is spelt in full.
    parameter: { casing: camelCase, reserved: new Set([...KEYWORDS, "java"]) },
    // A field's name only ever follows `get` or `set`, so no word is reserved.
    field: { casing: pascalCase, reserved: new Set(["Class"]) },
    errorField: { casing: pascalCase, reserved: new Set(EXCEPTION_GETTERS), escape: (name) => `${name}Field` },
    enumMember: { casing: constantCase },
    constant: {
      casing: (name) => (/^[A-Z]\w*$/.test(name) ? name : constantCase(name)),
      reserved: new Set(TYPES.filter((name) => name.startsWith("Ats"))),
    },
    constantGroup: type,
  },
  chainsSetters: () => true,
  needsOptionsType: ({ optional }) => optional.length > 1,
  roleNames: { dispose: "close", iterator: "iterator", call: "call" },
  iteratorCompanions: ["forEach", "spliterator"],
  separatesNamespaces: true,
  hasOverloads: true,
  namesUnions: true,
  namesTuples: true,
  hasStaticMembers: true,
  // Types are files, whose names may not differ in case alone.
  topLevelKey: (name) => name.toLowerCase(),
};
