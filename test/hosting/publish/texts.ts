import fc from "fast-check";

/** Unquoted, one version of YAML or another reads each as something other than text. */
export const YAML_WORDS = [
  "<<",
  "=",
  "~",
  "Null",
  "y",
  "Off",
  "!reset",
  "&a",
  "*a",
  "?",
  "1_0",
  "0o7",
  "1:30",
  ".inf",
  "2001-01-01",
];

const PIECES = [
  ["$", "$$", "${KEY}", "$KEY", "${KEY:-x}", "$(KEY)", "{{ .Values }}", "{{", "}}", "%%{init}%%", "<b>", "&amp;"],
  ['"', "'", "\\", "\\n", "`", "#", " #", ": ", "- ", "=", ";", "*", "[", "]", "(", ")", "---", "~", "|"],
  ["\n", "\r\n", "\r", "\t", " ", "\u0085", "\u2028", "\u007f", "\u001b", "\ufeff", "é", "漢", "😀"],
  ["5432", "2000000", "1e3", "0644", "true", "no", "null", "end", "direction TB", "a"],
].flat();

/** Text that one format or another would take for its own syntax. It has no NUL, which no process can be given. */
export const awkwardText = fc
  .array(fc.oneof(fc.constantFrom(...PIECES), fc.string({ unit: "grapheme", maxLength: 3 })), { maxLength: 6 })
  .map((pieces) => pieces.join("").replaceAll("\0", ""));
