// Scans the parameters and the result of a function or method.

import { ts } from "ts-morph";
import type { Docs, Parameter, TypeRef } from "../../protocol/schema.js";
import { problems } from "../diagnostics.js";
import { returnTypeOf, typeOfSymbol } from "./annotations.js";
import type { Scan } from "./context.js";
import { promised, toResultRef, toTypeRef } from "./types.js";
import { withoutUndefined } from "./unions.js";

/** Likely names that JavaScript does not let a parameter have. */
const ESCAPED_WORD = /^(arguments|class|default|enum|function|in|interface|new|package|private|public|static)_$/;

export interface Signature {
  parameters: Parameter[];
  returns: TypeRef;
  /** From the comment on the signature itself. A constant's signature is declared with its type. */
  docs: Docs | undefined;
  /** The checker's types for the result (awaited) and the first parameter, which tell whether it is fluent. */
  result: ts.Type;
  first: ts.Type | undefined;
}

/** Reports each fault that it finds, and gives nothing if there was one. */
export function scanSignature(scan: Scan, name: string, symbol: ts.Symbol, node: ts.Node): Signature | undefined {
  const type = scan.checker.getNonNullableType(scan.checker.getTypeOfSymbol(symbol));
  const [signature, overload] = type.getCallSignatures();
  if (!signature || overload) {
    const remedy = "Declare one signature, with unions or optional parameters.";
    scan.report(problems.unsupportedSignature(`The overloaded '${name}'`, remedy), node);
    return undefined;
  }

  const comment = scan.tags.commentOf(signature.declaration ?? node);
  const descriptions = new Map([...comment.parameters, ...scan.tags.commentOf(node).parameters]);
  const scanned = signature.parameters.map((parameter) => scanParameter(scan, name, parameter, descriptions));
  const declared = returnTypeOf(scan, signature);
  const result = promised(scan, declared) ?? declared;
  const returns = scan.attempt(`The result of ${name}`, node, () => toResultRef(scan, result));

  const parameters = scanned.filter((parameter) => parameter !== undefined);
  if (!returns || parameters.length < scanned.length) return undefined;
  const first = signature.parameters[0] && scan.checker.getTypeOfSymbol(signature.parameters[0]);
  return { parameters, returns, docs: comment.docs, result: result.type, first };
}

function scanParameter(
  scan: Scan,
  owner: string,
  symbol: ts.Symbol,
  descriptions: ReadonlyMap<string, string>,
): Parameter | undefined {
  const node = symbol.valueDeclaration as ts.ParameterDeclaration;
  if (node.dotDotDotToken) {
    scan.report(problems.unsupportedSignature(`The rest parameter of '${owner}'`, "Take an array instead."), node);
    return undefined;
  }
  if (!ts.isIdentifier(node.name)) {
    const remedy = "Give it a name, and take it apart in the body.";
    scan.report(problems.unsupportedSignature(`The destructured parameter of '${owner}'`, remedy), node);
    return undefined;
  }
  const { name } = symbol;
  const type = scan.attempt(`Parameter '${name}' of ${owner}`, node, () => toTypeRef(scan, typeOfSymbol(scan, symbol)));
  if (!type) return undefined;

  // A declaration file spells a default before a required parameter as `| undefined`, so that is optional too.
  const present = withoutUndefined(type);
  const optional = present !== type || node.questionToken !== undefined || node.initializer !== undefined;
  const description = descriptions.get(name);
  return { name: name.replace(ESCAPED_WORD, "$1"), type: present, optional, default: defaultOf(node), description };
}

/** A default is shown in SDK docs when it is a plain value rather than code. */
function defaultOf({ initializer }: ts.ParameterDeclaration): string | undefined {
  if (!initializer) return undefined;
  if (ts.isStringLiteralLike(initializer)) return JSON.stringify(initializer.text);
  const text = initializer.getText();
  return /^(-?\d[\d._]*|true|false|null|[A-Z]\w*\.\w+)$/.test(text) ? text : undefined;
}
