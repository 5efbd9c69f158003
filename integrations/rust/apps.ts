import { ArgumentError } from "polyhost/ats";
import {
  onBeforeResourceStarted,
  publishAsImage,
  requirePath,
  withArgsCallback,
  withOtlpExporter,
  withRequiredCommand,
  type DistributedApplicationBuilder,
} from "polyhost/hosting";
import { recipeOf } from "./image.js";
import { cargoArgsOf, RustAppResource, type Option } from "./resources.js";

/**
 * Adds an app for `cargo run` to build and start. The arguments of `withArgs` go to the app, not to Cargo.
 * @param appDirectory Relative to the apphost's folder.
 * @ats
 */
export function addRustApp(
  builder: DistributedApplicationBuilder,
  name: string,
  appDirectory: string,
): RustAppResource {
  const app = withOtlpExporter(builder.add(new RustAppResource(builder, name, "cargo", appDirectory)));
  if (builder.executionContext.isPublishMode) return publishAsImage(app, recipeOf);
  withRequiredCommand(app, "cargo", "https://www.rust-lang.org/tools/install");
  withArgsCallback(app, async ({ args }) => {
    for (const arg of ["run", ...cargoArgsOf(app), "--"]) args.add(arg);
  });
  return onBeforeResourceStarted(app, async () => {
    requirePath(app, "folder", ".");
    const manifest = app.options.get("--manifest-path");
    if (manifest !== undefined) requirePath(app, "manifest", manifest);
  });
}

function withOption<T extends RustAppResource>(app: T, option: Option, parameter: string, value: string): T {
  if (value.trim() === "") throw new ArgumentError(parameter, `The value of Cargo's ${option} may not be empty.`);
  app.builder.checkEditable();
  app.options.set(option, value);
  return app;
}

/** Appends arguments for `cargo run` itself. @ats */
export function withCargoArgs<T extends RustAppResource>(builder: T, args: string[]): T {
  builder.builder.checkEditable();
  builder.cargoArgs.push(...args);
  return builder;
}

/** Turns on features, beside those of earlier calls. @ats */
export function withCargoFeatures<T extends RustAppResource>(builder: T, features: string[]): T {
  builder.builder.checkEditable();
  builder.features.push(...features);
  return builder;
}

/** Builds with `--release`, unless a profile is named. An image does by default. @ats */
export function withCargoReleaseBuild<T extends RustAppResource>(builder: T, releaseBuild = true): T {
  builder.builder.checkEditable();
  builder.isRelease = releaseBuild;
  return builder;
}

/** Builds with `--locked`, which fails if `Cargo.lock` would have to change. An image does by default. @ats */
export function withCargoLocked<T extends RustAppResource>(builder: T, locked = true): T {
  builder.builder.checkEditable();
  builder.isLocked = locked;
  return builder;
}

/** Chooses which of the package's binaries to run. @ats */
export function withCargoBinTarget<T extends RustAppResource>(builder: T, binName: string): T {
  return withOption(builder, "--bin", "binName", binName);
}

/** Runs one of the package's examples. @ats */
export function withCargoExample<T extends RustAppResource>(builder: T, exampleName: string): T {
  return withOption(builder, "--example", "exampleName", exampleName);
}

/** Chooses a package of the workspace. @ats */
export function withCargoPackage<T extends RustAppResource>(builder: T, packageName: string): T {
  return withOption(builder, "--package", "packageName", packageName);
}

/**
 * Names the `Cargo.toml` to build. The app still runs in its own folder.
 * @param manifestPath Relative to the app's folder.
 * @ats
 */
export function withCargoManifestPath<T extends RustAppResource>(builder: T, manifestPath: string): T {
  return withOption(builder, "--manifest-path", "manifestPath", manifestPath);
}

/** Builds for a target, such as `x86_64-unknown-linux-musl`. @ats */
export function withCargoTarget<T extends RustAppResource>(builder: T, target: string): T {
  return withOption(builder, "--target", "target", target);
}

/** Builds with a profile. It outranks `withCargoReleaseBuild`. @ats */
export function withCargoProfile<T extends RustAppResource>(builder: T, profileName: string): T {
  return withOption(builder, "--profile", "profileName", profileName);
}
