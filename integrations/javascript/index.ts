// Aspire.Hosting.JavaScript: apps that run on Node or Bun, or through a package's script.

export * from "./apps.js";
export { withBrowserDebugger } from "./browser.js";
export { withBuildScript, withBun, withNpm, withPnpm, withRunScript, withYarn } from "./package-managers.js";
export * from "./publishing.js";
export * from "./resources.js";
