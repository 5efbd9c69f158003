import { ArgumentError, type Template } from "../../protocol/ats.js";
import { evaluateForAppHost, termOf, type ExpressionValue, type Term } from "./values.js";

/**
 * Text with slots for endpoints, parameters and other values that are known only when the app runs.
 * @ats
 * @atsId Aspire.Hosting.ApplicationModel.ReferenceExpression
 * @atsExpression
 */
export class ReferenceExpression implements ExpressionValue {
  constructor(readonly term: Term) {}

  static fromTemplate(template: Template): ReferenceExpression {
    if (template.kind === "text") return new ReferenceExpression({ kind: "join", terms: template.parts.map(slotTerm) });
    const { condition, matchValue, whenTrue, whenFalse } = template;
    if (matchValue === "")
      throw new ArgumentError("matchValue", "The value that a condition must match may not be empty.");
    const terms = { condition: slotTerm(condition), whenTrue: slotTerm(whenTrue), whenFalse: slotTerm(whenFalse) };
    return new ReferenceExpression({ kind: "conditional", matchValue, ...terms });
  }

  /**
   * The text with its slots filled in. If one holds an endpoint, this waits until the app has started.
   * @ats
   * @atsId getValueAsync
   * @atsAlias typescript getValue
   * @atsAlias go GetValue
   * @atsAlias java getValue
   * @atsName rust get_value
   */
  getValueAsync(cancellationToken: AbortSignal): Promise<string> {
    return evaluateForAppHost(this.term, cancellationToken);
  }
}

/**
 * The value with all but letters, digits and `-._~` percent-encoded, to stand in a URL.
 * @ats
 */
export function uriEncoded(value: ExpressionValue): ReferenceExpression {
  return new ReferenceExpression({ kind: "uriEncoded", term: value.term });
}

/**
 * Puts an expression together, part by part.
 * @ats
 * @atsId Aspire.Hosting.ApplicationModel.ReferenceExpressionBuilder
 */
export class ReferenceExpressionBuilder {
  readonly #terms: Term[] = [];

  /** Whether it has no part yet. @ats */
  get isEmpty(): boolean {
    return this.#terms.length === 0;
  }

  /** Appends text. @ats @atsId appendLiteral */
  appendLiteral(value: string): void {
    this.appendFormatted(value);
  }

  /**
   * Appends text.
   * @param format `uri`, to percent-encode it.
   * @ats
   * @atsId appendFormatted
   */
  appendFormatted(value: string, format?: string): void {
    this.appendValueProvider(value, format);
  }

  /**
   * Appends an endpoint, a parameter or another value.
   * @param format `uri`, to percent-encode it.
   * @ats
   * @atsId appendValueProvider
   */
  appendValueProvider(valueProvider: unknown, format?: string): void {
    if (format && format.toLowerCase() !== "uri") throw new ArgumentError("format", "The only format is 'uri'.");
    const term = slotTerm(typeof valueProvider === "string" ? valueProvider : (Object(valueProvider) as object));
    this.#terms.push(format ? { kind: "uriEncoded", term } : term);
  }

  /** The expression so far. @ats @atsId build */
  build(): ReferenceExpression {
    return new ReferenceExpression({ kind: "join", terms: [...this.#terms] });
  }
}

function slotTerm(part: string | object): Term {
  if (typeof part === "string" || "term" in part) return termOf(part as string | ExpressionValue);
  const what = "name" in part && typeof part.name === "string" ? `The resource '${part.name}'` : "This object";
  throw new ArgumentError("value", `${what} has no value to put in an expression. Use an endpoint or a parameter.`);
}
