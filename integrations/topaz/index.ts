// Polyhost.Hosting.Topaz

export { addTopaz, TopazResource, withDataVolume } from "./emulator.js";
export * from "./mcp.js";
export * from "./scopes.js";
export * from "./services.js";
