// What `deploy` remembers for one environment, in the file that Aspire keeps it in. Only its owner can read it.

import { homedir } from "node:os";
import { join } from "node:path";
import type { Variables } from "../../../platform/processes.js";
import { UsageError } from "../../../protocol/ats.js";
import { Settings, type Setting, type SettingsFiles } from "./configuration.js";
import { aspirePathHash } from "./identity.js";

const VERSION_KEY = "Polyhost:StateVersion";
/** A file without a version is Aspire's, and has the same keys. */
const VERSION = 1;

export class DeploymentState {
  /** Hexadecimal digits that tell this apphost's deployments from those of others. */
  readonly appId: string;
  readonly file: string;
  /** What the file held when it was last read or changed. */
  readonly known = new Settings();

  constructor(
    directory: string,
    environmentName: string,
    variables: Variables,
    private readonly files: SettingsFiles | undefined,
  ) {
    if (!/^[\w-]+$/.test(environmentName)) {
      throw new UsageError(`The environment's name '${environmentName}' may have only letters, digits, _ and -.`);
    }
    const home = variables.ASPIRE_HOME?.trim() || join(variables.HOME || homedir(), ".aspire");
    this.appId = aspirePathHash(directory);
    this.file = join(home, "deployments", this.appId.toUpperCase(), `${environmentName.toLowerCase()}.json`);
    this.known.replace(this.#checked(files?.read(this.file) ?? []));
  }

  get(key: string): string | undefined {
    return this.known.get(key);
  }

  /** `undefined` removes a key. */
  async set(values: Record<string, string | undefined>): Promise<void> {
    const changes = Object.entries(values).filter(([key, value]) => this.get(key) !== value);
    if (changes.length > 0) await this.#change(() => changes);
  }

  /** Gives the stored value, which is `value` only if there was none. Two deployments at once therefore agree. */
  async getOrSet(key: string, value: string): Promise<string> {
    await this.#change((current) => (new Settings(current).get(key) === undefined ? [[key, value]] : []));
    return this.get(key) ?? value;
  }

  async #change(decide: Parameters<SettingsFiles["change"]>[1]): Promise<void> {
    if (!this.files) throw new UsageError("The program that hosts this app stores no deployment state.");
    const withVersion: typeof decide = (current) => [[VERSION_KEY, String(VERSION)], ...decide(this.#checked(current))];
    this.known.replace(await this.files.change(this.file, withVersion));
  }

  #checked(settings: Setting[]): Setting[] {
    const version = new Settings(settings).get(VERSION_KEY) ?? VERSION;
    if (Number(version) <= VERSION) return settings;
    throw new UsageError(
      `${this.file} has format version ${version}, and this polyhost reads up to ${VERSION}. Upgrade it.`,
    );
  }
}
