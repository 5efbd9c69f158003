// Defines the module's functions: the library's own, the expression helpers, and those for the connection.

import { aliasesOf } from "../../codegen/plan/members.js";
import type { HandlePlan, MethodPlan } from "../../codegen/plan/model.js";
import { optionsParameter, positionalOf, printSignature, specOf } from "./calls.js";
import { literal, writeDocs } from "./syntax.js";
import type { Module } from "./types.js";

export function writeFunction(module: Module, method: MethodPlan): void {
  const { file } = module;
  const parameters = positionalOf(method);
  const args = [...parameters.map(({ name }) => name), optionsParameter(method)].filter(Boolean);
  file.blank();
  writeDocs(file, method.docs, parameters);
  file.block(`export function ${method.name}${printSignature(module, method)} {`, () => {
    file.line(`return client.invoke(${literal(specOf(method))}, [${args.join(", ")}]);`);
  });
  for (const { name, docs } of aliasesOf(method)) {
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

export function writeExpressionHelpers(module: Module, { id, name }: HandlePlan): void {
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
  file.block(
    `export const ${name} = {`,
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
    "};",
  );
}
