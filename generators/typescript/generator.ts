import type { SdkPlan } from "../../codegen/plan/model.js";
import type { OutputFile } from "../../codegen/writer.js";
import { GENERATED_NOTICE, readRuntime, type Generator } from "../generator.js";
import { printErrorSpec, writeConstant, writeDto, writeEnum, writeError, writeOptions } from "./data.js";
import { writeConnection, writeExpressionHelpers, writeFunction } from "./functions.js";
import { hasClassObject, writeClass, writeHandle, writeHandleSpec, writeVariable } from "./handles.js";
import { writeNamespaces } from "./namespaces.js";
import { profile } from "./profile.js";
import { literal } from "./syntax.js";
import { Module, OPTIONAL_IMPORTS } from "./types.js";

const NOTICE = `// ${GENERATED_NOTICE}\n`;

/** The runtime's exports that are part of every SDK: each one's module, and whether it is only a type. */
const PUBLIC: Readonly<Record<string, [module: string, isType?: true]>> = {
  CapabilityError: ["errors"],
  UsageError: ["errors"],
  CancellationToken: ["handle"],
  Handle: ["handle"],
  Awaitable: ["handle", true],
  LiveDict: ["handle", true],
  LiveList: ["handle", true],
};

export const generator: Generator = { profile, render, format };

function render(plan: SdkPlan): OutputFile[] {
  const main = `${plan.name}.mts`;
  const aliases = (plan.conventions.moduleAliases ?? []).filter(
    (alias) => /^[\w-]+$/.test(alias) && alias !== plan.name,
  );
  const runtime = readRuntime(new URL("./runtime/", import.meta.url), ".mts");
  return [
    { path: main, text: renderModule(plan) },
    ...aliases.map((alias) => ({ path: `${alias}.mts`, text: `${NOTICE}\nexport * from "./${plan.name}.mjs";\n` })),
    ...runtime.map(({ path, text }) => ({ path: `runtime/${path}`, text: `${NOTICE}\n${text}` })),
    ...manifests(plan),
  ];
}

function renderModule(plan: SdkPlan): string {
  const module = new Module(plan);
  const { file } = module;
  writeRuntimeExports(module);
  for (const method of plan.functions) writeFunction(module, method);
  writeConnection(module);
  for (const handle of plan.handles) writeHandle(module, handle);
  for (const options of plan.options) writeOptions(module, options);
  for (const dto of plan.dtos) writeDto(module, dto);
  for (const type of plan.enums) writeEnum(module, type);
  for (const constant of plan.constants) writeConstant(module, constant);
  for (const error of plan.errors) writeError(module, error);
  writeClient(module);

  // These use the client as the module loads.
  for (const handle of plan.handles.filter(hasClassObject)) writeClass(module, handle);
  if (plan.expression) writeExpressionHelpers(module, plan.expression);
  for (const variable of plan.variables) writeVariable(module, variable);
  writeNamespaces(module);
  return `${NOTICE}\n${importsOf(module).join("\n")}\n\n${file.toString()}`;
}

function writeClient(module: Module): void {
  const { file, plan } = module;
  file.blank();
  file.block(
    "const client = new Client({",
    () => {
      file.line(`launch: ${literal(plan.launch)},`);
      if (plan.exportsAll) file.line("exportsAll: true,");
      if (plan.errors.length > 0) file.block("errors: {", () => file.lines(plan.errors.map(printErrorSpec)), "},");
      file.block("types: {", () => plan.handles.forEach((handle) => writeHandleSpec(module, handle)), "},");
    },
    "});",
  );
}

function importsOf(module: Module): string[] {
  const optional = [...module.optionalImports].flatMap((name) => {
    const local = module.optional(name);
    const specifier = local === name ? name : `${name} as ${local}`;
    return [`import { ${specifier} } from "./runtime/${OPTIONAL_IMPORTS[name]}.mjs";`, `export { ${local} };`];
  });
  return [
    'import { Client } from "./runtime/client.mjs";',
    ...module.file.imports.map(([from, names]) => `import type { ${names.join(", ")} } from "${from}";`),
    ...optional,
  ];
}

function writeRuntimeExports({ file, plan }: Module): void {
  const aliases = Object.entries(plan.conventions.runtimeAliases ?? {}).filter(([alias]) => /^[A-Z]\w*$/.test(alias));
  for (const [name, [from, isType]] of Object.entries(PUBLIC)) {
    const further = aliases
      .filter(([, target]) => target === name)
      .map(([alias]) => `${name} as ${plan.topLevel.derive(alias)}`);
    file.line(`export ${isType ? "type " : ""}{ ${[name, ...further].join(", ")} } from "./runtime/${from}.mjs";`);
  }
}

function manifests({ name }: SdkPlan): OutputFile[] {
  const packageJson = {
    name,
    version: "0.0.0",
    type: "module",
    exports: `./dist/${name}.mjs`,
    files: ["dist"],
    scripts: { build: "tsc" },
    engines: { node: ">=20.19" },
    devDependencies: { "@types/node": "^20.19.0", typescript: ">=5.9" },
  };
  const compilerOptions = {
    target: "es2022",
    lib: ["es2022"],
    module: "nodenext",
    types: ["node"],
    strict: true,
    declaration: true,
    skipLibCheck: true,
    rootDir: ".",
    outDir: "dist",
  };
  return [
    { path: "package.json", text: `${JSON.stringify(packageJson, null, 2)}\n` },
    { path: "tsconfig.json", text: `${JSON.stringify({ compilerOptions, files: [`${name}.mts`] }, null, 2)}\n` },
  ];
}

/** The runtime's files are formatted already. */
async function format(files: OutputFile[]): Promise<OutputFile[]> {
  const prettier = await import("prettier");
  return Promise.all(
    files.map(async ({ path, text }) => {
      if (path.startsWith("runtime/")) return { path, text };
      return { path, text: await prettier.format(text, { filepath: path, printWidth: 120 }) };
    }),
  );
}
