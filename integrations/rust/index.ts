// Aspire.Hosting.Rust: apps that `cargo run` builds and starts.

export * from "./apps.js";
export { RustAppResource } from "./resources.js";
