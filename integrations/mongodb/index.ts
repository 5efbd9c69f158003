// Aspire.Hosting.MongoDB

export * from "./server.js";
export * from "./database.js";
export * from "./mongo-express.js";
