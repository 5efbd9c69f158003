// A container's terminal is the engine's own. It is attached to only once somebody asks for it.

import { tmpdir } from "node:os";
import { inheritedVariables } from "../../../platform/child-processes.js";
import type { Engine } from "../../../platform/container-engine/engine.js";
import { signalTree } from "../../../platform/processes.js";
import type { Terminal } from "../../features/processes/terminal.js";
import type { TerminalProcess } from "../launch/terminal.js";

/** `attach` shows nothing from before it, not even a prompt. The engine's usual keys to detach would hold back Ctrl-P. */
const ATTACH = `stty raw -echo; "$0" logs --tail=100 "$1"; exec "$0" attach --sig-proxy=false '--detach-keys=ctrl-]' "$1"`;

export class ContainerTerminal {
  #attachment: Promise<TerminalProcess> | undefined;

  constructor(
    private readonly engine: Engine,
    private readonly id: string,
  ) {}

  async open(): Promise<Terminal> {
    return (await (this.#attachment ??= this.#attach())).terminal;
  }

  async close(): Promise<void> {
    const attachment = await this.#attachment?.catch(() => undefined);
    if (!attachment) return;
    // Docker's `attach` does not end when it is asked to, and has nothing to tidy up.
    signalTree(attachment.pid, "SIGKILL");
    await attachment.ended;
  }

  /** The engines attach only to a terminal, whose size they pass on. */
  async #attach(): Promise<TerminalProcess> {
    const forget = () => (this.#attachment = undefined);
    const { startInTerminal } = await import("../launch/terminal.js");
    const args = ["-c", ATTACH, this.engine.program, this.id];
    const attachment = startInTerminal({ command: "/bin/sh", args, directory: tmpdir(), env: inheritedVariables() });
    attachment.then(({ ended }) => ended).then(forget, forget);
    return attachment;
  }
}
