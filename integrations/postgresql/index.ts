// Aspire.Hosting.PostgreSQL

export * from "./companions.js";
export * from "./database.js";
export * from "./mcp.js";
export * from "./server.js";
