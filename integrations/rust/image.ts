// The generated image of a Rust app.

import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import {
  dockerfileStageRun,
  requirePath,
  runWithMounts,
  shellLine,
  type ImageContext,
  type ImageRecipe,
} from "polyhost/hosting";
import { cargoArgsOf, type RustAppResource } from "./resources.js";

/** `cargo run` then copies the binary that it would have started, so a run and an image cannot choose differently. */
const COPY_AS_RUNNER = ["--config", 'target."cfg(all())".runner="cp"'];

export function recipeOf(app: RustAppResource): ImageRecipe {
  const target = app.options.get("--target");
  return {
    isContext: isWorkspace,
    // The second is that of a workspace above.
    ignored: ["target", "/target"],
    build: (context) => ({
      image: "docker.io/library/rust:1.97-alpine3.24",
      run(stage) {
        // The target is added after the copy, since the app's files may choose the toolchain.
        if (target) dockerfileStageRun(stage, shellLine("rustup", "target", "add", target));
        const copy = shellLine("cargo", "run", ...argsOf(app, context), ...COPY_AS_RUNNER, "--", `/out/${app.name}`);
        runWithMounts(stage, `mkdir /out && ${copy}`, ["type=cache,target=/usr/local/cargo/registry,sharing=locked"]);
      },
    }),
    runtime: () => ({
      image: "docker.io/library/alpine:3.24",
      copies: [["/out", "/app"]],
      entrypoint: [`/app/${app.name}`],
      httpClient: "busybox",
    }),
  };
}

function isWorkspace(folder: string): boolean {
  const manifest = join(folder, "Cargo.toml");
  return existsSync(manifest) && /^\s*\[workspace[\].]/m.test(readFileSync(manifest, "utf8"));
}

function argsOf(app: RustAppResource, context: ImageContext): string[] {
  const options = new Map(app.options);
  const manifest = options.get("--manifest-path");
  requirePath(app, "manifest", manifest ?? "Cargo.toml");
  if (manifest !== undefined) options.set("--manifest-path", context.pathOf("manifest", manifest));
  const { features, cargoArgs, isRelease = true, isLocked = existsSync(join(context.folder, "Cargo.lock")) } = app;
  return cargoArgsOf({ options, features, cargoArgs, isRelease, isLocked });
}
