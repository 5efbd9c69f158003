// The table of keys in the page on configuration, from the JSON Schema that editors get.

import { CONFIG_SCHEMA } from "../../dist/cli/project/config-schema.js";
import { prose, table } from "./markdown.js";

const TABLE = /(?<=<!-- `npm run api` writes this table\. -->\n)[^]*?(?=\n## )/;

export function withConfigurationKeys(page) {
  return page.replace(TABLE, () => `\n${table(["Key", "Type", "Meaning"], rowsOf(CONFIG_SCHEMA, []))}\n`);
}

/** The bundled packages are keys too, and the API's index lists them. */
function rowsOf({ type, description, examples, properties = {}, additionalProperties }, path) {
  const named = path.at(-1) === "packages" ? [] : Object.entries(properties);
  const children = additionalProperties ? [...named, ["NAME", additionalProperties]] : named;
  const choices = examples ? ` One of ${examples.map((one) => `\`${one}\``).join(", ")}.` : "";
  const row = [`\`${path.join(".")}\``, Array.isArray(type) ? type[0] : (type ?? "any"), prose(description) + choices];
  return [...(description ? [row] : []), ...children.flatMap(([key, child]) => rowsOf(child, [...path, key]))];
}
