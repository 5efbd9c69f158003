// `polyhost secret`: the settings that are stored for an apphost, outside its repository.

import { isatty } from "node:tty";
import { identityOf } from "../../hosting/core/settings/identity.js";
import { secretsFileOf, UserSecrets } from "../../hosting/core/settings/user-secrets.js";
import { messageOf, UserError } from "../../protocol/errors.js";
import { EXIT } from "../process/exit-codes.js";
import { interruption } from "../process/interrupts.js";
import { progress } from "../process/terminal.js";
import { findProject } from "../project/project.js";
import { settingsFiles } from "../project/settings-files.js";
import { isInForeground } from "../prompts/foreground.js";

export interface SecretOptions {
  apphost?: string;
  /** An older name of `apphost`. */
  format?: "table" | "json";
}

function secretsOf({ apphost }: SecretOptions): UserSecrets {
  const { appHost, variables } = findProject(apphost);
  try {
    const file = secretsFileOf(identityOf(appHost.directory, appHost.file), { ...variables, ...process.env });
    return new UserSecrets(file, settingsFiles);
  } catch (error) {
    throw new UserError(messageOf(error));
  }
}

function notFound(key: string): UserError {
  return new UserError(`There is no secret '${key}'. 'polyhost secret list' shows them all.`, EXIT.noSuchSecret);
}

export async function setSecret(key: string, value: string | undefined, options: SecretOptions): Promise<void> {
  if (key.trim() === "") throw new UserError("The key may not be empty.");
  const secrets = secretsOf(options);
  await secrets.set([[key.trim(), value ?? (isatty(0) ? await askForValue(key) : await readValue())]]);
  progress(`Stored '${key}'.`);
}

async function askForValue(key: string): Promise<string> {
  if (!isInForeground()) throw new UserError("Give the value after the key, or on standard input.");
  const [{ Screen }, { askSecret }] = await Promise.all([
    import("../prompts/screen.js"),
    import("../prompts/questions.js"),
  ]);
  const screen = new Screen();
  const asked = screen.show(new AbortController().signal, (dialog) => askSecret(dialog, key));
  const value = await Promise.race([asked, interruption()]).finally(() => screen.close());
  if (!value) throw new UserError("Nothing was stored.", EXIT.interrupted);
  return value;
}

/** The line end that `echo` or an editor adds is no part of the value. */
async function readValue(): Promise<string> {
  const { text } = await import("node:stream/consumers");
  const value = (await text(process.stdin)).replace(/\r?\n$/, "");
  if (value === "") throw new UserError("Give the value after the key, or on standard input.");
  return value;
}

export function getSecret(key: string, options: SecretOptions): void {
  const value = secretsOf(options).load().get(key);
  if (value === undefined) throw notFound(key);
  process.stdout.write(`${value}\n`);
}

export async function deleteSecret(key: string, options: SecretOptions): Promise<void> {
  if (!(await secretsOf(options).delete(key))) throw notFound(key);
  progress(`Deleted '${key}'.`);
}

export function listSecrets(options: SecretOptions): void {
  const stored = secretsOf(options).load();
  const secrets = stored.all().toSorted(([a], [b]) => (a.toLowerCase() < b.toLowerCase() ? -1 : 1));
  if (options.format === "json")
    return void process.stdout.write(`${JSON.stringify(Object.fromEntries(secrets), null, 2)}\n`);
  if (secrets.length === 0) return progress("This apphost has no secrets.");
  const width = Math.max(...secrets.map(([key]) => key.length));
  const oneLine = (value: string) => (/\p{Cc}/u.test(value) ? JSON.stringify(value) : value);
  process.stdout.write(secrets.map(([key, value]) => `${key.padEnd(width)}  ${oneLine(value)}\n`).join(""));
}

export function printSecretsPath(options: SecretOptions): void {
  process.stdout.write(`${secretsOf(options).file}\n`);
}
