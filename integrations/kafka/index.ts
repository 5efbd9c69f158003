// Aspire.Hosting.Kafka

export * from "./server.js";
export * from "./kafka-ui.js";
