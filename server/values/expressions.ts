// Turns `$expr` values into objects of the class that a library tagged `@atsExpression`.

import type { Template } from "../../protocol/ats.js";
import type { Json, JsonObject } from "../../protocol/json.js";
import { isWireExpression, isWireHandle, type WireExpression } from "../../protocol/wire.js";
import type { Session } from "../session/session.js";
import { invalid } from "./mismatch.js";
import { checkedText } from "./printed-handles.js";

export function decodeExpression({ $expr }: WireExpression, session: Session): object {
  const { expression } = session.catalog;
  if (!expression) throw invalid("is an expression, and no library here has an expression type");
  return expression.class.fromTemplate(readTemplate($expr, session));
}

function readTemplate({ parts, condition, matchValue, whenTrue, whenFalse }: JsonObject, session: Session): Template {
  if (Array.isArray(parts)) {
    return {
      kind: "text",
      parts: parts.map((part) =>
        typeof part === "object" ? readObject(part, session) : checkedText(String(part), session),
      ),
    };
  }
  if (condition === undefined || typeof matchValue !== "string") {
    throw invalid("is an expression with neither parts nor a condition and a matchValue");
  }
  return {
    kind: "conditional",
    condition: readObject(condition, session),
    matchValue: checkedText(matchValue, session),
    whenTrue: readObject(whenTrue, session),
    whenFalse: readObject(whenFalse, session),
  };
}

function readObject(value: Json | undefined = null, session: Session): object {
  if (isWireHandle(value)) return session.handles.get(value.$handle).value;
  if (isWireExpression(value)) return decodeExpression(value, session);
  throw invalid("is an expression with a part that is not text, a handle or another expression");
}
