// Runs real programs for tests, polyhost among them.

import { spawn, type ChildProcess } from "node:child_process";
import { mkdirSync, mkdtempSync, realpathSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, inject, vi } from "vitest";

export const REPOSITORY = fileURLToPath(new URL("../..", import.meta.url));
export const POLYHOST = join(REPOSITORY, "dist/cli/main.js");

export interface RunOptions {
  cwd?: string;
  env?: Record<string, string | undefined>;
}

export interface Result {
  code: number | null;
  stdout: string;
  stderr: string;
  /** Both streams, as a terminal would show them. */
  output: string;
}

/** A new folder holding the given files. All of them are removed when the test run ends. */
export function folderWith(files: Record<string, string | Buffer> = {}): string {
  const folder = realpathSync(mkdtempSync(join(inject("scratch"), "t")));
  writeFiles(folder, files);
  return folder;
}

export function writeFiles(folder: string, files: Record<string, string | Buffer>): void {
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), content);
  }
}

/** A program that is running, and what it has printed so far. */
export class Started {
  readonly child: ChildProcess;
  readonly ended: Promise<Result>;
  stdout = "";
  stderr = "";
  output = "";

  constructor(command: string, args: string[], { cwd, env }: RunOptions = {}) {
    const cache = join(inject("scratch"), "cache");
    // On any system, APPDATA keeps user secrets out of the home folder.
    const folders = { POLYHOST_CACHE: cache, APPDATA: join(inject("scratch"), "data") };
    this.child = spawn(command, args, {
      cwd,
      env: { ...process.env, POLYHOST_BIN: POLYHOST, ...folders, NO_COLOR: "1", ...env },
      stdio: ["ignore", "pipe", "pipe"],
    });
    for (const stream of ["stdout", "stderr"] as const) {
      this.child[stream]?.setEncoding("utf8").on("data", (text: string) => {
        this[stream] += text;
        this.output += text;
      });
    }
    this.ended = new Promise((resolve, reject) => {
      this.child.on("error", reject);
      this.child.on("close", (code) =>
        resolve({ code, stdout: this.stdout, stderr: this.stderr, output: this.output }),
      );
    });
  }

  /** Waits until the output matches, and fails with the output if the program ends first. */
  async waitFor(pattern: RegExp, timeout = 240_000): Promise<RegExpExecArray> {
    let hasEnded = false;
    void this.ended.finally(() => (hasEnded = true));
    await vi.waitUntil(() => hasEnded || pattern.test(this.output), { timeout, interval: 20 }).catch(() => {});
    const match = pattern.exec(this.output);
    if (!match) throw new Error(`The output does not match ${pattern}:\n${this.output}`);
    return match;
  }

  stop(signal: NodeJS.Signals = "SIGINT"): Promise<Result> {
    this.child.kill(signal);
    return this.ended;
  }
}

export function run(command: string, args: string[], options?: RunOptions): Promise<Result> {
  return new Started(command, args, options).ended;
}

/** Runs a program that has to succeed. */
export async function succeed(command: string, args: string[], options?: RunOptions): Promise<Result> {
  const result = await run(command, args, options);
  expect(result.code, `${command} ${args.join(" ")}\n${result.output}`).toBe(0);
  return result;
}

export function startPolyhost(args: string[], options?: RunOptions): Started {
  return new Started(process.execPath, [POLYHOST, ...args], options);
}

export function polyhost(args: string[], options?: RunOptions): Promise<Result> {
  return startPolyhost(args, options).ended;
}

export function generateSdk(language: string, libraries: string[], output: string, cwd?: string): Promise<Result> {
  return succeed(process.execPath, [POLYHOST, "sdk", "generate", ...libraries, "-l", language, "-o", output], { cwd });
}

/** Gives the archive that `npm pack` makes of a folder. */
export async function pack(folder: string): Promise<string> {
  const cwd = folderWith();
  return join(cwd, (await succeed("npm", ["pack", folder, "--ignore-scripts", "--silent"], { cwd })).stdout.trim());
}

export async function npmInstall(cwd: string, ...archives: string[]): Promise<void> {
  await succeed("npm", ["install", "--prefer-offline", "--no-audit", "--no-fund", ...archives], { cwd });
}
