// Builds, pushes and deploys for real: with Podman, a registry and Compose.

import { chmodSync, existsSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import * as hosting from "polyhost/hosting";
import { expect, onTestFinished, test, vi } from "vitest";
import { appHostWith } from "../../integrations/apphost.js";
import { folderWith, polyhost, run } from "../../support/commands.js";
import { BUSYBOX, COMPOSE, DOCKER_CLIENT, podman, PODMAN, startRegistry, usePodman } from "../../support/podman.js";
import { makeImage, SERVERS } from "../../support/service-images.js";
import { describeWith } from "../../support/toolchains.js";
import { Publishing } from "./publishing.js";

const serve = (script: string) => ({
  Dockerfile: `FROM docker.io/library/redis:latest\nCOPY page /www/cgi-bin/page\nRUN chmod +x /www/cgi-bin/page\nENTRYPOINT ["sh", "-c", "exec httpd -f -h /www -p $PORT"]\n`,
  page: `#!/bin/sh\necho\n${script}\n`,
});
const inFolder = (folder: string, files: object) =>
  Object.fromEntries(Object.entries(files).map(([name, text]) => [`${folder}/${name}`, text]));

const SHOP = `
await builder.addDockerComposeEnvironment("shop").withDashboard({ enabled: false });
await builder.addContainerRegistry("registry", await builder.addParameter("registry-host"), { repository: "team" });
const key = await builder.addParameter("key", { secret: true });
const cache = await builder.addRedis("cache").withImageTag("latest").withDataVolume();
const api = await builder.addDockerfile("api", "api").withHttpEndpoint({ env: "PORT" }).withEnvironment("KEY", key)
  .withReference(cache).waitFor(cache).withContainerFiles("/etc/api", "conf").withRemoteImageTag("v1");
await builder.addDockerfile("web", "web").withHttpEndpoint({ env: "PORT" }).withExternalHttpEndpoints().withReference(api)
  .publishAsDockerComposeService(async (_, service) => void (await service.name.set("front")));
await api.publishAsDockerComposeService(async (_, service) => void (await service.name.set("back")));`;

const SHOP_FILES = {
  ...inFolder(
    "api",
    serve(
      'echo "$(redis-cli -u "redis://default${CACHE_URI#redis://}" incr visits 2> /dev/null) $KEY $(cat /etc/api/motto)"',
    ),
  ),
  ...inFolder("web", serve('wget -qO- "$API_HTTP/cgi-bin/page"')),
  "conf/motto": "costs $5",
};

/** Without systemd, Podman runs no health check by itself. */
function runHealthChecks(): void {
  const check = "for id in $(podman ps -q); do podman healthcheck run $id; done";
  const timer = setInterval(() => void run("sh", ["-c", check]), 1000);
  onTestFinished(() => clearInterval(timer));
}

describeWith([PODMAN, DOCKER_CLIENT, COMPOSE], "deploying with Compose", () => {
  usePodman("docker");

  test("three services are built, pushed, deployed, called and destroyed, and their data outlives that", async () => {
    const registry = await startRegistry();
    const cwd = appHostWith(["Docker", "Redis"], SHOP, SHOP_FILES);
    const env = { ASPIRE_HOME: folderWith(), ASPIRE_CONTAINER_RUNTIME: "podman", KEY: "from the shell" };
    const secret = `p$ss "w" #1\\`;
    const deploy = async (...args: string[]) => {
      const result = await polyhost(["deploy", "--", ...args], { cwd, env });
      expect(result.code, result.output).toBe(0);
      expect(result.output).not.toContain(secret);
      const url = `${/^web: (.+)$/m.exec(result.stdout)![1]}/cgi-bin/page`.replace("localhost", "127.0.0.1");
      return vi.waitFor(async () => (await fetch(url)).text(), { timeout: 30_000 });
    };
    runHealthChecks();

    const refused = await polyhost(["deploy"], { cwd, env });
    expect(refused.code).toBe(1);
    expect(refused.stderr).toMatch(/'key' has no value. Set the variable Parameters__key/);
    expect(refused.stderr).toContain("'registry-host' has no value");
    expect(refused.stderr).not.toContain("build-api");

    expect(await deploy(`--Parameters:key=${secret}`, `--Parameters:registry-host=${registry}`)).toBe(
      `1 ${secret} costs $5\n`,
    );
    expect(await (await fetch(`http://${registry}/v2/team/api/tags/list`)).json()).toMatchObject({ tags: ["v1"] });
    const [state] = readdirSync(env.ASPIRE_HOME, { recursive: true, encoding: "utf8" }).filter((path) =>
      path.endsWith("production.json"),
    );
    for (const file of [join(env.ASPIRE_HOME, state!), join(cwd, "aspire-output/.env.Production")]) {
      expect(statSync(file).mode & 0o777).toBe(0o600);
    }

    const unconfirmed = await polyhost(["destroy"], { cwd, env });
    expect(unconfirmed).toMatchObject({ code: 1, stderr: expect.stringContaining("pass --yes") });
    expect(await podman("ps", "--quiet")).not.toBe("");
    await podman(
      "exec",
      await podman("ps", "--quiet", "--filter=name=cache"),
      "sh",
      "-c",
      'redis-cli -a "$REDIS_PASSWORD" save',
    );
    expect((await polyhost(["destroy", "--yes"], { cwd, env })).code).toBe(0);
    expect(await podman("ps", "--all", "--quiet")).toBe("");
    expect((await polyhost(["destroy"], { cwd, env })).stdout).toBe("shop: Nothing is deployed.\n");

    // With the values that the first deployment remembered.
    expect(await deploy()).toBe(`2 ${secret} costs $5\n`);

    const file = join(env.ASPIRE_HOME, state!);
    writeFileSync(file, readFileSync(file, "utf8").replace(/(StateVersion": )"1"/, '$1"2"'));
    expect((await polyhost(["destroy", "--yes"], { cwd, env })).stderr).toContain("has format version 2");
  });

  describeWith([SERVERS], "a deployed database", () => {
    test("is created before the job that waits for it runs, which has only its variables to connect with", async () => {
      await makeImage("postgres");
      const body = `await builder.addDockerComposeEnvironment("db").withDashboard({ enabled: false });
        const orders = await builder.addPostgres("pg", { password: await builder.addParameter("pw", { secret: true }) })
          .addDatabase("orders", { databaseName: "it's \\"$mine\\"" });
        await builder.addContainer("job", "postgres:18.3").withEntrypoint("sh").withReference(orders).waitFor(orders)
          .withArgs(["-c", 'psql "$ORDERS_URI" -Atc "SELECT current_database()"']);`;
      const cwd = appHostWith(["Docker", "PostgreSQL"], body);
      runHealthChecks();
      const result = await polyhost(["deploy", "--", "--Parameters:pw=p@ss/w#1%"], {
        cwd,
        env: { ASPIRE_HOME: folderWith() },
      });
      expect(result.code, result.output).toBe(0);
      const job = await podman("ps", "--all", "--quiet", "--filter=name=job");
      await podman("wait", job);
      expect((await run("podman", ["logs", job])).output).toBe('it\'s "$mine"\n');
    });
  });

  test("an image takes its options, copies from another, and can go to an archive", async () => {
    vi.stubEnv("ASPIRE_CONTAINER_RUNTIME", "podman");
    const app = new Publishing(["--step=push"], folderWith({ "Api/Api.csproj": "" }));
    const { builder } = app;
    const files = hosting.addDockerfileFactory(
      builder,
      "files",
      ".",
      async () => `FROM ${BUSYBOX}\nRUN mkdir /out && echo hi > /out/a`,
    );
    const source = hosting.withContainerFilesSource(Object.assign(files, { containerFileSources: [] }), "/out");
    hosting.withContainerBuildOptions(files, async (options) => {
      Object.assign(options, { destination: "archive", outputPath: "images", imageFormat: "oci" });
    });

    // It stands in for the .NET SDK, which has no base image to start from here.
    const dotnet = `#!/bin/sh\necho "$@" "token=$Token" > ${app.folder}/call\nexec podman tag ${BUSYBOX} shop-api:dev`;
    const bin = folderWith({ dotnet });
    chmodSync(join(bin, "dotnet"), 0o755);
    vi.stubEnv("PATH", `${bin}:${process.env.PATH}`);
    const api = hosting.publishWithContainerFilesFromResource(
      hosting.addProject(builder, "api", "Api"),
      source,
      "/www",
    );
    hosting.withBuildProperty(api, "Tags", "a;b");
    hosting.withBuildProperty(api, "Token", hosting.addParameter(builder, "token", "s3cret", false, true));
    hosting.withContainerBuildOptions(api, async (options) => {
      Object.assign(options, { localImageName: "shop-api", localImageTag: "dev" });
    });
    hosting.withRemoteImageName(api, "shop/api");
    await app.publish();

    expect(readFileSync(join(app.folder, "call"), "utf8")).toMatch(
      /-t:PublishContainer .*-p:ContainerRepository=shop-api -p:ContainerImageTag=dev .*-p:Tags=a%3Bb token=s3cret\n/,
    );
    expect(await podman("run", "--rm", "--network=none", "localhost/shop/api:latest", "cat", "/www/a")).toBe("hi");
    expect((await run("tar", ["-tf", join(app.folder, "images/files.tar")])).stdout).toContain("oci-layout");
    expect(existsSync(join(app.folder, "images/api.tar"))).toBe(false);
  });
});
