import aspire.*;
import java.util.List;
import java.util.Map;

/** Uses the hosting SDK in the ways that apphosts written for Aspire do, and then the additions. */
public class Shapes {
  private static final String REPORT =
      "console.log('seen', JSON.stringify([process.argv.slice(1), Object.entries(process.env)"
          + ".filter(([name]) => name.startsWith('X_')).sort()]))";

  public static void main(String[] args) throws Exception {
    var options = new CreateBuilderOptions();
    options.setArgs(new String[] {"--Parameters:word=given"});
    IDistributedApplicationBuilder builder = DistributedApplication.CreateBuilder(options);
    ParameterResource word = builder.addParameter("word");

    ExecutableResource first =
        builder
            .addExecutable("first", "node", ".", new String[] {"-e", "0"})
            .withHttpEndpoint(new WithHttpEndpointOptions().port(23456).isProxied(false))
            .withHttpEndpoint(
                new IResourceWithEndpointsWithHttpEndpointOptions().name("other").port(null));
    EndpointReference endpoint = first.getEndpoint("http");
    var port = endpoint.property(EndpointProperty.PORT);
    var callback =
        (AspireAction1<EnvironmentCallbackContext>)
            context ->
                context
                    .environment()
                    .set("X_CALLBACK", ReferenceExpression.refExpr("{0}!", word).getValue());

    ExecutableResource second =
        builder
            .addExecutable("second", "node", ".", new String[] {"-e", REPORT})
            .withArgsCallback(context -> context.args().add("added"))
            .withEnvironment("X_TEXT", "text")
            .withEnvironment("X_PARAMETER", word)
            .withEnvironment("X_NUMBERED", ReferenceExpression.refExpr("{\"port\":{0}}", port))
            .withEnvironment("X_IN_ORDER", ReferenceExpression.refExpr("%s:%s", word, port))
            .withEnvironment("X_UNION", AspireUnion.of(word))
            .withEnvironmentCallback(callback)
            .waitForCompletion(first, null);

    IResourceWithEnvironment asInterface = second;
    asInterface.withEnvironment("X_INTERFACE", "yes");
    additions(builder);
    builder.build().run();
  }

  private static void additions(IDistributedApplicationBuilder builder) {
    var token = new CancellationToken();
    token.cancel();
    var chained = new CreateBuilderOptions().setArgs(List.of("a"));
    var fromMap = CreateBuilderOptions.fromMap(Map.of("args", List.of("a")));
    var mode = builder.executionContext().operation();
    try {
      builder.addParameter("word");
    } catch (CapabilityError error) {
      System.out.println(
          List.of(
              error.getCode(),
              token.isCancelled(),
              chained.equals(fromMap),
              mode.getValue(),
              DistributedApplicationOperation.fromValue("Run") == mode));
    }
  }
}
