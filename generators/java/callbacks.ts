// Functional interfaces, and the codecs that connect them to the runtime.

import type { OutputFile } from "../../codegen/writer.js";
import type { TypeOf } from "../../protocol/schema.js";
import { JavaFile } from "./file.js";
import { callbackCodec, type CallbackShape, type Sdk } from "./sdk.js";
import { wrapped } from "./syntax.js";

const STANDARD: Readonly<Record<string, [module: string, name: string, method: string]>> = {
  action0: ["java.lang", "Runnable", "run"],
  action1: ["java.util.function", "Consumer", "accept"],
  action2: ["java.util.function", "BiConsumer", "accept"],
  func0: ["java.util.function", "Supplier", "get"],
  func1: ["java.util.function", "Function", "apply"],
  func2: ["java.util.function", "BiFunction", "apply"],
};

/** A branded SDK has interfaces up to this many parameters whether it uses them or not. */
const USUAL_ARITY = 4;

export function shapeOf({ parameters, returns }: TypeOf<"callback">): CallbackShape {
  return { arity: parameters.length, hasResult: returns.kind !== "void" };
}

function standardOf(sdk: Sdk, shape: CallbackShape): (typeof STANDARD)[string] | undefined {
  return sdk.brand === undefined ? STANDARD[callbackCodec(shape)] : undefined;
}

export function callbackInterface(file: JavaFile, shape: CallbackShape): { name: string; method: string } {
  const standard = standardOf(file.sdk, shape);
  if (!standard) return { name: file.own(file.sdk.callbackType(shape)), method: "invoke" };
  return { name: file.jdk(standard[0], standard[1]), method: standard[2] };
}

function numbered(count: number, name: (position: number) => string): string[] {
  return Array.from({ length: count }, (_item, index) => name(index + 1));
}

function typeArguments(names: string[]): string {
  return names.length === 0 ? "" : `<${names.join(", ")}>`;
}

/** Call it once all other files have been printed, which is how it knows the shapes in use. */
export function renderCallbackInterfaces(sdk: Sdk): OutputFile[] {
  const shapes = new Map(sdk.callbacks);
  for (let arity = 0; sdk.brand !== undefined && arity <= USUAL_ARITY; arity++) {
    for (const hasResult of [false, true]) shapes.set(callbackCodec({ arity, hasResult }), { arity, hasResult });
  }
  return [...shapes.values()].filter((shape) => !standardOf(sdk, shape)).map((shape) => renderInterface(sdk, shape));
}

function renderInterface(sdk: Sdk, shape: CallbackShape): OutputFile {
  const { arity, hasResult } = shape;
  const file = new JavaFile(sdk, sdk.callbackType(shape));
  const parameters = numbered(arity, (position) => `T${position} arg${position}`);
  file.lines(wrapped(`${hasResult ? "R" : "void"} invoke`, parameters, ";"));
  const variables = typeArguments([...numbered(arity, (position) => `T${position}`), ...(hasResult ? ["R"] : [])]);
  const summary = `A callback with ${arity} parameter${arity === 1 ? "" : "s"} and ${hasResult ? "a" : "no"} result.`;
  return file.finish({ summary }, `@FunctionalInterface\npublic interface ${file.name}${variables}`);
}

export function writeCallbackCodec(file: JavaFile, shape: CallbackShape): void {
  const { arity, hasResult } = shape;
  const { name, method } = callbackInterface(file, shape);
  const codec = file.internal("AtsCodec");
  const type = name + typeArguments(numbered(arity + Number(hasResult), () => "Object"));
  const codecs = numbered(arity, (position) => `p${position}`);
  const values = numbered(arity, (position) => `a${position}`).join(", ");
  const call = `function.${method}(${numbered(arity, (position) => `args[${position - 1}]`).join(", ")})`;
  const parts = [
    hasResult ? "result" : `${codec}.PLAIN`,
    `${file.jdk("java.util", "List")}.of(${codecs.join(", ")})`,
    `(function, args) -> ${hasResult ? call : `{ ${call}; return null; }`}`,
    `remote -> (${values}) -> remote.apply(new Object[] {${values}})`,
  ];
  const parameters = [...codecs, ...(hasResult ? ["result"] : [])].map((one) => `${codec} ${one}`);
  file.method(
    wrapped(`${file.sdk.shared}static ${codec} ${callbackCodec(shape)}`, parameters, ""),
    wrapped(`return ${codec}.<${type}>callback`, parts, ";", 4),
  );
}
