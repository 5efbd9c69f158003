// Makes a fresh clone ready for `npm start` and `npm test`: installs what is missing, then builds what is stale.
// With `--without-peers`, it leaves out the large packages of test/peers.

import { execSync } from "node:child_process";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

const INSTALLED_FROM = "node_modules/.polyhost-lock.json";
const PEERS = "node_modules/polyhost-test-peers";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));

const withPeers = !process.argv.includes("--without-peers");
const lock = readFileSync("package-lock.json", "utf8");
const isCurrent = existsSync(INSTALLED_FROM) && readFileSync(INSTALLED_FROM, "utf8") === lock;
if (!isCurrent || (withPeers && !existsSync(PEERS))) {
  const options = "--global=false --install-links=false --include=dev --ignore-scripts --no-audit --no-fund";
  // Progress goes to stderr, so that `npm pack --silent` prints only the name of the packed file.
  const stdio = ["inherit", process.stderr, "inherit"];
  execSync(`npm ci ${options}${withPeers ? "" : " --workspaces=false --loglevel=error"}`, { stdio });
  writeFileSync(INSTALLED_FROM, lock);
}
await import("./build.js");
