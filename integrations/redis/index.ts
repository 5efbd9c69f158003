// Aspire.Hosting.Redis. The server comes first, so that its options get the short names in SDKs.

export * from "./server.js";
export * from "./companions.js";
