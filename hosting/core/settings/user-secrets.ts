// The settings that are kept for one apphost outside its repository, in the file that Aspire keeps them in.

import { homedir } from "node:os";
import { join } from "node:path";
import type { Variables } from "../../../platform/processes.js";
import { UsageError } from "../../../protocol/ats.js";
import { Settings, type Setting, type SettingChange, type SettingsFiles } from "./configuration.js";
import type { AppIdentity } from "./identity.js";

export function secretsFileOf({ hash }: AppIdentity, variables: Variables): string {
  const id = variables.ASPIRE_USER_SECRETS_ID?.trim() || `aspire-${hash.slice(0, 32)}`;
  if (/[\\/]|^\.+$/.test(id))
    throw new UsageError(`ASPIRE_USER_SECRETS_ID must be a folder's name, which '${id}' is not.`);
  // .NET goes by APPDATA wherever it is set, not only on Windows.
  const root = variables.APPDATA
    ? join(variables.APPDATA, "Microsoft/UserSecrets")
    : join(variables.HOME || homedir(), ".microsoft/usersecrets");
  return join(root, id, "secrets.json");
}

export class UserSecrets {
  /** What the file held when it was last read or changed. */
  readonly #known = new Settings();

  constructor(
    readonly file: string,
    private readonly files: SettingsFiles | undefined,
    private readonly isSource = true,
  ) {}

  get isAvailable(): boolean {
    return this.files !== undefined;
  }

  /** Whether a setting that is stored now is one that the next such run reads. */
  get isRead(): boolean {
    return this.isAvailable && this.isSource;
  }

  /** The result follows the changes that are made through this object. */
  load(): Settings {
    this.#known.replace(this.files?.read(this.file) ?? []);
    return this.#known;
  }

  set(settings: readonly Setting[]): Promise<void> {
    return this.#change(() => settings);
  }

  setFromJson(json: string): Promise<void> {
    return this.set(this.#files().parse(json, "json"));
  }

  /** Gives the stored value, which is `value` only if there was none. Two runs at once therefore agree. */
  async getOrSet(key: string, value: string): Promise<string> {
    if (this.load().get(key) === undefined) {
      await this.#change((current) => (new Settings(current).get(key) === undefined ? [[key, value]] : []));
    }
    return this.#known.get(key) ?? value;
  }

  /** Says whether there was any to delete. */
  async delete(...keys: string[]): Promise<boolean> {
    const stored = this.load();
    if (keys.every((key) => stored.get(key) === undefined)) return false;
    await this.#change(() => keys.map((key) => [key, undefined]));
    return true;
  }

  async #change(decide: (current: Setting[]) => readonly SettingChange[]): Promise<void> {
    this.#known.replace(await this.#files().change(this.file, decide));
  }

  #files(): SettingsFiles {
    if (!this.files) throw new UsageError("The program that hosts this app stores no secrets.");
    return this.files;
  }
}
