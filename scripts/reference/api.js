// A page for each bundled package, with the signatures that its SDKs have.

import { scan } from "../../dist/cli/api.js";
import { BUNDLED, shortNameOf } from "../../dist/cli/libraries/bundled.js";
import { planSdk } from "../../dist/codegen/plan/plan.js";
import { positionalOf } from "../../dist/generators/typescript/calls.js";
import { findLanguage } from "../../dist/guests/languages.js";
import { childTypes } from "../../dist/protocol/types.js";
import { GENERATED, paragraphs, prose, table } from "./markdown.js";

const INTRO = `All that an apphost can call, by package. Add a package with \`polyhost add NAME\`; every apphost has \`Aspire.Hosting\`.

Signatures are TypeScript's, less the promises: any call can be awaited or chained. A type also has the members of those that it extends, on whichever page they stand. Each method gives its Python and Go names. How options are passed differs by language: see [Python](../sdk-python.md), [Go](../sdk-go.md), [Java](../sdk-java.md) and [Rust](../sdk-rust.md).`;

const WORDS = { int: "integer", duration: "milliseconds", datetime: "Date", uri: "URL", any: "unknown" };

export async function apiPages() {
  const { schemas } = await scan([...BUNDLED.keys()]);
  const planFor = async (id) => planSdk(schemas, (await findLanguage(id).generator()).profile, { launch: [] }).plan;
  const [plan, python, go] = await Promise.all(["typescript", "python", "go"].map(planFor));
  const printer = new Printer(plan, { Python: namesIn(python), Go: namesIn(go) });
  const sorted = schemas.toSorted((a, b) => (a.name < b.name ? -1 : 1));
  const index = sorted.map(({ name, capabilities }) => {
    const adders = capabilities.filter(
      ({ name, target }) => name.startsWith("add") && target?.type.endsWith("ApplicationBuilder"),
    );
    return [`[${name}](${fileOf(name)})`, adders.map((one) => `\`${one.name}\``).join(", ")];
  });
  return [
    ["README.md", paragraphs("# API", GENERATED, INTRO, table(["Package", "Adds to the builder"], index))],
    ...sorted.map((schema) => [fileOf(schema.name), printer.page(schema)]),
  ];
}

function fileOf(name) {
  return `${name === "Aspire.Hosting" ? "hosting" : shortNameOf(name)}.md`;
}

function namesIn({ handles, functions }) {
  return new Map([...handles.flatMap(({ members }) => members), ...functions].map(({ id, name }) => [id, name]));
}

function byName(items) {
  return items.filter(({ docs }) => docs?.deprecated === undefined).toSorted((a, b) => (a.name < b.name ? -1 : 1));
}

function textOf({ docs }) {
  return prose([docs?.summary, docs?.remarks].filter(Boolean).join(" "));
}

class Printer {
  constructor(plan, otherNames) {
    this.plan = plan;
    this.otherNames = otherNames;
  }

  page({ name, capabilities, handles, dtos, enums }) {
    const own = new Set([...capabilities, ...handles, ...dtos, ...enums].map(({ id }) => id));
    const isOwn = ({ id }) => own.has(id);
    const ownMembers = (handle) =>
      handle.members.filter((one) => isOwn(one) && one.target.type === handle.id && !one.sets);
    const types = byName(this.plan.handles).filter((handle) => isOwn(handle) || ownMembers(handle).length > 0);
    const functions = byName(this.plan.functions.filter(isOwn));
    return paragraphs(
      `# ${name}`,
      GENERATED,
      "[All packages, and how to read this page](README.md)",
      types.map((type) => `[${type.name}](#${type.name.toLowerCase()})`).join(" · "),
      functions.length > 0 &&
        paragraphs(
          "## Functions",
          functions.map((one) => this.method(one)),
        ),
      types.map((handle) => this.handle(handle, isOwn(handle), byName(ownMembers(handle)))),
      byName(this.plan.dtos.filter(isOwn)).map((dto) => this.dto(dto)),
      byName(this.plan.enums.filter(isOwn)).map((type) => this.enum(type)),
    );
  }

  handle(handle, isOwn, members) {
    const parents = [handle.base ?? [], handle.interfaces].flat().map(({ name }) => `\`${name}\``);
    const property = (one) =>
      this.item(`${one.name}: ${this.type(one.type)}`, textOf(one) + (one.setter ? " It can be set." : ""));
    return paragraphs(
      `## ${handle.name}`,
      isOwn && `${textOf(handle)} ${parents.length > 0 ? `Extends ${parents.join(", ")}.` : ""}`,
      members
        .filter(({ kind }) => kind === "property")
        .map(property)
        .join("\n"),
      members.filter(({ kind }) => kind === "method").map((method) => this.method(method)),
    );
  }

  method(method) {
    const positional = positionalOf(method);
    const options = method.parameters.filter((parameter) => !positional.includes(parameter));
    const spell = ({ name, optional, type }) => `${name}${optional ? "?" : ""}: ${this.type(type)}`;
    const parameters = [
      ...positional.map(spell),
      ...(options.length > 0 ? [`options?: { ${options.map(spell).join("; ")} }`] : []),
    ];
    const names = Object.entries(this.otherNames).map(([language, all]) => `${language}: \`${all.get(method.id)}\`.`);
    const described = method.parameters.filter(({ description }) => description);
    return paragraphs(
      `### ${method.name}`,
      `\`${method.name}(${parameters.join(", ")}): ${method.isFluent ? "this" : this.type(method.returns)}\``,
      [textOf(method), ...names].join(" "),
      described.map(({ name, description }) => this.item(name, prose(description))).join("\n"),
    );
  }

  dto(dto) {
    const field = (one) => this.item(`${one.name}${one.optional ? "?" : ""}: ${this.type(one.type)}`, textOf(one));
    return paragraphs(`## ${dto.name}`, textOf(dto), dto.fields.map(field).join("\n"));
  }

  enum(type) {
    return paragraphs(
      `## ${type.name}`,
      textOf(type),
      type.members.map((one) => this.item(one.name, textOf(one))).join("\n"),
    );
  }

  item(code, text) {
    return `- \`${code}\`${text ? `: ${text}` : ""}`;
  }

  type(type) {
    if ("id" in type) return this.plan[type.kind](type.id).name;
    const parts = childTypes(type).map((child) => this.type(child));
    if (type.kind === "union") return parts.join(" | ");
    if (type.kind === "nullable") return `${parts[0]} | null`;
    if (type.kind === "array") return /[| ]/.test(parts[0]) ? `(${parts[0]})[]` : `${parts[0]}[]`;
    if (type.kind === "record") return `Record<string, ${parts[0]}>`;
    if (type.kind === "callback") {
      const parameters = type.parameters.map((one) => `${one.name}: ${this.type(one.type)}`);
      return `async (${parameters.join(", ")}) => ${this.type(type.returns)}`;
    }
    const generic = { list: "LiveList", dict: "LiveDict", cancellationToken: "AbortSignal" }[type.kind];
    return (generic ?? WORDS[type.kind] ?? type.kind) + (parts.length > 0 ? `<${parts.join(", ")}>` : "");
  }
}
