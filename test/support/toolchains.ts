// Tests that need a program which may not be installed.

import { spawnSync } from "node:child_process";
import { describe, test } from "vitest";

export interface Toolchain {
  name: string;
  /** A command line that succeeds if it is installed. */
  probe: [command: string, ...args: string[]];
  howToInstall: string;
}

/** Like `describe`. Without the toolchains it is skipped by name, and under `CI=true` it fails. */
export function describeWith(toolchains: Toolchain[], title: string, body: () => void): void {
  const missing = toolchains.find(({ probe: [command, ...args] }) => spawnSync(command, args).status !== 0);
  if (!missing) {
    describe(title, body);
    return;
  }
  const reason = `${missing.name} is not installed. ${missing.howToInstall}`;
  if (process.env.CI !== "true") process.stderr.write(`Skipping "${title}": ${reason}\n`);
  test.skipIf(process.env.CI !== "true")(`${title}: ${reason}`, () => {
    throw new Error(reason);
  });
}

export const DOTNET: Toolchain = {
  name: "The .NET 10 SDK",
  probe: ["sh", "-c", "dotnet --list-sdks | grep -q '^10\\.'"],
  howToInstall: "Put its dotnet on PATH.",
};
