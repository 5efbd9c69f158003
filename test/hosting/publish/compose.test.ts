import { existsSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import * as hosting from "polyhost/hosting";
import { expect, test } from "vitest";
import { formatEntries } from "../../../integrations/docker/env-file.js";
import * as docker from "../../../integrations/docker/index.js";
import { addNodeApp } from "../../../integrations/javascript/index.js";
import { addRedis } from "../../../integrations/redis/index.js";
import { folderWith, succeed, writeFiles } from "../../support/commands.js";
import { FUZZ } from "../../support/fuzz.js";
import { COMPOSE } from "../../support/podman.js";
import { describeWith } from "../../support/toolchains.js";
import { Publishing } from "./publishing.js";
import { awkwardText, YAML_WORDS } from "./texts.js";

const { addParameter, expression, withEnvironment, withHttpEndpoint, withReference } = hosting;

class ComposeApp extends Publishing {
  readonly environment = docker.withDashboard(docker.addDockerComposeEnvironment(this.builder, "env"), false);

  container(name: string) {
    return hosting.addContainer(this.builder, name, "acme.test/app:1");
  }

  async services() {
    return (await this.publish()).data("docker-compose.yaml").services;
  }

  /** The file as Compose itself reads it, with its variables filled in. */
  async config() {
    const { stdout } = await succeed("docker-compose", ["--profile=*", "config", "--format=json"], {
      cwd: this.output,
    });
    // What it prints is a Compose file again, so each `$` is doubled.
    return JSON.parse(stdout, (_, value) => (typeof value === "string" ? value.replaceAll("$$", "$") : value));
  }
}

test("a reference names the service and the port that it was allotted", async () => {
  const app = new ComposeApp();
  const api = withHttpEndpoint(app.container("Mail-API"), undefined, undefined, "http", "PORT");
  const web = withHttpEndpoint(app.container("web"), 80, 8000);
  withReference(hosting.withExternalHttpEndpoints(web), api);
  const services = await app.services();
  expect(services["mail-api"]).toMatchObject({ environment: { PORT: "8001" }, expose: ["8001"] });
  expect(services.web).toMatchObject({ environment: { MAIL_API_HTTP: "http://mail-api:8001" }, ports: ["80:8000"] });
});

test("an integration's own field named endpoints is not taken for the resource's endpoints", async () => {
  class Catalogue extends hosting.BaseResource {
    readonly endpoints = { orders: "/orders" };
  }
  const app = new ComposeApp();
  const catalogue = app.builder.add(new Catalogue(app.builder, "catalogue"));
  const web = withHttpEndpoint(app.container("web"));
  expect(() => withReference(web, catalogue)).toThrow("'catalogue' has no connection string or endpoints");
  expect((await app.services()).web.expose).toEqual(["8000"]);
});

test("no secret is written, alone or inside another value, and only a published default is", async () => {
  const app = new ComposeApp(["--Parameters:key=hunter22", "--Parameters:cache-password=p@ss/w0rd"]);
  const web = withReference(app.container("web"), addRedis(app.builder, "cache"));
  withEnvironment(web, "AUTH", expression`Bearer ${addParameter(app.builder, "key", undefined, false, true)}`);
  withEnvironment(web, "REGION", addParameter(app.builder, "region", "eu west", true));
  withEnvironment(web, "LOCAL", addParameter(app.builder, "local", "only here"));
  expect((await app.services()).web.environment).toMatchObject({
    AUTH: "Bearer ${KEY}",
    CACHE_URI: "redis://:${CACHE_PASSWORD_URI_ENCODED:-${CACHE_PASSWORD}}@cache:6379",
  });
  expect(JSON.stringify(app.files())).not.toMatch(/hunter22|w0rd|only here/);
  expect(app.text(".env")).toContain('# Parameter region\nREGION="eu west"\n');
  expect(statSync(join(app.output, ".env")).mode & 0o777).toBe(0o600);
});

test("a container's file that holds a secret is refused", async () => {
  const app = new ComposeApp(["--Parameters:key=hunter22"]);
  const key = addParameter(app.builder, "key", undefined, false, true);
  hosting.withContainerFilesCallback(app.container("web"), "/", async (context) => [
    hosting.createFile(context, "key", await key.read()),
  ]);
  await expect(app.publish()).rejects.toThrow("Cannot publish 'web': Its file /key holds a secret");
});

test.each([
  ["variable", [], "Its variable AUTH"],
  ["argument", [], "One of its arguments"],
  ["variable", ["--publisher=manifest"], "One of its values"],
])("a secret that the apphost has read into a %s is refused, with %j", async (place, args, what) => {
  const app = new ComposeApp(["--Parameters:key=hunter22", ...args]);
  const text = `Bearer ${await addParameter(app.builder, "key", undefined, false, true).read()}`;
  if (place === "variable") withEnvironment(app.container("web"), "AUTH", text);
  else hosting.withArgs(app.container("web"), [text]);
  await expect(app.publish()).rejects.toThrow(`Cannot publish 'web': ${what} holds a secret`);
});

test("a wait is for health where Compose can check it, and is otherwise a warning", async () => {
  const app = new ComposeApp();
  const api = hosting.withHttpHealthCheck(withHttpEndpoint(app.container("api")));
  const web = hosting.waitFor(hosting.waitFor(app.container("web"), addRedis(app.builder, "cache")), api);
  hosting.waitForCompletion(hosting.waitForCompletion(web, app.container("seed")), app.container("odd"), 3);
  const services = await app.services();
  expect(services.web.depends_on).toEqual({
    cache: { condition: "service_healthy" },
    api: { condition: "service_started" },
    seed: { condition: "service_completed_successfully" },
    odd: { condition: "service_started" },
  });
  expect(services.cache.healthcheck.test.join(" ")).toContain("ping");
  expect(app.warnings).toEqual([
    expect.stringMatching(/^web: It only starts after 'api', whose health check/),
    expect.stringMatching(/^web: It only starts after 'odd'/),
  ]);
});

test("what is not deployed is named: in a warning, or in an error if something refers to it", async () => {
  const app = new ComposeApp();
  hosting.addExecutable(app.builder, "tool", "make", ".", []);
  hosting.withContainerRuntimeArgs(app.container("web"), ["--memory=1g"]);
  expect(Object.keys(await app.services())).toEqual(["web"]);
  expect(app.warnings).toEqual([
    expect.stringMatching(/^tool: It has no image/),
    "web: What withContainerRuntimeArgs adds is not published.",
  ]);

  const other = new ComposeApp();
  withReference(other.container("web"), withHttpEndpoint(hosting.addExecutable(other.builder, "api", "make", ".", [])));
  await expect(other.publish()).rejects.toThrow("Cannot publish 'web': It refers to 'api', which is not deployed.");
});

test("two values that would share a variable are an error", async () => {
  const app = new ComposeApp([], folderWith({ Dockerfile: "FROM scratch" }));
  withEnvironment(hosting.addDockerfile(app.builder, "api", "."), "A", addParameter(app.builder, "api-image"));
  await expect(app.publish()).rejects.toThrow(/The image of api.*Parameter api-image.*Rename one/);
});

test("with several environments, each resource has to choose, and each environment gets a folder", async () => {
  const make = () => {
    const app = new ComposeApp();
    const second = docker.addDockerComposeEnvironment(app.builder, "second");
    hosting.withOtlpExporter(
      hosting.withComputeEnvironment(app.container("a"), second),
      hosting.OtlpProtocol.HttpProtobuf,
    );
    return { app, b: hosting.withOtlpExporter(app.container("b")) };
  };
  await expect(make().app.publish()).rejects.toThrow("Call withComputeEnvironment on 'b'.");
  const { app, b } = make();
  hosting.withComputeEnvironment(b, app.environment);
  await app.publish();
  expect(app.data("env/docker-compose.yaml").services).toEqual({
    b: { image: "acme.test/app:1", networks: ["aspire"] },
  });
  expect(app.data("second/docker-compose.yaml").services.a.environment).toEqual({
    OTEL_EXPORTER_OTLP_ENDPOINT: "http://second-dashboard:18890",
    OTEL_EXPORTER_OTLP_PROTOCOL: "http/protobuf",
    OTEL_SERVICE_NAME: "a",
  });
});

test("the output folder, where deploy writes secrets, is kept out of a generated image", async () => {
  const app = new ComposeApp(["--output-path=deploy/out"], folderWith({ "a.js": "" }));
  addNodeApp(app.builder, "app", ".", "a.js");
  await app.publish();
  expect(app.text("../deploy/out/app.Dockerfile.dockerignore").split("\n")).toContain("deploy/out");
});

test.each([
  ["COPY --chown=1 . /app", "node_modules", true],
  ["COPY . /app", "node_modules\r\n/aspire-output/", false],
  ["COPY . /app", "*\n!src", false],
  ["COPY ./src /app", "", false],
])("with '%s' and the patterns %j, a warning that the image gets the output is %s", async (copy, patterns, isSaid) => {
  const app = new ComposeApp([], folderWith({ Dockerfile: `FROM scratch\n${copy}\n`, ".dockerignore": patterns }));
  hosting.addDockerfile(app.builder, "api", ".");
  const warning = expect.stringMatching(/^api: .* secrets. Add aspire-output to its .dockerignore.$/);
  expect((await app.publish()).warnings).toEqual(isSaid ? [warning] : []);
});

test("what an environment published under an earlier name is removed", async () => {
  const first = new ComposeApp([], folderWith({ "conf/empty": "" }));
  hosting.withContainerFiles(first.container("old"), "/etc", "conf");
  expect(Object.keys((await first.publish()).files())).toContainEqual(expect.stringMatching(/^files\/old/));
  const renamed = new Publishing([], first.folder);
  docker.addDockerComposeEnvironment(renamed.builder, "renamed");
  await renamed.publish();
  expect(existsSync(join(first.output, "files"))).toBe(false);
});

test("two checkouts publish the same bytes", async () => {
  const publish = async () => {
    const app = new ComposeApp([], folderWith({ "api/Dockerfile": "FROM scratch", "conf/a.txt": "a" }));
    const api = hosting.withBindMount(hosting.addDockerfile(app.builder, "api", "api"), "conf", "/conf");
    hosting.withContainerFiles(hosting.withOtlpExporter(api), "/etc/app", "conf");
    hosting.withVolume(api, "/data", hosting.dataVolumeName(api));
    return (await app.publish()).files();
  };
  expect(await publish()).toEqual(await publish());
});

test("a failed publish leaves the earlier output as it was, and a good one removes what is stale", async () => {
  const first = new ComposeApp();
  hosting.addDockerfileFactory(first.builder, "old", ".", async () => "FROM old\n");
  await first.publish();
  writeFiles(first.output, { "notes.txt": "mine" });
  const earlier = first.files();

  const failing = new ComposeApp([], first.folder);
  withEnvironment(failing.container("new"), "A", addParameter(failing.builder, "a"));
  hosting.addStep(
    failing.builder.pipeline,
    "late",
    () => Promise.reject(new Error("No.")),
    ["publish-env"],
    ["publish"],
  );
  await expect(failing.publish()).rejects.toThrow("'late' failed");
  expect(first.files()).toEqual(earlier);

  await new ComposeApp([], first.folder).publish();
  expect(existsSync(join(first.output, "old.Dockerfile"))).toBe(false);
  expect(first.text("notes.txt")).toBe("mine");
});

test("withExplicitStart on the container that a program is published as keeps it from starting", async () => {
  const app = new ComposeApp([], folderWith({ Dockerfile: "FROM scratch" }));
  const tool = hosting.addExecutable(app.builder, "tool", "make", ".", []);
  await hosting.publishAsDockerFile(tool, async (container) => void hosting.withExplicitStart(container));
  expect((await app.services()).tool.profiles).toEqual(["tool"]);
});

test.each(["describe-environments", "publish-env"])("a change after the step %s fails", async (step) => {
  const app = new ComposeApp();
  const web = app.container("web");
  const late = async () => {
    expect(() => docker.configureComposeFile(app.environment, async () => {})).toThrow("or in BeforePublish");
    withEnvironment(web, "LATE", "1");
  };
  hosting.addStep(app.builder.pipeline, "late", late, [step], ["publish"]);
  await expect(app.publish()).rejects.toThrow(/late: .*The app has already been read for publishing/);
});

test("a service's callback can still ask to change the whole file", async () => {
  const app = new ComposeApp();
  docker.publishAsDockerComposeService(app.container("web"), async ({ parent }) => {
    docker.configureComposeFile(parent, async (file) => void (file.name = "shop"));
  });
  expect((await app.publish()).data("docker-compose.yaml").name).toBe("shop");
});

test.each([
  ["a b", "use only letters"],
  ["api", "another service has that name"],
])("a service cannot be named '%s'", async (name, reason) => {
  const app = new ComposeApp();
  app.container("api");
  docker.publishAsDockerComposeService(app.container("web"), async (_, service) => void (service.name = name));
  await expect(app.publish()).rejects.toThrow(`The service 'web' cannot be named '${name}': ${reason}`);
});

test("a reference to what the file lacks is a warning", async () => {
  const app = new ComposeApp();
  hosting.waitForStart(app.container("web"), app.container("api"));
  docker.configureComposeFile(app.environment, async ({ services }) => void services.delete("api"));
  expect((await app.publish()).warnings).toEqual([
    expect.stringMatching(/^env: 'web' refers to the service 'api', which the file lacks/),
  ]);
});

describeWith([COMPOSE], "as Compose reads it", () => {
  test("what is renamed takes its references along, and a service still answers at its address", async () => {
    const app = new ComposeApp([], folderWith({ "aspire-output/secret.txt": "" }));
    const api = hosting.withVolume(withHttpEndpoint(app.container("api")), "/data", "data");
    withEnvironment(api, "MIXED", expression`\${KEY} ${addParameter(app.builder, "key", "K", true)}`);
    hosting.waitForStart(withReference(app.container("web"), api), api);
    docker.configureComposeFile(app.environment, async (file) => {
      await docker.addComposeFileSecret(
        await docker.addComposeFileConfig(file, "c", undefined, "text"),
        "s",
        "secret.txt",
      );
      const web = docker.addComposeServiceSecret(docker.addComposeServiceConfig(file.services.get("web")!, "c"), "s");
      web.links.push("api:backend");
      await docker.addComposeFileService(file, "tap", "busybox", async (tap) => void (tap.networkMode = "service:api"));
      for (const members of [file.services, file.networks, file.volumes, file.configs, file.secrets]) {
        for (const member of members.values()) member.name += "2";
      }
    });
    expect((await app.publish()).warnings).toEqual([]);
    expect((await app.config()).services).toMatchObject({
      api2: {
        environment: { MIXED: "${KEY} K" },
        networks: { aspire2: { aliases: ["api"] } },
        volumes: [{ source: "data2" }],
      },
      web2: {
        environment: { API_HTTP: "http://api:8000" },
        depends_on: { api2: {} },
        links: ["api2:backend"],
        configs: [{ source: "c2", target: "/c" }],
        secrets: [{ source: "s2", target: "/run/secrets/s" }],
      },
      tap2: { network_mode: "service:api2" },
    });
  });

  test("a word that means something in YAML stays text, as a value and as a key", async () => {
    const words = Object.fromEntries(YAML_WORDS.map((word) => [word, word]));
    const app = new ComposeApp();
    const web = hosting.withArgs(withEnvironment(app.container("web"), "SHIFT", "<<"), YAML_WORDS);
    docker.publishAsDockerComposeService(
      web,
      async (_, service) => void (service.labels = new Map(Object.entries(words))),
    );
    await app.publish();
    const { environment, command, labels } = (await app.config()).services.web;
    expect({ environment, command, labels }).toEqual({
      environment: { SHIFT: "<<" },
      command: YAML_WORDS,
      labels: words,
    });
  });

  test("any text in a variable, an argument, a label, a file or a parameter's value arrives unchanged", async () => {
    const texts = fc.sample(awkwardText, { ...FUZZ, numRuns: FUZZ.numRuns * 2 });
    const app = new ComposeApp();
    const key = addParameter(app.builder, "key", "K", true);
    const web = hosting.withArgs(app.container("web"), texts);
    for (const [index, text] of texts.entries()) {
      withEnvironment(withEnvironment(web, `TEXT_${index}`, text), `MIXED_${index}`, expression`${text}${key}${text}`);
      withEnvironment(web, `VALUE_${index}`, addParameter(app.builder, `value-${index}`, text, true));
    }
    hosting.withContainerFilesCallback(web, "/", async (context) => [hosting.createFile(context, "f", texts.join(""))]);
    // In a callback's own text, `${KEY}` is the reference that `asEnvironmentPlaceholder` gives.
    const labels = Object.fromEntries(
      texts.map((text, index) => [`label-${index}`, text.replaceAll("${KEY}", "${OTHER}")]),
    );
    docker.publishAsDockerComposeService(
      web,
      async (_, service) => void (service.labels = new Map(Object.entries(labels))),
    );
    await app.publish();

    const { services, configs } = await app.config();
    const expected = texts.flatMap((text, index) => [
      [`TEXT_${index}`, text],
      [`MIXED_${index}`, `${text}K${text}`],
      [`VALUE_${index}`, text],
    ]);
    expect(services.web.environment).toEqual(Object.fromEntries(expected));
    expect(services.web.command).toEqual(texts);
    expect(services.web.labels).toEqual(labels);
    expect(Object.values(configs)).toMatchObject([{ content: texts.join("") }]);
  });

  test.each([
    ["plain", "A=mine"],
    ["exported, with a byte order mark and CRLF", "\ufeffexport A = mine\r\n# B=no\r\n"],
    ["with a colon and a comment", "A: mine # B=no\n"],
    ["after a value of several lines", 'NOTE="one\nB=no \\" still\n"\nOTHER=\'\nB=no\'\nA=mine\n'],
  ])("publishing again keeps a value that is %s, and adds only what is missing", async (_, mine) => {
    const app = new ComposeApp([], folderWith({ "aspire-output/.env": mine }));
    const web = withEnvironment(app.container("web"), "A", addParameter(app.builder, "a", "default", true));
    withEnvironment(web, "B", addParameter(app.builder, "b", "added", true));
    await app.publish();
    expect(readFileSync(join(app.output, ".env"), "utf8").slice(0, mine.length)).toBe(mine);
    expect((await app.config()).services.web.environment).toEqual({ A: "mine", B: "added" });
  });

  test("one password is enough in .env, and a parameter is not taken from the shell by its name", async () => {
    const app = new ComposeApp();
    const web = withReference(app.container("web"), addRedis(app.builder, "cache"));
    withEnvironment(web, "WHERE", addParameter(app.builder, "path", "/shop", true));
    await app.publish();
    writeFiles(app.output, { ".env": app.text(".env") + formatEntries([{ name: "CACHE_PASSWORD", value: "pw" }]) });
    expect((await app.config()).services.web.environment).toMatchObject({
      CACHE_URI: "redis://:pw@cache:6379",
      WHERE: "/shop",
    });
  });

  test("every field that a callback can set is one that Compose knows", async () => {
    const app = new ComposeApp([], folderWith({ "aspire-output/more.env": "MORE=1", "aspire-output/secret.txt": "" }));
    const name = addParameter(app.builder, "name", "mine", true);
    const web = hosting.withContainerNetworkAlias(hosting.withBindMount(app.container("web"), "/srv", "/srv"), "front");
    hosting.withRestartPolicy(hosting.withReplicas(app.container("worker"), 3), hosting.RestartPolicy.OnFailure, 5);
    hosting.withExplicitStart(app.container("manual"));
    await docker.configureDashboard(app.environment, async (dashboard) => {
      docker.withForwardedHeaders(docker.withHostPort(dashboard, 18000));
    });
    docker.publishAsDockerComposeService(web, async (owner, service) => {
      Object.assign(service, {
        containerName: `${docker.asEnvironmentPlaceholder(name, owner)}-web`,
        pullPolicy: "always",
        workingDir: "/w",
        user: "1",
        envFile: ["more.env"],
        capAdd: ["NET_ADMIN"],
        capDrop: ["ALL"],
        cgroupParent: "c",
        dns: ["10.0.0.1"],
        devices: ["/dev/null"],
        dnsSearch: ["s"],
        domainName: "d",
        externalLinks: ["e"],
        groupAdd: ["g"],
        hostname: "h",
        init: true,
        ipc: "host",
        isolation: "default",
        links: ["worker"],
        macAddress: "02:00:00:00:00:01",
        pid: "host",
        privileged: true,
        readOnly: true,
        securityOpt: ["label:disable"],
        shmSize: "1mb",
        stdinOpen: true,
        tty: true,
        stopGracePeriod: "1s",
        stopSignal: "SIGINT",
        tmpfs: ["/t"],
      });
      service.extraHosts.set("db", "10.0.0.2");
      service.sysctls.set("net.core.somaxconn", "1024");
      docker.addComposeServiceUlimit(
        docker.addComposeServiceSecret(docker.addComposeServiceConfig(service, "c"), "s"),
        "nofile",
        1,
        2,
      );
      await docker.addComposeServiceVolume(service, "v", "/v", undefined, true);
      service.networks.push("n");
    });
    docker.configureComposeFile(app.environment, async (file) => {
      file.name = "shop";
      file.extensions.set("x-note", { price: "$5" });
      await docker.addComposeFileService(file, "sidecar", "busybox", async (one) => void (one.networkMode = "host"));
      await docker.addComposeFileNetwork(
        file,
        "n",
        "bridge",
        false,
        async (one) => void (one.internal = one.attachable = true),
      );
      await docker.addComposeFileVolume(
        file,
        "v",
        "local",
        false,
        async (one) => void one.driverOpts.set("type", "tmpfs"),
      );
      await docker.addComposeFileSecret(
        await docker.addComposeFileConfig(file, "c", undefined, "a=$b"),
        "s",
        "secret.txt",
      );
    });
    docker.configureEnvFile(
      app.environment,
      async (variables) => void (variables.get("WEB_BINDMOUNT_0")!.defaultValue = "/data"),
    );
    await app.publish();

    const config = await app.config();
    expect(config).toMatchObject({
      name: "shop",
      configs: { c: { content: "a=$b" } },
      networks: { n: { internal: true } },
    });
    expect(config.services).toMatchObject({
      web: {
        container_name: "mine-web",
        domainname: "d",
        environment: { MORE: "1" },
        networks: { aspire: { aliases: ["front"] } },
        ulimits: { nofile: { soft: 1, hard: 2 } },
        volumes: [{ source: "/data" }, { type: "volume", source: "v", read_only: true }],
      },
      worker: { deploy: { replicas: 3 }, restart: "on-failure:5" },
      manual: { profiles: ["manual"] },
      sidecar: { network_mode: "host" },
      "env-dashboard": {
        ports: [{ published: "18000" }],
        environment: { ASPIRE_DASHBOARD_FORWARDEDHEADERS_ENABLED: "true" },
      },
    });
  });
});
