// The manual's pages that are written from the code, by their paths from the repository's root.

import { readFileSync } from "node:fs";
import { format } from "prettier";
import { apiPages } from "./api.js";
import { commandsPage } from "./commands.js";
import { withConfigurationKeys } from "./configuration.js";

export async function generatedPages() {
  const configuration = readFileSync(new URL("../../docs/reference/configuration.md", import.meta.url), "utf8");
  const pages = [
    ["commands.md", commandsPage()],
    ["configuration.md", withConfigurationKeys(configuration)],
    ...(await apiPages()).map(([file, text]) => [`api/${file}`, text]),
  ];
  const formatted = async ([file, text]) => [`docs/reference/${file}`, await format(text, { parser: "markdown" })];
  return Promise.all(pages.map(formatted));
}
