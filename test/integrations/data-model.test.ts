// What the data services say of themselves, without running them.

import * as hosting from "polyhost/hosting";
import { describe, expect, test } from "vitest";
import { evaluate } from "../../hosting/core/values.js";
import * as garnet from "../../integrations/garnet/index.js";
import * as kafka from "../../integrations/kafka/index.js";
import * as mongodb from "../../integrations/mongodb/index.js";
import * as mysql from "../../integrations/mysql/index.js";
import * as nats from "../../integrations/nats/index.js";
import * as postgres from "../../integrations/postgresql/index.js";
import * as qdrant from "../../integrations/qdrant/index.js";
import * as redis from "../../integrations/redis/index.js";
import * as sqlserver from "../../integrations/sqlserver/index.js";
import * as valkey from "../../integrations/valkey/index.js";
import { folderWith } from "../support/commands.js";

function newBuilder(operation = "Run") {
  const builder = hosting.createBuilder({ args: [], projectDirectory: folderWith() });
  Object.assign(builder.executionContext, { operation });
  return builder;
}

/** Each parameter comes to its name and some awkward marks, and each part of an endpoint to `<endpoint.part>`. */
async function show(term): Promise<string> {
  const resolver = {
    parameter: ({ name }) => `${name};@`,
    endpoint: ({ endpointName }, property) => `<${endpointName}.${property}>`,
  };
  return (await evaluate(term, resolver)).text;
}

async function variablesOf(resource): Promise<Record<string, string>> {
  const variables = new Map();
  for (const step of resource.environmentSteps) await step(variables);
  return Object.fromEntries(
    await Promise.all([...variables].map(async ([name, { term }]) => [name, await show(term)])),
  );
}

async function argumentsOf(resource): Promise<string[]> {
  const args = [];
  for (const step of resource.argumentSteps) await step(args);
  return Promise.all(args.map(show));
}

function injectedBy(source): Promise<Record<string, string>> {
  return variablesOf(hosting.withReference(hosting.addContainer(source.builder, "consumer", "image"), source));
}

describe("a reference gives", () => {
  test("a SQL Server database in each of its forms, escaped for each", async () => {
    const server = sqlserver.addSqlServer(newBuilder(), "sql");
    expect(await injectedBy(sqlserver.addDatabase(server, "db", "a;b}"))).toEqual({
      ConnectionStrings__db:
        'Server=<tcp.ipv4Host>,<tcp.port>;User ID=sa;Password="sql-password;@";TrustServerCertificate=true;Initial Catalog="a;b}"',
      DB_HOST: "<tcp.host>",
      DB_PORT: "<tcp.port>",
      DB_USERNAME: "sa",
      DB_PASSWORD: "sql-password;@",
      DB_DATABASENAME: "a;b}",
      DB_URI: "mssql://sa:sql-password%3B%40@<tcp.host>:<tcp.port>/a%3Bb%7D",
      DB_JDBCCONNECTIONSTRING:
        "jdbc:sqlserver://<tcp.host>:<tcp.port>;databaseName={a;b}}};trustServerCertificate=true",
    });
    expect(server.databases).toEqual({ db: "a;b}" });
  });

  test("a MongoDB database, and how to log in to it", async () => {
    const uri =
      "mongodb://admin:mongo-password%3B%40@<tcp.host>:<tcp.port>/db?authSource=admin&authMechanism=SCRAM-SHA-256";
    expect(await injectedBy(mongodb.addDatabase(mongodb.addMongoDB(newBuilder(), "mongo"), "db"))).toMatchObject({
      ConnectionStrings__db: uri,
      DB_URI: uri,
      DB_USERNAME: "admin",
      DB_AUTHENTICATIONDATABASE: "admin",
      DB_AUTHENTICATIONMECHANISM: "SCRAM-SHA-256",
    });
  });

  test("both of Qdrant's connection strings", async () => {
    const server = qdrant.addQdrant(newBuilder(), "db");
    expect(await injectedBy(server)).toMatchObject({
      ConnectionStrings__db: 'Endpoint=<grpc.url>;Key="db-Key;@"',
      ConnectionStrings__db_http: 'Endpoint=<http.url>;Key="db-Key;@"',
      DB_GRPCHOST: "<grpc.host>",
      DB_GRPCPORT: "<grpc.port>",
      DB_HTTPHOST: "<http.host>",
      DB_HTTPPORT: "<http.port>",
      DB_URI: "<grpc.url>",
    });
    expect(server.endpoints.map(({ targetPort, transport }) => [targetPort, transport])).toEqual([
      [6334, "http2"],
      [6333, undefined],
    ]);
  });
});

