import static aspire.ReferenceExpression.refExpr;

import aspire.*;

public class AppHost {
  public static void main(String[] args) {
    var builder = DistributedApplication.createBuilder(args);
    var greeting = builder.addParameter("greeting", new AddParameterOptions().value("Hello"));

    var report =
        builder
            .addExecutable("report", "node", "..", new String[] {"report.mjs"})
            .withHttpEndpoint(new WithHttpEndpointOptions().env("PORT"));
    report
        .withEnvironment("GREETING", greeting)
        .withEnvironment("OWN_URL", refExpr("{0}/entries", report.getEndpoint("http")))
        .withEnvironmentCallback(
            context -> context.environment().set("CALLED_BACK", context.resource().getResourceName()))
        .withArgsCallback(context -> context.args().add("added"))
        .excludeFromManifest();

    if (builder.executionContext().isPublishMode()) {
      builder.addDockerComposeEnvironment("compose").withDashboard(false);
      var orders =
          builder
              .addPostgres("db")
              .withDataVolume(new WithDataVolumeOptions().name("kept"))
              .addDatabase("orders");
      builder
          .addContainer("web", "nginx:1")
          .withHttpEndpoint(new WithHttpEndpointOptions().port(8080).targetPort(80))
          .withExternalHttpEndpoints()
          .withImagePullPolicy(ImagePullPolicy.ALWAYS)
          .withReference(orders)
          .waitFor(orders)
          .publishAsDockerComposeService((resource, service) -> service.setHostname("front"));
    }

    builder.build().run();
  }
}
