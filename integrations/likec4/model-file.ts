// Keeps the model's file up to date while the app runs.

import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { UsageError } from "polyhost/ats";
import { replaceFile, type DistributedApplicationBuilder, type Resource } from "polyhost/hosting";
import { elementsOf, type Link } from "./elements.js";
import { DSL_FILE, type AspireC4Options } from "./options.js";
import { HEADER, printModel } from "./print.js";

/** Changes come in bursts, and LikeC4 lays the diagram out again at each write. */
const DEBOUNCE_MILLISECONDS = 100;

/** The run that writes each file. It outlives a run, so that after a reload the old run leaves the file alone. */
const writers = new Map<string, ModelFile>();

export class ModelFile {
  readonly path: string;
  readonly #urls = new Map<string, Link[]>();
  #written = "";
  #isDue = false;
  #hasFailed = false;

  constructor(
    private readonly builder: DistributedApplicationBuilder,
    private readonly options: AspireC4Options,
    private readonly isShown: (resource: Resource) => boolean,
  ) {
    const name = `${options.fileName ?? "model.gen"}.c4`;
    this.path = resolve(builder.appHostDirectory, options.outputDirectory ?? "likec4", name);
  }

  /** Fails if the folder cannot be made ready. The file is first written as the resources are about to start. */
  startUpdating(): void {
    const { additionalDSLFiles: files = [] } = this.options;
    const sources = files.map((file) => resolve(this.builder.appHostDirectory, file));
    prepareFolder(this.path, sources);
    this.builder.live.listen((event) => {
      if (event.kind === "log") return;
      if (event.kind === "url") this.#urls.set(event.resource, [...(this.#urls.get(event.resource) ?? []), event]);
      if (event.kind === "starting") {
        const isReload = writers.has(this.path) && existsSync(this.path);
        writers.set(this.path, this);
        if (!isReload) this.#write();
      }
      this.#writeSoon();
    });
  }

  #writeSoon(): void {
    if (this.#isDue) return;
    this.#isDue = true;
    const written = sleep(DEBOUNCE_MILLISECONDS).then(() => {
      this.#isDue = false;
      this.#write();
    });
    void this.builder.live.finishBeforeExit(written);
  }

  /** The server never sees half a file. */
  #write(): void {
    const { path, builder, options } = this;
    if (writers.get(path) !== this) return;
    const text = printModel(elementsOf(builder.resources.filter(this.isShown), this.#urls, options), options);
    if (text === this.#written) return;
    try {
      replaceFile(path, text);
      this.#written = text;
      this.#hasFailed = false;
    } catch (error) {
      if (!this.#hasFailed) builder.live.log("polyhost", [`warning: ${(error as Error).message}`]);
      this.#hasFailed = true;
    }
  }
}

/** This mark goes at the end of a copy, so that LikeC4's errors give the lines of the original. */
const COPY_MARK = "\n// Copied here by polyhost at each start. Edit the original.\n";

/** @param sources The files to copy beside the model. */
export function prepareFolder(model: string, sources: string[]): void {
  const folder = dirname(model);
  if (existsSync(model) && !read(model).startsWith(HEADER)) throw wouldBeLost(model, "choose another fileName");
  const copies = new Map<string, string>();
  for (const source of sources) {
    const copy = join(folder, basename(source));
    if (!existsSync(source)) throw new UsageError(`${source}, of additionalDSLFiles, does not exist.`);
    if (copy === source) continue;
    if (copy === model || copies.has(copy)) {
      throw new UsageError(`${source}, of additionalDSLFiles, has the name of another of the files.`);
    }
    if (existsSync(copy) && !isCopy(copy)) throw wouldBeLost(copy, `rename ${source}`);
    copies.set(copy, read(source) + COPY_MARK);
  }

  mkdirSync(folder, { recursive: true });
  for (const path of copiesIn(folder)) if (!copies.has(path) && !sources.includes(path)) rmSync(path);
  for (const [path, text] of copies) replaceFile(path, text);
}

function copiesIn(folder: string): string[] {
  return readdirSync(folder, { withFileTypes: true })
    .filter((entry) => entry.isFile() && DSL_FILE.test(entry.name))
    .map(({ name }) => join(folder, name))
    .filter(isCopy);
}

function isCopy(path: string): boolean {
  return read(path).endsWith(COPY_MARK);
}

function read(path: string): string {
  return readFileSync(path, "utf8");
}

function wouldBeLost(path: string, remedy: string): Error {
  return new UsageError(`${path} was not written by polyhost, and would be lost. Move it, or ${remedy}.`);
}
