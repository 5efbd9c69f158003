// Rewrites api/, a dump of each bundled library, so that a change to one shows in review; and the manual's list.

import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { scan } from "../dist/cli/api.js";
import { BUNDLED } from "../dist/cli/libraries/bundled.js";
import { capabilitiesPage } from "./capabilities.js";

const dump = ["sdk", "dump", ...BUNDLED.keys(), "--format", "ci", "--output-directory", "api"];
execFileSync(process.execPath, ["dist/cli/main.js", ...dump], { stdio: "inherit" });
writeFileSync("docs/reference/capabilities.md", await capabilitiesPage((await scan([...BUNDLED.keys()])).schemas));
