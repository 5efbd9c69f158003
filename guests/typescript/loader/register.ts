import { register } from "node:module";

export function registerHooks(tsconfig?: string): void {
  register("./hooks.js", import.meta.url, { data: { tsconfig } });
}

/** Lets this process import TypeScript. Call it before `registerHooks`, whose hooks have to come first. */
export async function registerTypeScript(tsconfig: string | false, cacheDirectory: string): Promise<void> {
  // tsx caches in whatever the temporary folder is as it loads, and would leave files behind there.
  const { TMPDIR } = process.env;
  process.env.TMPDIR = cacheDirectory;
  try {
    (await import("tsx/esm/api")).register({ tsconfig });
  } finally {
    if (TMPDIR === undefined) delete process.env.TMPDIR;
    else process.env.TMPDIR = TMPDIR;
  }
}
