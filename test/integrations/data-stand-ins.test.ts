// Services whose servers cannot be had. Stand-ins show what each is started with and asked, not that it would agree.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { podman, PODMAN, usePodman } from "../support/podman.js";
import { makeImage } from "../support/service-images.js";
import { describeWith } from "../support/toolchains.js";
import { appHostWith, linesOf } from "./apphost.js";
import { PASSWORD, runUntil, shell } from "./services.js";

describeWith([PODMAN], "with a stand-in for its server", () => {
  usePodman("podman");

  test("Garnet is given its password and its log's settings, and is healthy once it takes the login", async () => {
    const server = `#!/bin/sh
      printf '%s\\n' "$@" > /data/arguments
      exec redis-server --requirepass "\${5#--password=}"`;
    await makeImage({
      name: "ghcr.io/microsoft/garnet:1.0",
      paths: "/usr/bin/redis-server",
      entryPoint: "exit 1",
      scripts: { "app/GarnetServer": server },
    });
    const cwd = appHostWith(
      ["Garnet"],
      `const cache = await builder.addGarnet("cache", { password: builder.addParameter("password", { secret: true }) })
        .withPersistence({ interval: 250 }).withDataBindMount("data");
      await ${shell("client", 'redis-cli --no-auth-warning -u "redis://default${CACHE_URI#redis://}" ping')}.withReference(cache).waitFor(cache);`,
    );
    const output = await runUntil(cwd, "client");
    expect(linesOf(output, "client"), output).toEqual(["PONG"]);
    expect(readFileSync(join(cwd, "data/arguments"), "utf8").trim().split("\n")).toEqual([
      ...`--protected-mode no --auth Password`.split(" "),
      `--password=${PASSWORD}`,
      ..."--checkpointdir /data/checkpoints --recover --aof --aof-commit-freq 250".split(" "),
    ]);
  });

  test("SQL Server is asked through sqlcmd to create the databases that it lacks", async () => {
    const hex = (name: string) => Buffer.from(name, "utf16le").toString("hex");
    const sqlcmd = `#!/bin/sh
      eval "file=\\\${$#}"
      [ "$ACCEPT_EULA" = Y ] && printf %s "$SQLCMDPASSWORD" > /var/opt/mssql/password
      grep -q "COUNT.*${hex("old")}" "$file" && echo 1
      grep -v SELECT "$file" >> /var/opt/mssql/statements || true`;
    await makeImage({
      name: "mcr.microsoft.com/mssql/server:2022-latest",
      entryPoint: "trap exit TERM; sleep 600 & wait",
      scripts: { "opt/mssql-tools18/bin/sqlcmd": sqlcmd },
    });
    const awkward = "a]}'\nGO\n";
    const cwd = appHostWith(
      ["SqlServer"],
      `const server = await builder.addSqlServer("sql").withPassword(builder.addParameter("password", { secret: true })).withDataBindMount("data");
      const databases = [
        await server.addDatabase("old"),
        await server.addDatabase("awkward", { databaseName: ${JSON.stringify(awkward)} }),
        await server.addDatabase("own").withCreationScript("CREATE DATABASE own"),
      ];
      const client = await ${shell("client", "true")};
      for (const database of databases) await client.waitFor(database);`,
    );
    const output = await runUntil(cwd, "client");
    const written = (name: string) => readFileSync(join(cwd, "data", name), "utf8");
    expect(written("statements").trim().split("\n").toSorted(), output).toEqual([
      "CREATE DATABASE own",
      `DECLARE @sql nvarchar(max) = N'CREATE DATABASE ' + QUOTENAME(CONVERT(sysname, 0x${hex(awkward)})); EXEC (@sql)`,
    ]);
    expect(written("password")).toBe(PASSWORD);
  });

  test("Qdrant and its clients get one generated key, and they wait until it is ready", async () => {
    await makeImage({
      name: "docker.io/qdrant/qdrant:v1.18.0",
      entryPoint: `cd /qdrant/storage; trap exit TERM
        httpd -f -p 6333 & sleep 0.5; printf %s "$QDRANT__SERVICE__API_KEY" > readyz; wait`,
    });
    const script = '[ "$(curl -s "$DB_HTTPURI/readyz")" = "$DB_APIKEY" ] && echo "${#DB_APIKEY}"';
    const cwd = appHostWith(
      ["Qdrant"],
      `const db = await builder.addQdrant("db").withDataVolume();
      await ${shell("client", script)}.withReference(db).waitFor(db);`,
    );
    const output = await runUntil(cwd, "client");
    expect(linesOf(output, "client"), output).toEqual(["22"]);
    expect(output).toMatch(/http:\/\/localhost:\d+\/dashboard/);
    expect(await podman("volume", "ls", "--quiet")).toContain("-db-data");
  });
});
