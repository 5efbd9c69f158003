// Aspire.Hosting.Python: scripts, modules, programs and Uvicorn apps, each in a virtual environment.

export * from "./apps.js";
export { withDebugging } from "./debugging.js";
export { withPip, withUv, withVirtualEnvironment } from "./environment.js";
export * from "./resources.js";
