import { existsSync } from "node:fs";
import { join } from "node:path";
import * as hosting from "polyhost/hosting";
import { expect, test } from "vitest";
import { appHostWith } from "../../integrations/apphost.js";
import { folderWith, polyhost } from "../../support/commands.js";
import { BUSYBOX, podman, PODMAN, startRegistry, usePodman } from "../../support/podman.js";
import { describeWith, DOTNET } from "../../support/toolchains.js";
import { Publishing } from "./publishing.js";

const PROJECT = {
  "nuget.config": "<configuration><packageSources><clear /></packageSources></configuration>",
  "Api/Api.csproj": `<Project Sdk="Microsoft.NET.Sdk.Web"><PropertyGroup>
    <TargetFramework>net10.0</TargetFramework><UseAppHost>false</UseAppHost><UseSharedCompilation>false</UseSharedCompilation>
    <ContainerImageName>own</ContainerImageName><ContainerImageTags>own;other</ContainerImageTags>
    <ContainerRegistry>own.test</ContainerRegistry></PropertyGroup></Project>`,
  "Api/Program.cs": "System.Console.WriteLine();",
};

function projectWith(properties: Record<string, string>) {
  const app = new Publishing([], folderWith(PROJECT));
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

describeWith([PODMAN, DOTNET], "with the real .NET SDK", () => {
  usePodman("podman");

  test("an image is built and pushed under the name of its build properties, whatever the project says", async () => {
    const registry = await startRegistry();
    await podman("push", BUSYBOX, `${registry}/base:1`);
    const body = `await builder.addProject("api", "Api").withDockerfileBaseImage({ runtimeImage: "${registry}/base:1" })
      .withBuildProperty("ContainerRegistry", "${registry}").withBuildProperty("ContainerRepository", "shop/api")
      .withBuildProperty("ContainerImageTags", "1.2;1").withBuildProperty("ContainerArchiveOutputPath", "api.tar");`;
    const cwd = appHostWith([], body, PROJECT);
    const quiet = {
      DOTNET_CLI_TELEMETRY_OPTOUT: "1",
      DOTNET_CLI_WORKLOAD_UPDATE_NOTIFY_DISABLE: "1",
      MSBUILDDISABLENODEREUSE: "1",
    };
    const env = { ...quiet, DOTNET_CLI_HOME: folderWith(), DOTNET_CONTAINER_INSECURE_REGISTRIES: registry };
    const result = await polyhost(["do", "push"], { cwd, env });
    expect(result.code, result.output).toBe(0);

    const { tags } = await (await fetch(`http://${registry}/v2/shop/api/tags/list`)).json();
    expect(tags.toSorted()).toEqual(["1", "1.2"]);
    const run = ["run", "--rm", "--network=none", "--entrypoint=ls", "--user=0", `${registry}/shop/api:1.2`, "/app"];
    expect(await podman(...run)).toContain("Api.dll");
    expect(existsSync(join(cwd, "Api/api.tar"))).toBe(true);
  });
});
