// Keeps the model's file up to date while the app runs.

import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { replaceFile, type DistributedApplicationBuilder, type Resource } from "polyhost/hosting";
import { elementsOf, type Link } from "./elements.js";
import { prepareFolder } from "./folder.js";
import type { AspireC4Options } from "./options.js";
import { printModel } from "./print.js";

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
