// What `node --import` loads before a TypeScript apphost.

import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { APPHOST_TSCONFIG, STATE_DIRECTORY } from "./paths.js";
import { registerHooks, registerTypeScript } from "./register.js";

const tsconfig = existsSync(APPHOST_TSCONFIG) ? resolve(APPHOST_TSCONFIG) : undefined;
await registerTypeScript(tsconfig ?? false, resolve(STATE_DIRECTORY, "cache"));
registerHooks(tsconfig);
