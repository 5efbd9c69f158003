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

/** Appends arguments for `cargo run` itself. @ats @atsTarget builder */
export function withCargoArgs<T extends RustAppResource>(resource: T, args: string[]): T {
  resource.builder.checkEditable();
  resource.cargoArgs.push(...args);
  return resource;
}

/** Turns on features, beside those of earlier calls. @ats @atsTarget builder */
export function withCargoFeatures<T extends RustAppResource>(resource: T, features: string[]): T {
  resource.builder.checkEditable();
  resource.features.push(...features);
  return resource;
}

/** Builds with `--release`, unless a profile is named. An image does by default. @ats @atsTarget builder */
export function withCargoReleaseBuild<T extends RustAppResource>(resource: T, releaseBuild = true): T {
  resource.builder.checkEditable();
  resource.isRelease = releaseBuild;
  return resource;
}

/** Builds with `--locked`, which fails if `Cargo.lock` would have to change. An image does by default. @ats @atsTarget builder */
export function withCargoLocked<T extends RustAppResource>(resource: T, locked = true): T {
  resource.builder.checkEditable();
  resource.isLocked = locked;
  return resource;
}

/** Chooses which of the package's binaries to run. @ats @atsTarget builder */
export function withCargoBinTarget<T extends RustAppResource>(resource: T, binName: string): T {
  return withOption(resource, "--bin", "binName", binName);
}

/** Runs one of the package's examples. @ats @atsTarget builder */
export function withCargoExample<T extends RustAppResource>(resource: T, exampleName: string): T {
  return withOption(resource, "--example", "exampleName", exampleName);
}

/** Chooses a package of the workspace. @ats @atsTarget builder */
export function withCargoPackage<T extends RustAppResource>(resource: T, packageName: string): T {
  return withOption(resource, "--package", "packageName", packageName);
}

/**
 * Names the `Cargo.toml` to build. The app still runs in its own folder.
 * @param manifestPath Relative to the app's folder.
 * @ats @atsTarget builder
 */
export function withCargoManifestPath<T extends RustAppResource>(resource: T, manifestPath: string): T {
  return withOption(resource, "--manifest-path", "manifestPath", manifestPath);
}

/** Builds for a target, such as `x86_64-unknown-linux-musl`. @ats @atsTarget builder */
export function withCargoTarget<T extends RustAppResource>(resource: T, target: string): T {
  return withOption(resource, "--target", "target", target);
}

/** Builds with a profile. It outranks `withCargoReleaseBuild`. @ats @atsTarget builder */
export function withCargoProfile<T extends RustAppResource>(resource: T, profileName: string): T {
  return withOption(resource, "--profile", "profileName", profileName);
}
