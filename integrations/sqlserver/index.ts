// Aspire.Hosting.SqlServer

export {
  addSqlServer,
  SqlServerServerResource,
  withDataBindMount,
  withDataVolume,
  withHostPort,
  withPassword,
} from "./server.js";
export * from "./database.js";
