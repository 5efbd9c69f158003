// The real .NET SDK has no base image to start from here. So it only works out the image's name, from the project and
// the command line that polyhost gives it, and a stand-in makes an image of that name.

import { chmodSync, existsSync } from "node:fs";
import { join } from "node:path";
import * as hosting from "polyhost/hosting";
import { expect, onTestFinished, test, vi } from "vitest";
import { folderWith } from "../../support/commands.js";
import { BUSYBOX, podman, PODMAN, usePodman } from "../../support/podman.js";
import { describeWith, DOTNET } from "../../support/toolchains.js";
import { Publishing } from "./publishing.js";

const PROJECT = {
  "nuget.config": "<configuration><packageSources><clear /></packageSources></configuration>",
  "Api/Api.csproj": `<Project Sdk="Microsoft.NET.Sdk.Web"><PropertyGroup>
    <TargetFramework>net10.0</TargetFramework><UseAppHost>false</UseAppHost>
    <ContainerImageName>own</ContainerImageName><ContainerImageTags>own;other</ContainerImageTags>
    <ContainerRegistry>own.test</ContainerRegistry></PropertyGroup></Project>`,
};

function projectWith(properties: Record<string, string>, args: string[] = []) {
  const app = new Publishing(args, folderWith(PROJECT));
  const api = hosting.addProject(app.builder, "api", "Api");
  for (const [name, value] of Object.entries(properties)) hosting.withBuildProperty(api, name, value);
  return { app, api };
}

test.each([
  [{ ContainerRepository: "shop/api", ContainerImageTag: "1.2" }, /^shop\/api:1\.2$/],
  [{ containerimagetag: "1.2" }, /^localhost\/api:1\.2$/],
  [{ ContainerImageName: "Shop", ContainerImageTags: "1.2;latest" }, /^shop:1\.2$/],
  [{ ContainerRegistry: "acme.test", PublishImageTag: "1.2" }, /^acme\.test\/api:1\.2$/],
  [{ ContainerRepository: "shop", AutoGenerateImageTag: "true" }, /^shop:\d{14}$/],
])("with the build properties %j, the image that is deployed is %s", async (properties, image) => {
  expect(await hosting.deployedImageOf(projectWith(properties).api)).toMatch(image);
});

test("the name holds in the app's registry, unless a call gives another", async () => {
  const { app, api } = projectWith({ ContainerRepository: "shop", ContainerImageTag: "1.2" });
  hosting.addContainerRegistry(app.builder, "registry", "acme.test", "team");
  expect(await hosting.deployedImageOf(hosting.withRemoteImageTag(api, "stable"))).toBe("acme.test/team/shop:stable");
});

test("a name that no image can have is refused, and so is a secret one", async () => {
  await expect(hosting.deployedImageOf(projectWith({ ContainerImageTag: "a b" }).api)).rejects.toThrow(
    "In the build properties of 'api', 'a b' is not a tag",
  );
  const { app, api } = projectWith({});
  hosting.withBuildProperty(
    api,
    "ContainerImageTag",
    hosting.addParameter(app.builder, "tag", "hunter22", false, true),
  );
  await expect(hosting.deployedImageOf(api)).rejects.toThrow("ContainerImageTag of 'api' is secret");
});

const STAND_IN = `#!/usr/bin/env node
const { execFileSync } = require("node:child_process");
const env = { ...process.env, PATH: process.env.REAL_PATH };
const [, project, ...args] = process.argv.slice(2);
const asked = ["-restore", "-nodeReuse:false", "-t:ComputeContainerConfig", "-getItem:ContainerImageTags", "-getProperty:ContainerRepository,ContainerRegistry"];
const given = args.filter((arg) => arg.startsWith("-p:"));
const { Properties, Items } = JSON.parse(execFileSync("dotnet", ["msbuild", project, ...asked, ...given], { env }));
if (Properties.ContainerRegistry) throw new Error("It would go to " + Properties.ContainerRegistry);
for (const { Identity } of Items.ContainerImageTags)
  execFileSync("podman", ["tag", "${BUSYBOX}", Properties.ContainerRepository + ":" + Identity]);
`;

describeWith([PODMAN, DOTNET], "a project's image", () => {
  usePodman("podman");

  test("is built under the name that is deployed, whatever its own file says", async () => {
    const bin = folderWith({ dotnet: STAND_IN });
    chmodSync(join(bin, "dotnet"), 0o755);
    onTestFinished(() => void vi.unstubAllEnvs());
    const quiet = { DOTNET_CLI_HOME: bin, DOTNET_NOLOGO: "1", DOTNET_CLI_TELEMETRY_OPTOUT: "1" };
    const paths = { REAL_PATH: process.env.PATH, PATH: `${bin}:${process.env.PATH}` };
    for (const [name, value] of Object.entries({ ...quiet, ...paths })) vi.stubEnv(name, value);
    const properties = {
      ContainerRepository: "shop/api",
      ContainerImageTags: "1.2;1",
      ContainerArchiveOutputPath: "a.tar",
    };
    const { app, api } = projectWith(properties, ["--step=push"]);
    await app.publish();

    for (const image of [await hosting.deployedImageOf(api), "shop/api:1"]) {
      expect(await podman("run", "--rm", "--pull=never", "--network=none", image, "echo", "hi")).toBe("hi");
    }
    expect(existsSync(join(app.folder, "Api/a.tar"))).toBe(true);
  });
});
