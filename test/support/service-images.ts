// Images of this machine's servers that take the official ones' names, variables, folders and ways of starting.

import { execFileSync } from "node:child_process";
import { realpathSync } from "node:fs";
import { join } from "node:path";
import { folderWith, REPOSITORY, succeed } from "./commands.js";
import { BUSYBOX } from "./podman.js";
import type { Toolchain } from "./toolchains.js";

export const SERVERS: Toolchain = {
  name: "PostgreSQL, MariaDB, NATS or RabbitMQ",
  probe: ["sh", "-c", "ls /usr/lib/postgresql/*/bin/initdb /usr/sbin/mariadbd /usr/sbin/nats-server /usr/lib/rabbitmq"],
  howToInstall: "On Debian, install postgresql mariadb-server nats-server rabbitmq-server amqp-tools.",
};

export const CONDA_SERVERS: Toolchain = {
  name: "Valkey, MongoDB or etcd",
  probe: ["sh", "-c", "command -v valkey-server && command -v mongod && command -v etcd"],
  howToInstall:
    "Install the packages of .ci/conda.txt from conda-forge, and put valkey-server, mongod and etcd on PATH.",
};

export const KAFKA_TOOLS: Toolchain = {
  name: "Java 17, Maven or kcat",
  probe: ["sh", "-c", "ls /etc/java-17-openjdk && command -v mvn && command -v kcat"],
  howToInstall: "On Debian, install openjdk-17-jdk-headless maven kcat.",
};

/** Options of `create` that lend a container this machine's programs. Copying the large ones takes too long. */
export function lentPrograms(more: Record<string, string> = {}): string {
  const own = { "/usr": "/usr", "/lib": "/lib", "/lib64": "/lib64", "/bin/node": process.execPath };
  const mounts = Object.entries({ ...own, "/node_modules": join(REPOSITORY, "node_modules"), ...more });
  return JSON.stringify(mounts.map(([target, source]) => `--volume=${source}:${target}:ro`));
}

/** The environment that a program on `PATH` was installed in. */
export function prefixOf(program: string): string {
  const path = execFileSync("sh", ["-c", `command -v ${program}`], { encoding: "utf8" }).trim();
  return join(realpathSync(path), "../..");
}

/** Gives a folder with the jars of Apache Kafka 4.2, which is the version in Confluent's image 8.2. */
export async function fetchKafka(): Promise<string> {
  const cwd = folderWith({
    "pom.xml": `<project>
      <modelVersion>4.0.0</modelVersion><groupId>test</groupId><artifactId>broker</artifactId><version>1</version>
      <dependencies><dependency>
        <groupId>org.apache.kafka</groupId><artifactId>kafka_2.13</artifactId><version>4.2.0</version>
      </dependency></dependencies>
    </project>`,
  });
  await succeed("mvn", ["--quiet", "--batch-mode", "dependency:copy-dependencies"], { cwd });
  return join(cwd, "target/dependency");
}

interface Recipe {
  name: string;
  /** Files and folders to copy, with the libraries that they load. They may be patterns. */
  paths?: string;
  entryPoint: string;
  /** Further lines of the Dockerfile. */
  instructions?: string;
  /** Further scripts, by path. */
  scripts?: Record<string, string>;
}

