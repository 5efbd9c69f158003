// Where polyhost keeps what it knows of this user's running apps.

import { homedir } from "node:os";
import { join } from "node:path";

export function stateDirectory(): string {
  const { POLYHOST_STATE, XDG_STATE_HOME, LOCALAPPDATA } = process.env;
  return POLYHOST_STATE || join(XDG_STATE_HOME || LOCALAPPDATA || join(homedir(), ".local", "state"), "polyhost");
}