test("a companion of one server or database is added once for each, and waits for it", async () => {
  const builder = newBuilder();
  const [a, b] = [mongodb.addMongoDB(builder, "a"), mongodb.addMongoDB(builder, "b")];
  const database = postgres.addDatabase(postgres.addPostgres(builder, "pg"), "db");
  for (const server of [a, b, a]) await mongodb.withMongoExpress(server);
  await mongodb.withMongoExpress(b, async (express) => void mongodb.withHostPort(express, 8000));
  await postgres.withPostgresMcp(await postgres.withPostgresMcp(database));

  const [first, express, mcp, extra] = builder.resources.slice(4);
  expect([first.name, express.name, mcp.name, extra]).toEqual([
    "a-mongoexpress",
    "b-mongoexpress",
    "db-mcp",
    undefined,
  ]);
  expect(express.endpoints).toMatchObject([{ port: 8000, targetPort: 8081 }]);
  expect((await variablesOf(express)).ME_CONFIG_MONGODB_URL).toContain("//admin:b-password%3B%40@");
  expect(await variablesOf(mcp)).toEqual({
    DATABASE_URI: "postgresql://postgres:pg-password%3B%40@<tcp.host>:<tcp.port>/db",
  });
  expect(await argumentsOf(mcp)).toEqual(["--access-mode=unrestricted", "--transport=sse"]);
  expect([...express.waits, ...mcp.waits].map(({ dependency }) => dependency.name)).toEqual(["b", "db"]);
});

test.each([
  ["valkey", valkey, valkey.addValkey, "/data"],
  ["garnet", garnet, garnet.addGarnet, "/data"],
  ["sqlserver", sqlserver, sqlserver.addSqlServer, "/var/opt/mssql"],
  ["mongodb", mongodb, mongodb.addMongoDB, "/data/db"],
  ["kafka", kafka, kafka.addKafka, "/var/lib/kafka/data"],
  ["qdrant", qdrant, qdrant.addQdrant, "/qdrant/storage"],
])("%s mounts a volume or a folder where its image keeps data", (_name, library, add, target) => {
  const builder = newBuilder();
  expect(library.withDataVolume(add(builder, "a"), "kept", true).mounts).toEqual([
    { type: "volume", source: "kept", target, isReadOnly: true },
  ]);
  expect(library.withDataBindMount(add(builder, "b"), "data").mounts).toEqual([
    { type: "bind", source: `${builder.appHostDirectory}/data`, target, isReadOnly: false },
  ]);
});

test("a volume makes a cache save its data, unless it is read-only", async () => {
  const builder = newBuilder();
  const last = async (resource) => (await argumentsOf(resource)).slice(-3).join(" ");
  expect(await last(valkey.withDataVolume(valkey.addValkey(builder, "a")))).toBe("--save 60 1");
  expect(await last(garnet.withDataVolume(garnet.addGarnet(builder, "b")))).toBe("--aof --aof-commit-freq 0");
  expect(await last(valkey.withDataVolume(valkey.addValkey(builder, "c"), "kept", true))).not.toContain("--save");
  expect(await last(garnet.withDataVolume(garnet.addGarnet(builder, "d"), "kept", true))).not.toContain("--aof");
});

test("a name or an interval that the server would refuse is refused at once", () => {
  const builder = newBuilder();
  const mongo = mongodb.addMongoDB(builder, "mongo");
  for (const name of ["", "a.b", "a b", "a/b", "ü".repeat(32)]) {
    expect(() => mongodb.addDatabase(mongo, "db", name)).toThrow("1 to 63 bytes");
  }
  expect(() => sqlserver.addDatabase(sqlserver.addSqlServer(builder, "sql"), "db", "x".repeat(129))).toThrow(
    "1 to 128",
  );
  expect(() => garnet.withPersistence(garnet.addGarnet(builder, "garnet"), -1)).toThrow("Use 0 to");
  expect(() => valkey.withPersistence(valkey.addValkey(builder, "valkey"), 10)).toThrow("at least 1000 ms");
});

describe("when publishing", () => {
  test("no companion is added", async () => {
    const builder = newBuilder("Publish");
    const server = postgres.addPostgres(builder, "pg");
    await postgres.withPgWeb(await postgres.withPgAdmin(server));
    await postgres.withPostgresMcp(postgres.addDatabase(server, "db"));
    await redis.withRedisInsight(await redis.withRedisCommander(redis.addRedis(builder, "redis")));
    await mysql.withPhpMyAdmin(mysql.addMySql(builder, "mysql"));
    await mongodb.withMongoExpress(mongodb.addMongoDB(builder, "mongo"));
    await kafka.withKafkaUI(kafka.addKafka(builder, "kafka"));
    expect(builder.resources.map(({ name }) => name)).toEqual(["pg", "db", "redis", "mysql", "mongo", "kafka"]);
  });

  test("NATS's login and Kafka's addresses stay expressions", async () => {
    const builder = newBuilder("Publish");
    const bus = nats.addNats(builder, "bus");
    expect([await argumentsOf(bus), bus.fileSteps]).toEqual([["--user", "nats", "--pass", "bus-password;@"], []]);
    const broker = kafka.addKafka(builder, "kafka");
    expect((await variablesOf(broker)).KAFKA_ADVERTISED_LISTENERS).toBe(
      "PLAINTEXT://localhost:29092,PLAINTEXT_HOST://<tcp.hostAndPort>,PLAINTEXT_INTERNAL://<internal.hostAndPort>",
    );
    expect(await show(broker.term)).toBe("<tcp.host>:<tcp.port>");
  });

  test("Qdrant serves no dashboard", async () => {
    const variables = await variablesOf(qdrant.addQdrant(newBuilder("Publish"), "db"));
    expect(variables).toEqual({ QDRANT__SERVICE__API_KEY: "db-Key;@", QDRANT__SERVICE__ENABLE_STATIC_CONTENT: "0" });
  });
});
