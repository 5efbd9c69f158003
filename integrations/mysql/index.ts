// Aspire.Hosting.MySql

export {
  addMySql,
  MySqlServerResource,
  withDataBindMount,
  withDataVolume,
  withInitFiles,
  withPassword,
} from "./server.js";
export * from "./database.js";
export * from "./phpmyadmin.js";
