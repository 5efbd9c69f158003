// Prints shapes, by which the runtime converts values. `runtime/schema.py` describes them.

import type { SdkPlan } from "../../codegen/plan/model.js";
import type { TypeRef } from "../../protocol/schema.js";
import { childTypes, typeId } from "../../protocol/types.js";
import { quote, tuple, type Code } from "./syntax.js";

export function shapeOf(plan: SdkPlan, type: TypeRef): Code {
  const inner = (child: TypeRef) => shapeOf(plan, child);
  switch (type.kind) {
    case "string":
    case "uri":
      return '"str"';
    case "enum":
      return plan.enum(type.id).isText ? '"enum"' : '"str"';
    case "int":
    case "number":
    case "duration":
      return '"number"';
    case "boolean":
      return '"bool"';
    case "datetime":
    case "cancellationToken":
      return '"other"';
    case "any":
    case "void":
      return "None";
    case "handle":
    case "dto":
      return quote(plan[type.kind](type.id).name);
    case "array":
    case "list":
      return tuple([quote(type.kind), inner(type.element)]);
    case "record":
    case "dict":
      return tuple([quote(type.kind), inner(type.value)]);
    case "nullable":
      return inner(type.inner);
    case "union":
      return tuple(['"union"', ...type.members.map((member) => tuple([quote(typeId(member)), inner(member)]))]);
    case "callback":
      return tuple(['"callback"', tuple(type.parameters.map((one) => inner(one.type))), inner(type.returns)]);
  }
}

function holds(type: TypeRef, kinds: readonly TypeRef["kind"][]): boolean {
  return kinds.includes(type.kind) || childTypes(type).some((child) => holds(child, kinds));
}

/** Both are a `str` in Python, so the runtime has to mark them. */
function mixesTextAndEnum(type: TypeRef): boolean {
  const has = (wanted: TypeRef["kind"]) => type.kind === "union" && type.members.some(({ kind }) => kind === wanted);
  return (has("string") && has("enum")) || childTypes(type).some(mixesTextAndEnum);
}

/** A DTO's keys have to be respelt, and a live collection given for a plain one copied. All else speaks for itself. */
export function isSentByShape(type: TypeRef): boolean {
  return holds(type, ["dto", "array", "record", "callback"]) || mixesTextAndEnum(type);
}

export function isReceivedByShape(type: TypeRef): boolean {
  return holds(type, ["dto", "handle", "callback"]) || mixesTextAndEnum(type);
}