const POSTGRES: Recipe = {
  name: "docker.io/library/postgres:18.3",
  paths:
    "/usr/lib/postgresql/*/bin/{postgres,initdb,pg_ctl,psql} /usr/lib/postgresql/*/lib/{plpgsql,dict_snowball}.so /usr/share/postgresql",
  instructions: `RUN ln -s /usr/lib/postgresql/*/bin/* /bin && mkdir -p -m 777 /var/run/postgresql
ENV PGDATA=/var/lib/postgresql/18/docker
STOPSIGNAL SIGINT`,
  entryPoint: `
    if [ "$(id -u)" = 0 ]; then
      mkdir -p "$PGDATA" && chown service "$PGDATA"
      exec su service -c "exec $0"
    fi
    if [ ! -e "$PGDATA/PG_VERSION" ]; then
      printf '%s\\n' "$POSTGRES_PASSWORD" > /tmp/password
      initdb --no-sync --username="$POSTGRES_USER" --pwfile=/tmp/password $POSTGRES_INITDB_ARGS > /dev/null
      echo "host all all all $POSTGRES_HOST_AUTH_METHOD" >> "$PGDATA/pg_hba.conf"
      pg_ctl start -o "-h ''" > /dev/null
      for file in /docker-entrypoint-initdb.d/*.sql; do
        [ ! -e "$file" ] || PGPASSWORD="$POSTGRES_PASSWORD" psql -U "$POSTGRES_USER" -d postgres -f "$file"
      done
      pg_ctl stop > /dev/null
    fi
    exec postgres -h '*' -c fsync=off`,
};

const MYSQL: Recipe = {
  name: "docker.io/library/mysql:9.7",
  paths:
    "/usr/sbin/mariadbd /usr/bin/{mysql,mariadb-install-db,my_print_defaults,resolveip} /usr/share/{mysql,mariadb}",
  entryPoint: `
    options="--no-defaults --user=root --datadir=/var/lib/mysql --innodb-log-file-size=4M"
    : > /tmp/init.sql
    if [ ! -e /var/lib/mysql/mysql ]; then
      mariadb-install-db $options --skip-name-resolve --skip-test-db > /dev/null
      password=$(printf %s "$MYSQL_ROOT_PASSWORD" | sed "s/'/''/g")
      echo "DELETE FROM mysql.global_priv WHERE user = 'root';" >> /tmp/init.sql
      echo "FLUSH PRIVILEGES;" >> /tmp/init.sql
      echo "GRANT ALL ON *.* TO root@'%' IDENTIFIED BY '$password';" >> /tmp/init.sql
      cat /docker-entrypoint-initdb.d/*.sql >> /tmp/init.sql || true
    fi
    exec /usr/sbin/mariadbd $options --skip-name-resolve --socket=/tmp/mysql.sock --init-file=/tmp/init.sql`,
};

const NATS: Recipe = {
  name: "docker.io/library/nats:2.14",
  paths: "/usr/sbin/nats-server",
  entryPoint: 'exec /usr/sbin/nats-server "$@"',
};

const RABBITMQ: Recipe = {
  name: "docker.io/library/rabbitmq:4.3-management",
  paths: "/usr/lib/erlang /usr/lib/rabbitmq",
  entryPoint: `
    mkdir -p /etc/rabbitmq /var/lib/rabbitmq
    echo 'loopback_users.guest = false' > /etc/rabbitmq/rabbitmq.conf
    echo '[rabbitmq_management].' > /etc/rabbitmq/enabled_plugins
    export HOME=/var/lib/rabbitmq PATH=/usr/lib/erlang/bin:$PATH LANG=C.UTF-8 RABBITMQ_LOGS=-
    exec /usr/lib/rabbitmq/lib/*/sbin/rabbitmq-server`,
};

// The next four need `lentPrograms`, with conda's environment at /opt/conda or Kafka's jars at /opt/kafka.

const ETCD: Recipe = {
  name: "quay.io/coreos/etcd:v3.5.21",
  entryPoint: "exec /opt/conda/bin/etcd",
};

const VALKEY: Recipe = {
  name: "docker.io/valkey/valkey:9.1",
  instructions: "ENV PATH=/opt/conda/bin:/bin\nWORKDIR /data",
  entryPoint: 'exec valkey-server "$@"',
};

