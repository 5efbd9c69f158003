// What a Bicep template of the user's declares.

import type { BicepFile, TargetScope } from "./bicep.js";

export type Declarations = Pick<BicepFile, "targetScope" | "parameters" | "outputs">;

const COMMENT_OR_TEXT = /\/\/.*|\/\*[^]*?\*\/|'''[^]*?'''|'(?:\\.|[^'\\\n])*'/g;
const DECLARATION =
  /^[ \t]*(?:(@(?:sys\.)?secure\(\))|(param|output)[ \t]+(\w+)[ \t]+([^=\n]+)(=?)|(?:var|resource|module|type)\b)/gm;

export function declarationsIn(template: string): Declarations {
  const code = template.replace(COMMENT_OR_TEXT, (part) => (/^'\w+'$/.test(part) ? part : " "));
  const scope = /^\s*targetScope\s*=\s*'(subscription|tenant)'/m.exec(code)?.[1] as TargetScope | undefined;
  const declarations: Declarations = {
    targetScope: scope ?? "resourceGroup",
    parameters: new Map(),
    outputs: new Map(),
  };
  let isSecure = false;
  for (const [, secure, keyword, name = "", written = "", equals] of code.matchAll(DECLARATION)) {
    const type = written
      .trim()
      .replace(/\?$/, "")
      .replace(/^.*\[\]$/, "array");
    const isRequired = equals === "" && !written.trim().endsWith("?");
    if (keyword === "param") declarations.parameters.set(name, { type, isRequired, isSecure });
    if (keyword === "output") declarations.outputs.set(name, type);
    isSecure = secure !== undefined;
  }
  return declarations;
}

/** Whether it names files beside it, which a copy of it would not find. */
export function usesOtherFiles(template: string): boolean {
  return /^\s*(module\s+\w+|import\b.*\bfrom)\s+'(?!br[:/]|ts[:/])|\bload(Text|Json|Yaml)Content\(|\bloadFileAsBase64\(/m.test(
    template,
  );
}
