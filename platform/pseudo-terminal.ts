// A terminal for a child to print to, whose output comes to us. Node cannot make one, so util-linux's `script` does.

import { spawn } from "node:child_process";
import { closeSync, constants, openSync } from "node:fs";
import type { Duplex, Readable } from "node:stream";
import { findTerminalTools } from "./processes.js";

export interface PseudoTerminal {
  descriptor: number;
  /** Ends after `close`, once all has been read. */
  output: Readable;
  close(): void;
}

/** The terminal has the size of `screen`. Gives nothing where none can be made. */
export async function openPseudoTerminal(screen: NodeJS.WriteStream): Promise<PseudoTerminal | undefined> {
  const tools = findTerminalTools();
  if (!tools) return undefined;
  // The shell names the device, and keeps it open until its descriptor 3 closes, which happens however we end.
  const settings = `-opost cols ${screen.columns} rows ${screen.rows}`;
  const command = `command -p stty ${settings}; command -p tty >&3; read -r <&3`;
  const script = spawn(tools.script, ["--quiet", "--command", command, "/dev/null"], {
    cwd: "/",
    env: { SHELL: tools.bash },
    detached: true,
    stdio: ["pipe", "pipe", "ignore", "pipe"],
  });
  const [, output, , control] = script.stdio as unknown as [unknown, Readable, unknown, Duplex];
  try {
    const device = await new Promise<Buffer>((resolve, reject) => {
      script.on("error", reject).on("exit", reject);
      control.on("error", reject).once("data", resolve);
    });
    const descriptor = openSync(device.toString().trim(), constants.O_RDWR | constants.O_NOCTTY);
    const close = () => {
      closeSync(descriptor);
      control.destroy();
    };
    return { descriptor, output, close };
  } catch {
    control.destroy();
    return undefined;
  }
}
