// The host that a test's apps get.

import { onTestFinished } from "vitest";
import * as application from "../../hosting/application.js";
import { plainHost, withHost } from "../../hosting/core/host.js";
import type { RunHost } from "../../hosting/run/app.js";

let chosen: Partial<RunHost> = {};

/** For the apps that this test creates from now on. */
export function useHost(changes: Partial<RunHost>): void {
  chosen = { ...chosen, ...changes };
  onTestFinished(() => void (chosen = {}));
}

export function createBuilder(options?: application.CreateBuilderOptions, own: Partial<RunHost> = {}) {
  return withHost({ ...plainHost(), ...chosen, ...own }, () => application.createBuilder(options));
}
