// The Cargo.toml of an SDK.

/** The oldest Rust that builds an SDK. */
export const MINIMUM_RUST = "1.80";

/** Without the two features, serde_json refuses deep values and may read a number one bit off. */
export function sdkManifest(name: string, hasExtendedValues: boolean): string {
  return `[package]
name = "${name}"
version = "0.0.0"
edition = "2021"
rust-version = "${MINIMUM_RUST}"

[features]
default = [${hasExtendedValues ? '"extended-values"' : ""}]
extended-values = []

[dependencies]
serde_json = { version = "1.0.100", features = ["float_roundtrip", "unbounded_depth"] }
`;
}
