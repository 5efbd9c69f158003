// Refuses text into which a program has formatted a handle, as in f"{endpoint}/v1".
//
// An SDK cannot tell that from printing a handle for debugging. So a printed handle holds a marker, and the mistake
// is caught here, when the text comes back. The marker has no character that URL or JSON escaping would change.

import type { Json } from "../../protocol/json.js";
import type { Language, TypeRef } from "../../protocol/schema.js";
import { withoutNull } from "../../protocol/types.js";
import type { Session } from "../session/session.js";
import { invalid } from "./mismatch.js";

const MARKER = /polyhost-(typescript|python|go|java|rust)-handle/;

const REMEDIES: Record<Language, string> = {
  typescript: "refExpr`${handle}/path`, or await a promise of text first",
  python: 'string_expr("{handle}/path", handle=handle)',
  go: 'RefExpr("%v/path", handle)',
  java: 'refExpr("{0}/path", handle)',
  rust: 'ref_expr!(handle, "/path")',
};

/** Text is checked only if a library has an expression type, since there is no remedy to offer otherwise. */
export function checkedText(text: string, { catalog }: Session): string {
  const language = catalog.expression && (MARKER.exec(text)?.[1] as Language | undefined);
  if (!language) return text;
  throw invalid(`holds a handle that was formatted as text, which does not give its value. Use ${REMEDIES[language]}`);
}

/** Whether a parameter or field is text for people to read, such as a line of a log. That may show a handle. */
export function isMessage(name: string, type: TypeRef, value: Json | undefined): value is string {
  return typeof value === "string" && withoutNull(type).kind === "string" && /^message$|Message$/.test(name);
}
