// Real servers, and real clients that have nothing but the variables of a reference.

import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { REPOSITORY } from "../support/commands.js";
import { BUSYBOX, PODMAN, usePodman } from "../support/podman.js";
import {
  CONDA_SERVERS,
  fetchKafka,
  KAFKA_TOOLS,
  lentPrograms,
  makeImage,
  prefixOf,
} from "../support/service-images.js";
import { describeWith } from "../support/toolchains.js";
import { appHostWith, linesOf } from "./apphost.js";
import { runUntil, shell, standIn } from "./services.js";

describeWith([PODMAN], "data services", () => {
  usePodman("podman");

  describeWith([CONDA_SERVERS], "from conda-forge", () => {
    test("Valkey takes any password and its settings, and keeps its data", async () => {
      await makeImage("valkey");
      const script = `cli() { valkey-cli --no-auth-warning -u "valkey://default\${CACHE_URI#valkey://}" "$@"; }
        cli incr runs; cli config get save; valkey-cli -p "$CACHE_PORT" ping | head -1`;
      const cwd = appHostWith(
        ["Valkey"],
        `const cache = await builder.addValkey("cache", { password: builder.addParameter("password", { secret: true }) })
          .withPersistence({ interval: 5000, keysChangedThreshold: 7 }).withDataVolume()
          .withContainerRuntimeArgs(${lentPrograms({ "/opt/conda": prefixOf("valkey-server") })});
        await ${shell("client", script)}.withReference(cache).waitFor(cache);`,
      );
      const first = await runUntil(cwd, "client");
      expect(linesOf(first, "client"), first).toEqual(["1", "save", "5 7", "NOAUTH Authentication required."]);
      expect(linesOf(await runUntil(cwd, "client"), "client")[0]).toBe("2");
    });

    test("MongoDB takes any login, runs its init files once, and keeps its data", async () => {
      await makeImage("mongodb");
      const cwd = appHostWith(
        ["MongoDB"],
        `const login = { password: builder.addParameter("password", { secret: true }), userName: builder.addParameter("user", { value: "me@shop" }) };
        const server = await builder.addMongoDB("mongo", login).withDataVolume().withInitFiles("init")
          .withContainerRuntimeArgs(${lentPrograms({ "/opt/conda": prefixOf("mongod") })});
        const orders = await server.addDatabase("orders", { databaseName: "it's#ü" });
        await builder.addExecutable("client", "node", ".", ["client.cjs"]).withReference(orders).waitFor(orders);`,
        {
          "init/seed.js": 'db.collection("seeds").insertOne({})',
          "client.cjs": `const { MongoClient } = require(${JSON.stringify(join(REPOSITORY, "node_modules/mongodb"))});
          (async () => {
            const client = new MongoClient(process.env.ConnectionStrings__orders);
            const runs = client.db().collection("runs");
            await runs.insertOne({});
            const { authInfo } = await client.db().command({ connectionStatus: 1 });
            const seeds = await client.db("test").collection("seeds").countDocuments();
            console.log(runs.dbName, authInfo.authenticatedUsers[0].user, seeds, await runs.countDocuments());
            await client.close();
          })();`,
        },
      );
      const first = await runUntil(cwd, "client");
      expect(linesOf(first, "client"), first).toEqual(["it's#ü me@shop 1 1"]);
      expect(linesOf(await runUntil(cwd, "client"), "client")).toEqual(["it's#ü me@shop 1 2"]);
    });
  });

  describeWith([KAFKA_TOOLS], "from Maven Central", () => {
    test("Kafka carries a message from a process to a container, and stores it in the app's folder", async () => {
      const [jars] = await Promise.all([fetchKafka(), makeImage("kafka")]);
      const read = 'kcat -C -q -b "$BUS_HOST:$BUS_PORT" -t orders -c 1; echo "$ConnectionStrings__bus"';
      const cwd = appHostWith(
        ["Kafka"],
        `const bus = await builder.addKafka("bus").withDataBindMount("data")
          .withContainerRuntimeArgs(${lentPrograms({ "/opt/kafka": jars, "/etc/java-17-openjdk": "/etc/java-17-openjdk" })})
          .withKafkaUI({ configureContainer: ${standIn("env | grep ^KAFKA_ | sort")} });
        const writer = await ${shell("writer", 'echo hi | kcat -P -b "$ConnectionStrings__bus" -t orders')}.withReference(bus).waitFor(bus);
        await builder.addContainer("reader", "${BUSYBOX}").withArgs(["sh", "-c", ${JSON.stringify(read)}])
          .withContainerRuntimeArgs(${lentPrograms()}).withReference(bus).waitForCompletion(writer);`,
        { "data/.keep": "" },
      );
      const output = await runUntil(cwd, "reader", "kafka-ui");
      expect(linesOf(output, "reader"), output).toEqual(["hi", "bus.dev.internal:9093"]);
      expect(readdirSync(join(cwd, "data"))).toContain("orders-0");
      expect(linesOf(output, "kafka-ui")).toEqual([
        "KAFKA_CLUSTERS_0_BOOTSTRAPSERVERS=bus.dev.internal:9093",
        "KAFKA_CLUSTERS_0_NAME=bus",
      ]);
    });
  });
});
