// The real Azurite, in an image made to start as its own does, and Azure's own clients.

import { join } from "node:path";
import { expect, test } from "vitest";
import { REPOSITORY } from "../../support/commands.js";
import { PODMAN, usePodman } from "../../support/podman.js";
import { makeImage } from "../../support/service-images.js";
import { describeWith } from "../../support/toolchains.js";
import { appHostWith, linesOf } from "../apphost.js";
import { runUntil } from "../services.js";

const MODULES = join(REPOSITORY, "node_modules");

const CLIENT = `
const { BlobServiceClient } = require("${MODULES}/@azure/storage-blob");
const { QueueServiceClient } = require("${MODULES}/@azure/storage-queue");
const { env } = process;
(async () => {
  const images = BlobServiceClient.fromConnectionString(env.ConnectionStrings__images).getContainerClient(env.IMAGES_BLOBCONTAINERNAME);
  const blob = images.getAppendBlobClient("runs");
  await blob.createIfNotExists();
  await blob.appendBlock("x", 1);
  const orders = QueueServiceClient.fromConnectionString(env.ORDERS_CONNECTIONSTRING).getQueueClient(env.ORDERS_QUEUENAME);
  await orders.sendMessage("hello");
  console.log(String(await blob.downloadToBuffer()), (await orders.receiveMessages()).receivedMessageItems[0].messageText);
})();`;

describeWith([PODMAN], "Azurite", () => {
  usePodman("podman");

  test("has the containers and queues by the time a client starts, and keeps its data", async () => {
    await makeImage({
      name: "mcr.microsoft.com/azure-storage/azurite:3.35.0",
      paths: process.execPath,
      entryPoint: `shift\nexec ${process.execPath} ${MODULES}/azurite/dist/src/azurite.js --disableTelemetry "$@"`,
    });
    const body = `const storage = await builder.addAzureStorage("storage");
      const images = await storage.addBlobContainer("images", { blobContainerName: "pictures" });
      const orders = await storage.addQueue("orders");
      await storage.runAsEmulator({
        configureContainer: async (azurite) => void (await azurite.withDataVolume().withBindMount("${MODULES}", "${MODULES}", { isReadOnly: true })),
      });
      await node("client", ${JSON.stringify(CLIENT)}).withReference(images).withReference(orders).waitFor(images).waitFor(orders);`;
    const cwd = appHostWith(["Azure.Storage"], body);
    expect(linesOf(await runUntil(cwd, "client"), "client")).toEqual(["x hello"]);
    expect(linesOf(await runUntil(cwd, "client"), "client")).toEqual(["xx hello"]);
  });
});
