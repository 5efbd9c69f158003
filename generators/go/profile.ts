import { camelCase, pascalCase, upperFirst, words, type NameStyle } from "../../codegen/names.js";
import type { LanguageProfile } from "../../codegen/plan/model.js";
import { optionsFormOf } from "./shapes.js";

const KEYWORDS = new Set(
  words(`break case chan const continue default defer else fallthrough for func go goto if import
  interface map package range return select struct switch type var`),
);

/** What the runtime exports. Its other names, like Go's predeclared ones, start in lower case and so never clash. */
export const RUNTIME_NAMES = new Set(
  words(`BoolPtr CancellationToken CapabilityError Cast ConnectToServer Dict DictOf
  DisconnectFromServer FailCallback Float64Ptr FormatError IntPtr List ListOf NewCancellationToken ObjectHandle Ptr
  SameObject StringPtr TokenFromContext CodeArgumentOutOfRange CodeCallbackError CodeCancelled CodeCapabilityNotFound
  CodeConnectionFailed CodeHandleNotFound CodeInternalError CodeInvalidArgument CodeLimitExceeded CodeProtocolError
  CodeTypeMismatch`),
);

/** Every handle has `Err`. The others are the names for which `go vet` demands the standard library's signature. */
const METHOD_NAMES = new Set(
  words(`Err GobDecode GobEncode MarshalJSON MarshalXML ReadByte ReadRune UnmarshalJSON
  UnmarshalXML UnreadByte UnreadRune WriteByte`),
);

/** A name that a library pins for Go is raised too, since it would otherwise be private. */
function exported(reserved: ReadonlySet<string> = new Set()): NameStyle {
  const isPrivate = (name: string) => !/^\p{Lu}[\p{L}\p{Nd}_]*$/u.test(name);
  return {
    casing: pascalCase,
    reserved: { has: (name) => reserved.has(name) || isPrivate(name) },
    escape: (name) => (isPrivate(name) ? upperFirst(pascalCase(name)) : `${name}_`),
  };
}

const RESERVED_PACKAGES = new Set([...KEYWORDS, "main", "init", "internal", "vendor", "documentation"]);

const packageName: NameStyle = {
  casing: (name) => pascalCase(name).toLowerCase(),
  reserved: RESERVED_PACKAGES,
  escape: (name) => `${name}sdk`,
};

const topLevel = exported(RUNTIME_NAMES);
const member = exported(METHOD_NAMES);

export const profile: LanguageProfile = {
  language: "go",
  displayName: "Go",
  styles: {
    module: packageName,
    namespace: {
      ...packageName,
      // Go refuses an import path that Windows could not have as a folder.
      reserved: {
        has: (name) => RESERVED_PACKAGES.has(name) || /^(con|prn|aux|nul|(com|lpt)[1-9]|testdata)$/.test(name),
      },
    },
    type: topLevel,
    function: topLevel,
    constant: topLevel,
    constantGroup: topLevel,
    method: member,
    property: member,
    setter: member,
    field: exported(new Set(["ToMap"])),
    errorField: exported(new Set(words("As Cause Error Message Name Unwrap"))),
    enumMember: exported(),
    parameter: { casing: camelCase, reserved: KEYWORDS },
  },
  chainsSetters: ({ aspireStyle = false }) => aspireStyle,
  needsOptionsType: (method) => optionsFormOf(method).kind === "struct",
  roleNames: { dispose: "Close", iterator: "All", call: "Call" },
  isFlat: true,
  namesUnions: true,
  namesTuples: true,
  prefixesEnumMembers: true,
};
