import { createHash } from "node:crypto";
import { existsSync, realpathSync } from "node:fs";
import { basename, join } from "node:path";

/** Aspire names a polyglot app's volumes and deployments after the program that hosts it, not after the app. */
export const ASPIRE_HOST = "aspire-managed";

/** What an app's secrets, volumes and containers are filed under. It is the same however its folder is reached. */
export interface AppIdentity {
  /** The apphost's file with links resolved, or its folder where the file is not known. */
  path: string;
  name: string;
  /** The SHA-256 of the path in lower case, as in Aspire, in hexadecimal. */
  hash: string;
}

function real(path: string): string {
  return existsSync(path) ? realpathSync.native(path) : path;
}

/** What Aspire tells one apphost's folder from another's by, in hexadecimal. */
export function aspirePathHash(directory: string): string {
  return createHash("sha256")
    .update(join(real(directory), ASPIRE_HOST).toLowerCase())
    .digest("hex");
}

export function identityOf(directory: string, file: string | undefined): AppIdentity {
  const path = real(file ?? directory);
  return { path, name: basename(real(directory)), hash: createHash("sha256").update(path.toLowerCase()).digest("hex") };
}
