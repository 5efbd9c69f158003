// Aspire.Hosting.Go: apps that `go run` builds and starts.

export * from "./apps.js";
export { withDelveServer } from "./delve.js";
export { withGoPrivate } from "./image.js";
export { GoAppResource, type DelveServerOptions } from "./resources.js";
