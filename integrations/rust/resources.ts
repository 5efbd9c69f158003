import { ExecutableResource, type ContainerFilesDestinationResource } from "polyhost/hosting";

export type Option = "--bin" | "--example" | "--package" | "--manifest-path" | "--target" | "--profile";

/**
 * A Rust app.
 * @ats
 * @atsId Aspire.Hosting.Rust.RustAppResource
 */
export class RustAppResource extends ExecutableResource implements ContainerFilesDestinationResource {
  /** The resource's name. @ats */
  declare readonly name: string;
  /** The program to run. @ats */
  declare readonly command: string;
  /** The app's folder, as a full path. @ats */
  declare readonly workingDirectory: string;
  readonly options = new Map<Option, string>();
  readonly features: string[] = [];
  readonly cargoArgs: string[] = [];
  readonly takesContainerFiles = true;
  /** If the apphost sets neither of these two, their defaults differ between a run and an image. */
  isLocked: boolean | undefined;
  isRelease: boolean | undefined;
}

type CargoSettings = Pick<RustAppResource, "options" | "features" | "isLocked" | "isRelease" | "cargoArgs">;

export function cargoArgsOf({ options, features, isLocked, isRelease, cargoArgs }: CargoSettings): string[] {
  const args: string[] = [...options].flat();
  if (features.length > 0) args.push("--features", features.join(","));
  if (isLocked && !cargoArgs.includes("--locked")) args.push("--locked");
  // Cargo refuses the two together.
  const hasProfile = options.has("--profile") || cargoArgs.some((arg) => /^(-r|--release|--profile(=.*)?)$/.test(arg));
  if (isRelease && !hasProfile) args.push("--release");
  return [...args, ...cargoArgs];
}
