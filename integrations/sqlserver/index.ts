// Aspire.Hosting.SqlServer

export * from "./server.js";
export * from "./database.js";
