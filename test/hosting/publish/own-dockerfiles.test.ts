// Dockerfiles that the apphost writes or chooses, and the names of the images that are built from them.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import * as hosting from "polyhost/hosting";
import { expect, test } from "vitest";
import { appHostWith } from "../../integrations/apphost.js";
import { folderWith, polyhost } from "../../support/commands.js";
import { Publishing } from "./publishing.js";

test("a written Dockerfile takes the files that another image holds", async () => {
  const cwd = appHostWith(
    ["Docker", "JavaScript", "Yarp"],
    `await builder.addDockerComposeEnvironment("compose");
    const web = await builder.addViteApp("web", "web").clearContainerFilesSources().withContainerFilesSource("/app/site");
    await builder.addYarp("gate").publishWithContainerFiles(web, "static").withDockerfileBuilder(".", async (context) => {
      const resource = await context.resource();
      await context.builder().addContainerFilesStages(resource).from("busybox")
        .arg("MODE", { defaultValue: "fast" }).emptyLine().run("mkdir /srv").addContainerFiles(resource, "/srv");
    });`,
    { "web/package.json": '{ "scripts": { "build": "vite build" } }' },
  );
  const { code, output } = await polyhost(["publish"], { cwd });
  expect(code, output).toBe(0);
  const dockerfile = readFileSync(join(cwd, "aspire-output/gate.Dockerfile"), "utf8");
  expect(dockerfile).toMatch(/^ARG WEB_IMAGENAME="?web:latest"?\n+FROM \$\{WEB_IMAGENAME\} AS web_stage$/m);
  expect(dockerfile).toMatch(/^FROM busybox\nARG MODE="?fast"?\n\nRUN mkdir \/srv\nCOPY /m);
  expect(dockerfile.match(/^COPY .*/gm)).toEqual(["COPY --from=web_stage /app/site /srv/static"]);
});

test("a container is built from its factory's text, and a project from the Dockerfile beside it", async () => {
  const files = { "Api/Api.csproj": '<Project Sdk="Microsoft.NET.Sdk" />', "Api/Dockerfile": "FROM scratch" };
  const app = new Publishing(["--publisher=manifest"], folderWith(files));
  const box = hosting.addContainer(app.builder, "box", "busybox");
  hosting.withDockerfileFactory(box, ".", async ({ resource }) => `FROM busybox AS ${resource.name}\n`, "box");
  await hosting.publishProjectAsDockerFileWithConfigure(
    hosting.addProject(app.builder, "api", "Api"),
    async (image) => {
      hosting.withBuildArg(image, "MODE", "fast");
    },
  );
  await app.publish();

  const { resources } = app.data("aspire-manifest.json");
  expect(resources.box.build.stage).toBe("box");
  expect(app.text(resources.box.build.dockerfile)).toBe("FROM busybox AS box\n");
  expect(resources.api.build).toEqual({ context: "../Api", dockerfile: "../Api/Dockerfile", args: { MODE: "fast" } });
});

test("a callback names the image that is pushed", async () => {
  const app = new Publishing([], folderWith({ Dockerfile: "FROM scratch" }));
  hosting.addContainerRegistry(app.builder, "registry", "acme.test", "team");
  const api = hosting.withImagePushOptions(hosting.addDockerfile(app.builder, "api", "."), async (context) => {
    context.options.remoteImageName = `shop-${context.resource.name}`;
    context.options.remoteImageTag = "1.2";
  });
  expect(await hosting.deployedImageOf(api)).toBe("acme.test/team/shop-api:1.2");
});