/** Node and the driver stand in for mongosh. */
const MONGODB: Recipe = {
  name: "docker.io/library/mongo:8.3",
  entryPoint: `
    mkdir -p /data/db
    mongod="/opt/conda/bin/mongod --dbpath=/data/db --quiet"
    if [ ! -e /data/db/WiredTiger ]; then
      $mongod --bind_ip=127.0.0.1 --logpath=/tmp/log &
      /bin/node /set-up.mjs
      kill $! && wait $!
    fi
    exec $mongod --auth --bind_ip_all --logpath=/tmp/log`,
  scripts: {
    "set-up.mjs": `import { existsSync, readdirSync, readFileSync } from "node:fs";
      import { MongoClient } from "mongodb";
      const { MONGO_INITDB_ROOT_USERNAME: createUser, MONGO_INITDB_ROOT_PASSWORD: pwd } = process.env;
      const client = new MongoClient("mongodb://127.0.0.1");
      await client.db("admin").command({ createUser, pwd, roles: ["root"] });
      const folder = "/docker-entrypoint-initdb.d/";
      const db = client.db("test");
      for (const file of existsSync(folder) ? readdirSync(folder) : []) await eval(readFileSync(folder + file, "utf8"));
      await client.close();`,
  },
};

/** As in Confluent's image, a variable `KAFKA_A_B` is the setting `a.b`, and replaces its default. */
const KAFKA: Recipe = {
  name: "docker.io/confluentinc/confluent-local:8.2.0",
  entryPoint: `
    printf '%s\\n' node.id=1 process.roles=broker,controller controller.quorum.voters=1@localhost:29093 \\
      inter.broker.listener.name=PLAINTEXT controller.listener.names=CONTROLLER log.dirs=/tmp/logs > /tmp/settings
    env | sed -n 's/^KAFKA_//p' | while IFS='=' read -r name value; do
      echo "$(echo "$name" | tr A-Z_ a-z.)=$value"
    done >> /tmp/settings
    java="$(ls /usr/lib/jvm/java-17-openjdk-*/bin/java) -XX:TieredStopAtLevel=1 -XX:+UseSerialGC -cp /opt/kafka/*"
    set -f
    $java kafka.tools.StorageTool format --ignore-formatted -t 4L6g3nShT-eMCtK--X86sw -c /tmp/settings
    exec $java kafka.Kafka /tmp/settings`,
};

const RECIPES = {
  postgres: POSTGRES,
  mysql: MYSQL,
  nats: NATS,
  rabbitmq: RABBITMQ,
  etcd: ETCD,
  valkey: VALKEY,
  mongodb: MONGODB,
  kafka: KAFKA,
};

export async function makeImage(service: keyof typeof RECIPES | Recipe): Promise<void> {
  const recipe = typeof service === "string" ? RECIPES[service] : service;
  const { name, paths, entryPoint, instructions = "", scripts = {} } = recipe;
  const executables = ["entry-point", ...Object.keys(scripts)].map((path) => `fs/${path}`);
  const cwd = folderWith({
    ...Object.fromEntries(Object.entries(scripts).map(([path, text]) => [`fs/${path}`, text])),
    Dockerfile: `FROM ${BUSYBOX}\nCOPY fs /\n${instructions}\nENTRYPOINT ["/entry-point"]\n`,
    "fs/entry-point": `#!/bin/sh -e${entryPoint.replace(/^(?!\n)/, "\n")}\n`,
    "fs/etc/passwd": "root:x:0:0::/:/bin/sh\nservice:x:999:999::/tmp:/bin/sh\n",
    "fs/etc/group": "root:x:0:\nservice:x:999:\n",
  });
  const copy = `
    paths=$(ls -d ${paths} 2> /dev/null || true)
    programs=$(find -L $paths -type f \\( -perm -100 -o -name '*.so' \\))
    libraries=$(ldd $programs 2> /dev/null | grep -oP '^\\s+(\\S+ => )?\\K/\\S+' | sort -u)
    cp -rL --parents $paths $libraries fs`;
  const script = `${paths ? copy : ""}
    mkdir -p -m 777 fs/tmp
    chmod 755 ${executables.join(" ")}
    podman build --quiet --pull-never --layers=false --format=docker --tag=${name} .`;
  await succeed("bash", ["-ec", script], { cwd });
}
