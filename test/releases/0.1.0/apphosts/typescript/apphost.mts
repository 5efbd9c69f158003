import { createBuilder, ImagePullPolicy, refExpr } from "./.aspire/modules/aspire.mjs";

const builder = await createBuilder();
const greeting = builder.addParameter("greeting", { value: "Hello" });

const report = await builder.addExecutable("report", "node", "..", ["report.mjs"]).withHttpEndpoint({ env: "PORT" });
await report
  .withEnvironment("GREETING", greeting)
  .withEnvironment("OWN_URL", refExpr`${report.getEndpoint("http")}/entries`)
  .withEnvironmentCallback(async (context) => {
    await context.environment().set("CALLED_BACK", await context.resource().getResourceName());
  })
  .withArgsCallback(async (context) => {
    await context.args().add("added");
  })
  .excludeFromManifest();

if (await builder.executionContext().isPublishMode()) {
  await builder.addDockerComposeEnvironment("compose").withDashboard({ enabled: false });
  const orders = builder.addPostgres("db").withDataVolume({ name: "kept" }).addDatabase("orders");
  await builder
    .addContainer("web", "nginx:1")
    .withHttpEndpoint({ port: 8080, targetPort: 80 })
    .withExternalHttpEndpoints()
    .withImagePullPolicy(ImagePullPolicy.Always)
    .withReference(orders)
    .waitFor(orders)
    .publishAsDockerComposeService(async (_, service) => {
      await service.hostname.set("front");
    });
}

await builder.build().run();
