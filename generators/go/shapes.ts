// Where Go puts a call's token and its optional arguments.

import type { MethodPlan, ParameterPlan } from "../../codegen/plan/model.js";
import type { TypeOf } from "../../protocol/schema.js";

/** The token that becomes the leading `ctx`. */
export function contextOf(method: MethodPlan): ParameterPlan | undefined {
  return method.conventions.aspireStyle ? undefined : method.token;
}

export type OptionsForm =
  | { kind: "none" }
  /** A DTO of the library's, sent as the one optional argument. */
  | { kind: "dto"; wireName: string; type: TypeOf<"dto"> }
  /** A generated struct, with a field for each optional argument. */
  | { kind: "struct" };

export function optionsFormOf(method: MethodPlan): OptionsForm {
  const context = contextOf(method);
  const [only, other] = method.optional.filter((parameter) => parameter !== context);
  if (!only || method.rest) return { kind: "none" };
  if (other || only !== method.flattened) return { kind: "struct" };
  // Aspire's entry takes options or a list of arguments, which the options can hold as well.
  const type = only.type.kind === "dto" || method.conventions.aspireStyle ? method.flattenedDto : undefined;
  return type ? { kind: "dto", wireName: only.wireName, type } : { kind: "struct" };
}
