import { existsSync } from "node:fs";
import { basename, delimiter, dirname, join } from "node:path";
import { readText } from "../../codegen/documents.js";
import { UserError } from "../../protocol/errors.js";
import { DEFAULT_LAYOUT, type AppHost, type Guest, type GuestTools } from "../common/guest.js";
import { build, checkToolchain } from "./build.js";

const APPHOST = `use aspire::*;

// A small web server, so that there is something to see. Put your own services in its place.
const SERVER: &str =
    "require('http').createServer((_, response) => response.end('Hello')).listen(process.env.PORT)";

fn main() -> Result<()> {
    let builder = create_builder()?;

    builder
        .add_executable("hello", "node", ".", ["-e", SERVER])?
        .with_http_endpoint_with(WithHttpEndpointOptions::default().env("PORT"))?;

    builder.build()?.run()
}
`;

const SDK_DIRECTORY = DEFAULT_LAYOUT.directory;
const BUILD_DIRECTORY = ".aspire/rust";
const DEPENDENCY = `aspire = { path = "${SDK_DIRECTORY}" }`;

/** Files and variables that change a build, besides its manifest and sources. */
const SETTINGS_FILES = ["build.rs", ".cargo/config.toml", "rust-toolchain", "rust-toolchain.toml"];
const SETTINGS_VARIABLES = ["RUSTFLAGS", "RUSTUP_TOOLCHAIN"];

export const guest: Guest = {
  async prepare(appHost, tools) {
    const { file, directory } = appHost;
    const manifest = manifestFor(appHost, tools);
    const program = join(directory, BUILD_DIRECTORY, process.platform === "win32" ? "apphost.exe" : "apphost");
    const inputs = [file, manifest, ...SETTINGS_FILES.map((name) => join(directory, name))];
    const step = async () => {
      await checkToolchain(tools);
      const sources = await build({ manifest, program, env: cargoEnv(appHost) }, tools);
      return [program, join(dirname(manifest), "Cargo.lock"), ...sources.filter((source) => !inputs.includes(source))];
    };
    await tools.whenChanged("build", inputs, step, JSON.stringify(SETTINGS_VARIABLES.map((name) => process.env[name])));
    return { command: program, args: [] };
  },
  scaffold: () => [
    { path: "apphost.rs", text: APPHOST },
    { path: "Cargo.toml", text: appHostManifest("apphost.rs", SDK_DIRECTORY) },
  ],
  runtimeCommands: { Execute: { Command: "cargo", Args: ["run", "--quiet", "--bin", "apphost", "--"] } },
};

/** The Cargo.toml beside the apphost, or else one made for it. */
function manifestFor({ file, directory }: AppHost, tools: GuestTools): string {
  if (readText(file).includes(`"${SDK_DIRECTORY}/mod.rs"`)) {
    throw new UserError(
      `${file} was written for Aspire's Rust SDK, and polyhost's is a crate with an API of its own. ` +
        `Remove 'mod aspire' and its #[path], add '${DEPENDENCY}' to Cargo.toml, and see docs/reference/sdk-rust.md for the calls.`,
    );
  }
  const own = join(directory, "Cargo.toml");
  if (!existsSync(own)) {
    const made = join(directory, BUILD_DIRECTORY, "Cargo.toml");
    tools.write(made, appHostManifest(file, `../../${SDK_DIRECTORY}`));
    return made;
  }
  if (/\baspire\b/.test(readText(own))) return own;
  throw new UserError(
    `${own} does not depend on the SDK. Add '${DEPENDENCY}' under [dependencies], ` +
      `and a [[bin]] with name = "apphost" and path = "${basename(file)}" if it has none.`,
  );
}

/** In a target folder that is shared, the SDK's folder is what tells Cargo that this is another project. */
function cargoEnv({ directory }: AppHost): Record<string, string> {
  if (process.env["CARGO_TARGET_DIR"]) return { POLYHOST_SDK_DIR: join(directory, SDK_DIRECTORY) };
  if (directory.includes(delimiter)) {
    throw new UserError(
      `Cargo cannot build in ${directory}, since the path has a '${delimiter}'. ` +
        "Rename the folder, or set CARGO_TARGET_DIR to one without it.",
    );
  }
  return { CARGO_TARGET_DIR: join(directory, BUILD_DIRECTORY, "target") };
}

/** The empty workspace keeps the apphost out of any workspace in a folder above it. */
function appHostManifest(sourceFile: string, sdkDirectory: string): string {
  return `[package]
name = "apphost"
version = "0.0.0"
edition = "2021"
publish = false

[[bin]]
name = "apphost"
path = ${JSON.stringify(sourceFile)}

[dependencies]
aspire = { path = ${JSON.stringify(sdkDirectory)} }

[workspace]
`;
}
