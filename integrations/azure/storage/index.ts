// Aspire.Hosting.Azure.Storage

export * from "./account.js";
export * from "./emulator.js";
export * from "./roles.js";
export * from "./services.js";
