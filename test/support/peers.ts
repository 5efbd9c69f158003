import { createRequire } from "node:module";
import { dirname } from "node:path";

const peers = createRequire(new URL("../peers/package.json", import.meta.url));

/** The folder of a package that `test/peers` names. npm puts it there, or at the top if that has no other version. */
export function peerPackage(name: string): string {
  return dirname(peers.resolve(`${name}/package.json`));
}
