// Aspire.Hosting.Yarp

export * from "./proxy.js";
export * from "./configuration.js";
export * from "./clusters.js";
export * from "./cluster-options.js";
export * from "./routes.js";
export * from "./transforms.js";
export * from "./forwarded-headers.js";
