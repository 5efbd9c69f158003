// Defines the module's functions: the library's own, the expression helpers, and those for the connection.

import { aliasesOf } from "../../codegen/plan/members.js";
import type { HandlePlan, MethodPlan } from "../../codegen/plan/model.js";
import { documentedOf, optionsParameter, positionalOf, printSignature, specOf } from "./calls.js";
import { hasClassObject, printClassObject } from "./handles.js";
import { literal, writeDocs } from "./syntax.js";
import type { Module } from "./types.js";

/** @param hiddenName The name to define it under, unexported, if a namespace is to hold it. */
export function writeFunction(module: Module, method: MethodPlan, hiddenName?: string): void {
  const { file } = module;
  const start = hiddenName === undefined ? `export function ${method.name}` : `function ${hiddenName}`;
  const invoke = (args: string) => file.line(`return client.invoke(${literal(specOf(method))}, ${args});`);
  file.blank();
  for (const overload of method.overloads) {
    writeDocs(file, overload.docs, overload.parameters);
    file.line(`${start}${printSignature(module, overload, method)};`);
  }
  if (method.overloads.length > 0) {
    file.block(`${start}(...args: readonly unknown[]): unknown {`, () => invoke("args"));
  } else {
    const rest = method.rest && `...${method.rest.name}`;
    const args = [...positionalOf(method).map(({ name }) => name), rest, optionsParameter(method)].filter(Boolean);
    writeDocs(file, method.docs, documentedOf(method));
    file.block(`${start}${printSignature(module, method)} {`, () => invoke(`[${args.join(", ")}]`));
  }
  for (const { name, docs } of hiddenName === undefined ? aliasesOf(method) : []) {
    writeDocs(file, docs);
    file.line(`export const ${name} = ${method.name};`);
  }
}

export function writeConnection({ file }: Module): void {
  file.blank();
  file.line("/** Connects now, rather than at the first call, to find out early whether there is a server. */");
  file.block("export function connect(): Promise<void> {", () => file.line("return client.connect();"));
  file.blank();
  file.line("/** Closes the connection for good. A program that simply ends need not call this. */");
  file.block("export function disconnect(): void {", () => file.line("client.disconnect();"));
}

export function writeExpressionHelpers(module: Module, type: HandlePlan): void {
  const { id, name } = type;
  const { file } = module;
  const handle = module.runtime("Awaitable", module.runtime("Handle"));
  const part = module.runtime("Awaitable", `${module.runtime("Handle")} | string | number | boolean`);
  const make = (template: string) => `return client.expression(${JSON.stringify(id)}, ${template});`;

  file.blank();
  file.line("/** Text with slots that the library fills in later, as in refExpr`${endpoint}/orders`. */");
  file.block(`export function refExpr(text: TemplateStringsArray, ...values: ${part}[]): ${name} {`, () => {
    file.line(`return ${name}.create(text, ...values);`);
  });
  file.blank();
  // The type's constructor and static members, if it has any, share the name with these two.
  const own = hasClassObject(type) ? printClassObject(type) : undefined;
  file.block(
    `export const ${name} = ${own ? `Object.assign(${own} as ${module.className(type)}, ` : ""}{`,
    () => {
      file.line("/** What `refExpr` does, as a plain function: each value goes after the text with its index. */");
      file.block(
        `create(text: readonly string[], ...values: ${part}[]): ${name} {`,
        () => {
          file.line(make("{ parts: text.flatMap((piece, index) => [piece, ...values.slice(index, index + 1)]) }"));
        },
        "},",
      );
      file.line(
        '/** One of two expressions, by whether the condition\'s value is `matchValue` (by default "True"). */',
      );
      const branches = `whenTrue: ${name}, whenFalse: ${name}`;
      file.block(
        `createConditional(condition: ${handle}, ...rest: [${branches}] | [matchValue: string, ${branches}]): ${name} {`,
        () => {
          file.line('const [matchValue, whenTrue, whenFalse] = rest.length === 3 ? rest : ["True", ...rest];');
          file.line(make("{ condition, matchValue, whenTrue, whenFalse }"));
        },
        "},",
      );
    },
    own ? "});" : "};",
  );
}
