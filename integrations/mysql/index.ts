// Aspire.Hosting.MySql

export * from "./server.js";
export * from "./database.js";
export * from "./phpmyadmin.js";
