// Rewrites api/, a dump of each bundled library, so that a change to one shows in review; and the generated reference.

import { execFileSync } from "node:child_process";
import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { BUNDLED } from "../dist/cli/libraries/bundled.js";
import { generatedPages } from "./reference/pages.js";

const dump = ["sdk", "dump", ...BUNDLED.keys(), "--format", "ci", "--output-directory", "api"];
execFileSync(process.execPath, ["dist/cli/main.js", ...dump], { stdio: "inherit" });
const pages = await generatedPages();
rmSync("docs/reference/api", { recursive: true, force: true });
mkdirSync("docs/reference/api");
for (const [path, text] of pages) writeFileSync(path, text);
