// Aspire.Hosting.PostgreSQL

export * from "./companions.js";
export * from "./database.js";
export * from "./mcp.js";
export {
  addPostgres,
  PostgresServerResource,
  withDataBindMount,
  withDataVolume,
  withInitFiles,
  withPassword,
  withPostgresHostPort,
  withUserName,
} from "./server.js";
