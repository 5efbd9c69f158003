import { constantCase, pascalCase, snakeCase, words, type NameStyle } from "../../codegen/names.js";
import type { LanguageProfile } from "../../codegen/plan/model.js";

/** The keywords of every edition. They get a `_`, as `self` and `crate` cannot be raw identifiers. */
const KEYWORDS = words(`
  abstract as async await become box break const continue crate do dyn else enum extern false final fn for gen if impl
  in let loop macro match mod move mut override priv pub ref return self Self static struct super trait true try type
  typeof unsafe unsized use virtual where while yield _`);

/** The runtime's exports that are part of every SDK. */
export const RUNTIME_EXPORTS = words(`
  connect disconnect AnyValue CancelOnDrop CancellationToken Error ErrorCode ExpressionPart Handle HandleType LiveDict LiveList
  Result Url`);

/** A glob import of the SDK must not hide Rust's prelude, and generated code names the rest. */
const TOP_LEVEL = [
  ...KEYWORDS,
  ...RUNTIME_EXPORTS,
  ...words(`
    AsMut AsRef Box Clone Copy Default DoubleEndedIterator Drop Eq Err ExactSizeIterator Extend Fn FnMut FnOnce From
    FromIterator Into IntoIterator Iterator None Ok Option Ord PartialEq PartialOrd Send Sized Some String Sync ToOwned
    ToString TryFrom TryInto Unpin Vec drop
    BTreeMap Debug Duration Hash SystemTime _T`),
];

const CRATES = words("alloc core proc_macro serde serde_core serde_json std test");

/** A group of constants is a module, which shares its namespace with crates and primitive types. */
const MODULES = words("bool f64 i64 str usize clippy rustdoc rustfmt generated prelude runtime");

/** Methods that every handle and DTO has, from the standard library's traits or the SDK's. */
const METHODS = words(`
  borrow borrow_mut clone clone_from clone_into drop eq fmt from hash into ne to_owned try_from try_into type_id
  as_handle downcast from_handle to_wire`);

function style(casing: NameStyle["casing"], ...reserved: string[][]): NameStyle {
  return { casing, reserved: new Set(reserved.flat()) };
}

const memberStyle = style(snakeCase, KEYWORDS, METHODS);

/** For the chainable setter of a struct's field. */
export const setterStyle = style(snakeCase, KEYWORDS, METHODS, ["new", "default"]);

export const profile: LanguageProfile = {
  language: "rust",
  displayName: "Rust",
  styles: {
    module: { ...style(snakeCase, KEYWORDS, CRATES), escape: (name) => `${name}_sdk` },
    type: style(pascalCase, TOP_LEVEL),
    function: style(snakeCase, TOP_LEVEL),
    method: memberStyle,
    property: memberStyle,
    setter: memberStyle,
    parameter: style(snakeCase, KEYWORDS),
    field: style(snakeCase, KEYWORDS),
    enumMember: style(pascalCase, KEYWORDS),
    constant: style(constantCase, TOP_LEVEL),
    constantGroup: style(snakeCase, TOP_LEVEL, CRATES, MODULES),
    namespace: style(snakeCase, TOP_LEVEL, CRATES, MODULES),
  },
  needsOptionsType: ({ flattened, optional }) => !flattened || optional.length > 1,
  roleNames: { dispose: "close", iterator: "iter", call: "call" },
  constructorName: "new",
  separatesNamespaces: true,
  namesUnions: true,
};
