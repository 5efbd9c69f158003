// The apphost's settings. Keys ignore case, and `:` separates their parts.

export type Setting = readonly [key: string, value: string];

/** The settings from one source. Of two with the same key, the later counts. */
export class Settings {
  readonly #settings = new Map<string, Setting>();

  constructor(settings: readonly Setting[] = []) {
    this.replace(settings);
  }

  get(key: string): string | undefined {
    return this.#settings.get(key.toLowerCase())?.[1];
  }

  set(key: string, value: string): void {
    this.#settings.set(key.toLowerCase(), [key, value]);
  }

  all(): Setting[] {
    return [...this.#settings.values()];
  }

  replace(settings: readonly Setting[]): void {
    this.#settings.clear();
    for (const [key, value] of settings) this.set(key, value);
  }
}

/** Most shells cannot set a variable with a hyphen in its name, so an underscore may stand for one. */
export function spellingsOf(key: string): string[] {
  return [key, key.replaceAll("-", "_")];
}

export class Configuration {
  readonly #changes = new Settings();
  readonly #sources: Settings[];

  /** @param sources From the weakest to the strongest. */
  constructor(sources: readonly Settings[]) {
    this.#sources = [...sources, this.#changes];
  }

  /** The value in the strongest source that has any of the keys. */
  get(...keys: string[]): string | undefined {
    const values = this.#sources.toReversed().flatMap((source) => keys.map((key) => source.get(key)));
    return values.find((value) => value !== undefined);
  }

  /** Outranks every source, for this run. */
  set(key: string, value: string): void {
    this.#changes.set(key, value);
  }

  /** The next part of each key that starts with `prefix`, in order, with numbers in theirs. */
  partsAfter(prefix: string): string[] {
    const depth = prefix.split(":").length - 1;
    const parts = this.#sources
      .flatMap((source) => source.all())
      .filter(([key]) => key.toLowerCase().startsWith(prefix.toLowerCase()))
      .map(([key]) => key.split(":")[depth] ?? "");
    const distinct = new Map(parts.toReversed().map((part) => [part.toLowerCase(), part]));
    return [...distinct.values()].toSorted(new Intl.Collator("en", { numeric: true }).compare);
  }
}

/** A key's new value, or `undefined` to remove it. */
export type SettingChange = readonly [key: string, value: string | undefined];

/** How JSON files of settings are read and changed. The host supplies it, so that one reader serves all files. */
export interface SettingsFiles {
  /** @param source What messages call the text. */
  parse(text: string, source: string): Setting[];
  /** A file that does not exist has no settings. */
  read(file: string): Setting[];
  /**
   * Changes a file that only its owner may read, and gives all that it then holds.
   * No other process changes it between the reading that `decide` is shown and the writing.
   */
  change(file: string, decide: (current: Setting[]) => readonly SettingChange[]): Promise<Setting[]>;
}
