import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { startRun } from "../../support/apphosts.js";
import { polyhost } from "../../support/commands.js";
import { BUSYBOX, podman, PODMAN, startRegistry, usePodman } from "../../support/podman.js";
import { describeWith } from "../../support/toolchains.js";
import { appHostWith, linesOf } from "../apphost.js";
import { shell } from "../services.js";
import { StandInAzure } from "./azure.js";

const TEMPLATES = `
const storage = await builder.addAzureStorage("storage");
const mine = await builder.addBicepTemplateString("mine", "@secure()\\nparam key string\\nparam count int\\nparam url string\\noutput URL string = url")
  .withParameter("key", { value: await builder.addParameter("key", { secret: true }) })
  .withParameter("count", { value: "3" })
  .withParameter("url", { value: await storage.getOutput("blobEndpoint") });
await builder.pipeline().addStep("show", async (context) => context.summary().add("URL", (await mine.getOutput("URL").value()) ?? ""), {
  dependsOn: ["provision-mine"], requiredBy: ["deploy"],
});`;

test("a deployment that fails halfway can be run again with what it remembered, and destroyed", async () => {
  const azure = new StandInAzure({ isSignedIn: false, failing: "mine" });
  const options = { cwd: appHostWith(["Azure.Storage"], TEMPLATES), env: azure.env };
  const given = ["--", "--Parameters:key=hunter22", "--Azure:Location=westeurope", "--Azure:ResourceGroup=rg-shop"];

  const signedOut = await polyhost(["deploy", ...given], options);
  expect(signedOut).toMatchObject({ code: 1, stderr: expect.stringContaining("signed in with 'az login'") });
  azure.change({ isSignedIn: true });
  const failed = await polyhost(["deploy", ...given], options);
  expect(failed).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/provision-mine \| ERROR: \(QuotaExceeded\)/),
  });

  azure.change({ failing: undefined });
  const deployed = await polyhost(["deploy"], options);
  expect(deployed.stdout, deployed.output).toContain("URL: mine.URL\n");
  expect(azure.deployments.mine).toMatchObject({
    options: { "resource-group": "rg-shop", subscription: "sub-1" },
    parameters: { key: "hunter22", count: 3, url: "storage.blobEndpoint" },
  });
  expect(JSON.stringify(azure.calls.map((call) => call.options)) + deployed.output).not.toContain("hunter22");

  expect((await polyhost(["destroy"], options)).stderr).toContain("Delete the resource group 'rg-shop'");
  expect(azure.state.groups).toEqual(["rg-shop"]);
  expect((await polyhost(["destroy", "--yes"], options)).code).toBe(0);
  expect(azure.state.groups).toEqual([]);
});

test("a resource group that was there before is never deleted", async () => {
  const azure = new StandInAzure({ groups: ["rg-ours"] });
  const body = `await builder.addAzureEnvironment()
    .withLocation(await builder.addParameter("where", { value: "northeurope" }))
    .withResourceGroup(await builder.addParameter("group", { value: "rg-ours" }));
  await builder.addAzureUserAssignedIdentity("id");`;
  const options = { cwd: appHostWith(["Azure"], body), env: azure.env };
  expect((await polyhost(["deploy"], options)).code).toBe(0);
  expect(azure.deployments.id!.parameters).toEqual({ location: "northeurope" });
  expect((await polyhost(["destroy", "--yes"], options)).stderr).toContain(
    "polyhost did not create 'rg-ours', so it stays",
  );
  expect(azure.state.groups).toEqual(["rg-ours"]);
});

test("a run provisions nothing until it is given a subscription, and then gives the developer the roles", async () => {
  const azure = new StandInAzure({ groups: ["rg-old"] });
  const body = `const blobs = await builder.addAzureStorage("storage").runAsExisting("old", { resourceGroup: "rg-old" }).addBlobs("blobs");
    await ${shell("client", 'echo "$BLOBS_URI"')}.withReference(blobs).waitFor(blobs);`;
  const options = { cwd: appHostWith(["Azure.Storage"], body), env: azure.env };
  const refused = await startRun(options).ended;
  expect(refused.output).toContain("To provision 'storage' in Azure, run 'polyhost secret set Azure:SubscriptionId'");
  expect(azure.calls).toEqual([]);

  const { output } = await startRun(options, ["--", "--Azure:SubscriptionId=sub-9", "--Azure:Location=westus"]).ended;
  expect(linesOf(output, "client")).toEqual(["storage.blobEndpoint"]);
  expect(azure.deployments.storage!.template).toContain("existing = {\n  name: 'old'");
  expect(azure.deployments["storage-roles"]).toMatchObject({
    options: { "resource-group": "rg-old", subscription: "sub-9" },
    template: expect.stringMatching(/StorageBlobDataContributor[^]*principalId: 'user-1'/),
  });
});

describeWith([PODMAN], "a registry in Azure", () => {
  usePodman("podman");

  test("is provisioned and signed in to before an image is pushed, and outputs reach Compose", async () => {
    const registry = await startRegistry();
    const azure = new StandInAzure({ outputs: { "acr.loginServer": registry } });
    const body = `await builder.addDockerComposeEnvironment("env").withAzureContainerRegistry(await builder.addAzureContainerRegistry("acr"));
      const blobs = await builder.addAzureStorage("storage").addBlobs("blobs");
      await builder.addDockerfile("api", ".").withRemoteImageTag("v1").withReference(blobs);
      await builder.pipeline().addStep("ready", async () => {}, { dependsOn: ["push", "prepare-env"] });`;
    const cwd = appHostWith(["Azure.ContainerRegistry", "Azure.Storage", "Docker"], body, {
      Dockerfile: `FROM ${BUSYBOX}`,
    });
    const env = { ...azure.env, REGISTRY_AUTH_FILE: join(cwd, "auth.json") };
    const { code, output } = await polyhost(["do", "ready", "--", "--Azure:Location=westus"], { cwd, env });
    expect(code, output).toBe(0);
    expect(output).toContain("api | warning: It does not run in Azure with an identity");
    expect(output).not.toContain("acr-token");
    expect(JSON.parse(readFileSync(env.REGISTRY_AUTH_FILE, "utf8")).auths[registry].auth).toBe(
      btoa("00000000-0000-0000-0000-000000000000:acr-token"),
    );
    expect(await podman("pull", "--quiet", `${registry}/api:v1`)).not.toBe("");
    expect(readFileSync(join(cwd, "aspire-output/.env.Production"), "utf8")).toContain(
      "STORAGE_OUTPUTS_BLOBENDPOINT=storage.blobEndpoint\n",
    );
  });
});
