// Real servers, and real clients that have nothing but the variables of a reference.

import { createHash } from "node:crypto";
import { chmodSync, cpSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { PIP, PYTHON } from "../conformance/targets/python.js";
import { startRun } from "../support/apphosts.js";
import { folderWith, REPOSITORY } from "../support/commands.js";
import { BUSYBOX, podman, PODMAN, usePodman } from "../support/podman.js";
import { makeImage, SERVERS } from "../support/service-images.js";
import { describeWith } from "../support/toolchains.js";
import { appHostWith, linesOf } from "./apphost.js";
import { runUntil, shell, standIn } from "./services.js";

describeWith([PODMAN, SERVERS], "data services", () => {
  usePodman("podman");
  beforeAll(async () => {
    await podman("tag", "redis:latest", "docker.io/library/redis:8.6");
    await makeImage("postgres");
  });

  test("Redis keeps its data and its generated password for the next run, in the volume that Aspire would use", async () => {
    const script = 'export REDISCLI_AUTH="$CACHE_PASSWORD"; redis-cli -h "$CACHE_HOST" -p "$CACHE_PORT" incr runs';
    const cwd = appHostWith(
      ["Redis"],
      `const cache = await builder.addRedis("cache").withDataVolume();
      await ${shell("client", `${script}; echo "$ConnectionStrings__cache"; echo "$CACHE_PASSWORD" | cksum`)}.withReference(cache).waitFor(cache);`,
    );
    const [first, second] = [
      linesOf(await runUntil(cwd, "client"), "client"),
      linesOf(await runUntil(cwd, "client"), "client"),
    ];
    expect(first).toEqual(["1", expect.stringMatching(/^localhost:\d+,password=\*\*\*$/), second[2]]);
    expect(second[0]).toBe("2");
    const hash = createHash("sha256").update(`${cwd}/aspire-managed`.toLowerCase()).digest("hex").slice(0, 10);
    expect(await podman("volume", "ls", "--quiet")).toContain(`aspire-managed-${hash}-cache-data`);
  });

  test("Redis keeps its data in a folder of the app", async () => {
    const script = 'export REDISCLI_AUTH="$CACHE_PASSWORD"; redis-cli -h "$CACHE_HOST" -p "$CACHE_PORT" incr runs';
    const cwd = appHostWith(
      ["Redis"],
      `const cache = await builder.addRedis("cache").withDataBindMount("data");
      await ${shell("client", script)}.withReference(cache).waitFor(cache);`,
      { "data/.keep": "" },
    );
    await runUntil(cwd, "client");
    expect(readdirSync(join(cwd, "data"))).toContain("dump.rdb");
    expect(linesOf(await runUntil(cwd, "client"), "client")).toEqual(["2"]);
  });

  test("Redis takes any password, its settings and a module's path as they are", async () => {
    const script = 'redis-cli --no-auth-warning -u "redis://default${CACHE_URI#redis://}" config get save';
    const cwd = appHostWith(
      ["Redis"],
      `const cache = await builder.addRedis("cache").withPersistence({ interval: 5000, keysChangedThreshold: 7 });
      await ${shell("client", script)}.withReference(cache).waitFor(cache);
      await cache.withHostPort({ port: 1 }).withHostPort().withPassword(builder.addParameter("password", { secret: true }));
      await builder.addRedis("other").withModule("/no such/module.so");`,
    );
    const output = await runUntil(cwd, "client", "other");
    expect(linesOf(output, "client")).toEqual(["save", "5 7"]);
    expect(linesOf(output, "other").join()).toContain("Can't load module from /no such/module.so");
  });

  test("Redis speaks TLS once it is given the certificate, and stays plain for its companions", async () => {
    const script = `export REDISCLI_AUTH="$CACHE_PASSWORD"; echo "\${CACHE_URI%%:*} \${ConnectionStrings__cache##*,}"
      redis-cli --tls --cacert "$SSL_CERT_FILE" -h "$CACHE_HOST" -p "$CACHE_PORT" ping
      redis-cli -h "$CACHE_HOST" -p "$CACHE_PORT" ping > /dev/null 2>&1 || echo refused
      redis-cli -p "\${CACHE_SECONDARY##*:}" ping`;
    const cwd = appHostWith(
      ["Redis"],
      `const cache = await builder.addRedis("cache").withHttpsDeveloperCertificate({ password: builder.addParameter("password", { secret: true }) })
        .withRedisInsight({ configureContainer: ${standIn("echo $RI_REDIS_PORT1")} });
      await ${shell("client", script)}.withReference(cache).waitFor(cache);`,
    );
    const output = await runUntil(cwd, "client", "redisinsight");
    expect(linesOf(output, "client"), output).toEqual(["rediss ssl=true", "PONG", "refused", "PONG"]);
    expect(linesOf(output, "redisinsight")).toEqual(["6380"]);
  });

  test("PostgreSQL creates each database once, whatever its name, and keeps its data", async () => {
    const sql =
      "CREATE TABLE IF NOT EXISTS runs (); INSERT INTO runs DEFAULT VALUES; SELECT current_database(), current_user, count(*) FROM runs";
    const client = `psql -Atq "$ORDERS_URI" -c '${sql}' 2>/dev/null; psql -Atq "$OWN_URI" -c "SELECT datconnlimit, to_regrole('seeded') FROM pg_database WHERE datname = 'own'"`;
    const body = `const password = builder.addParameter("password", { secret: true });
      const server = await builder.addPostgres("pg", { password }).withUserName(builder.addParameter("user", { value: "shop owner" }))
        .withDataVolume().withInitFiles("init");
      const orders = await server.addDatabase("orders", { databaseName: ${JSON.stringify(`it's "mine"; ü`)} });
      const own = await server.addDatabase("own").withCreationScript("CREATE DATABASE own CONNECTION LIMIT 9");
      await ${shell("client", `${client}; echo "$ConnectionStrings__orders"`)}.withReference(orders).withReference(own).waitFor(orders).waitFor(own);`;
    const cwd = appHostWith(["PostgreSQL"], body, { "init/roles.sql": "CREATE ROLE seeded;" });
    const first = await runUntil(cwd, "client");
    expect(linesOf(first.replace(/Port=\d+/, "Port=P"), "client"), first).toEqual([
      `it's "mine"; ü|shop owner|1`,
      "9|seeded",
      `Host=localhost;Port=P;Username=shop owner;Password="***";Database="it's ""mine""; ü"`,
    ]);
    expect(linesOf(await runUntil(cwd, "client"), "client")[0]).toBe(`it's "mine"; ü|shop owner|2`);
  });

  test("MySQL creates each database once, whatever its name, and keeps its data", async () => {
    await makeImage("mysql");
    const sql =
      "CREATE TABLE IF NOT EXISTS runs (n int); INSERT INTO runs VALUES (1); SELECT database(), count(*) FROM runs; SHOW DATABASES LIKE 'seeded'";
    const client = `MYSQL_PWD="$ORDERS_PASSWORD" mariadb --no-defaults --default-character-set=utf8mb4 -Nr --protocol=tcp -h "$ORDERS_HOST" -P "$ORDERS_PORT" -u "$ORDERS_USERNAME" -D "$ORDERS_DATABASENAME" -e "${sql}"`;
    const cwd = appHostWith(
      ["MySql"],
      `const password = builder.addParameter("password", { secret: true });
      const server = await builder.addMySql("my", { password }).withDataVolume().withInitFiles("init");
      const orders = await server.addDatabase("orders", { databaseName: "it's \`mine\`; ü" });
      await ${shell("client", client)}.withReference(orders).waitFor(orders);`,
      { "init/seed.sql": "CREATE DATABASE seeded;\n" },
    );
    const first = await runUntil(cwd, "client");
    expect(linesOf(first, "client"), first).toEqual(["it's `mine`; ü\t1", "seeded"]);
    expect(linesOf(await runUntil(cwd, "client"), "client")[0]).toBe("it's `mine`; ü\t2");
  });

  test("NATS takes its login from a file, refuses another, and keeps JetStream in its volume", async () => {
    await makeImage("nats");
    const cwd = appHostWith(
      ["Nats"],
      `const password = builder.addParameter("password", { secret: true });
      const bus = await builder.addNats("bus", { password }).withJetStream().withDataVolume();
      await builder.addExecutable("client", "node", ".", ["client.mjs"]).withReference(bus).waitFor(bus);`,
      {
        "client.mjs": `import { connect } from "node:net";
        const url = new URL(process.env.BUS_URI);
        for (const pass of [decodeURIComponent(url.password), "wrong"]) {
          const socket = connect(url.port, url.hostname);
          socket.write("CONNECT " + JSON.stringify({ user: url.username, pass }) + "\\r\\nSUB a 1\\r\\nPUB a 2\\r\\nhi\\r\\n");
          let text = "";
          for await (const chunk of socket) if (/^hi|-ERR/m.test((text += chunk))) break;
          console.log(/"jetstream":true/.test(text), text.trim().split("\\r\\n").at(-1));
        }`,
      },
    );
    const output = await runUntil(cwd, "client");
    expect(linesOf(output, "client"), output).toEqual(["true hi", "true -ERR 'Authorization Violation'"]);
    expect(linesOf(output, "bus").join()).toContain("/var/lib/nats/jetstream");
  });

  test("RabbitMQ carries a message, and has its management pages", async () => {
    await makeImage("rabbitmq");
    const client = `amqp-declare-queue -u "$BUS_URI" -q orders && amqp-publish -u "$BUS_URI" -r orders -b hi && amqp-get -u "$BUS_URI" -q orders && echo
      curl -s --retry 30 --retry-all-errors --retry-delay 1 -u "$BUS_USERNAME:$BUS_PASSWORD" "$BUS_MANAGEMENT/api/nodes?columns=name"`;
    const cwd = appHostWith(
      ["RabbitMQ"],
      `const bus = await builder.addRabbitMQ("bus").withManagementPlugin().withDataVolume();
      await ${shell("client", client)}.withReference(bus).waitFor(bus);`,
    );
    const output = await runUntil(cwd, "client");
    expect(linesOf(output, "client"), output).toEqual(["orders", "hi", '[{"name":"bus@localhost"}]']);
  });

  describeWith([PYTHON, PIP], "the shop example", () => {
    test("has Vite call a Python API, which uses both", async () => {
      const cwd = folderWith();
      const filter = (path: string) => !/\/(\.aspire|\.venv|node_modules)$/.test(path);
      cpSync(join(REPOSITORY, "examples/shop"), cwd, { recursive: true, filter });
      const run = startRun({ cwd, env: { npm_config_audit: "false", npm_config_prefer_offline: "true" } });
      await run.waitFor(/^web +\* (Running, healthy|Failed|Exited)/m);
      const [, url] = await run.waitFor(/^web +\* (http\S+)/m);
      const orders = async (init?: RequestInit) => (await fetch(`${url}/api/orders`, init)).json();
      await orders({ method: "POST" });
      expect([await orders(), await orders()]).toEqual([
        { orders: 1, source: "PostgreSQL" },
        { orders: 1, source: "Redis" },
      ]);
      expect((await run.stop()).code).toBe(0);
    });
  });

  test("each companion is added once, and is told of every server", async () => {
    const cwd = appHostWith(
      ["Redis", "PostgreSQL", "MySql"],
      `const password = builder.addParameter("plain", { value: "pw" });
      await builder.addRedis("a", { password }).withExplicitStart().withRedisInsight().withRedisCommander();
      await builder.addRedis("b", { password }).withExplicitStart()
        .withRedisInsight({ configureContainer: ${standIn("env | grep ^RI_.*2= | sort")} })
        .withRedisCommander({ configureContainer: ${standIn('echo "$REDIS_HOSTS"')} });
      await builder.addPostgres("pg", { password }).withExplicitStart()
        .withPgAdmin({ configureContainer: ${standIn("cat /pgadmin4/servers.json; echo; echo $SERVER_PASSWORD_1")} })
        .withPgWeb({ configureContainer: async (one) => void (await one.withImage("${BUSYBOX}").withEntrypoint("/show").withContainerFiles("/", "show")) })
        .addDatabase("orders");
      await builder.addMySql("my", { password }).withExplicitStart()
        .withPhpMyAdmin({ configureContainer: ${standIn("env | grep ^PMA_ | sort")} });`,
      { show: "#!/bin/sh\ncat ${1#*=}/orders.toml" },
    );
    chmodSync(join(cwd, "show"), 0o755);
    const output = await runUntil(cwd, "redisinsight", "rediscommander", "pgadmin", "pgweb", "phpmyadmin");
    expect(linesOf(output, "phpmyadmin")).toEqual(["PMA_HOSTS=my.dev.internal", "PMA_PASSWORD=pw", "PMA_USER=root"]);
    expect(linesOf(output, "redisinsight")).toEqual([
      "RI_REDIS_ALIAS2=b",
      "RI_REDIS_HOST2=b.dev.internal",
      "RI_REDIS_PASSWORD2=pw",
      "RI_REDIS_PORT2=6379",
    ]);
    expect(linesOf(output, "rediscommander")).toEqual(["a:a.dev.internal:6379:0:pw,b:b.dev.internal:6379:0:pw"]);
    const admin = linesOf(output, "pgadmin");
    expect(JSON.parse(admin[0]!).Servers[1]).toMatchObject({
      Host: "pg.dev.internal",
      Port: 5432,
      Username: "postgres",
    });
    expect(admin.at(-1)).toBe("pw");
    expect(linesOf(output, "pgweb")).toEqual(
      expect.arrayContaining(['password = "pw"', 'database = "orders"', "port = 5432"]),
    );
  });
});
