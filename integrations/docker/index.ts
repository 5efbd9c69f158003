// Aspire.Hosting.Docker

export { addDockerComposeEnvironment } from "./steps.js";
export * from "./environment.js";
export * from "./file.js";
export * from "./service.js";
export { CapturedEnvironmentVariable } from "./variables.js";
