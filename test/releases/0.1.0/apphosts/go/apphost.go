package main

import (
	"log"

	"apphost/modules/aspire"
)

func must[T any](value T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return value
}

func main() {
	builder := must(aspire.CreateBuilder())
	greeting := builder.AddParameter("greeting", &aspire.AddParameterOptions{Value: aspire.StringPtr("Hello")})

	report := builder.AddExecutable("report", "node", "..", []string{"report.mjs"}).
		WithHttpEndpoint(&aspire.WithHttpEndpointOptions{Env: aspire.StringPtr("PORT")})
	report.WithEnvironment("GREETING", greeting).
		WithEnvironment("OWN_URL", aspire.RefExpr("%v/entries", report.GetEndpoint("http"))).
		WithEnvironmentCallback(func(context aspire.EnvironmentCallbackContext) {
			context.Environment().Set("CALLED_BACK", must(context.Resource().GetResourceName()))
		}).
		WithArgsCallback(func(context aspire.CommandLineArgsCallbackContext) { context.Args().Add("added") }).
		ExcludeFromManifest()

	if must(builder.ExecutionContext().IsPublishMode()) {
		builder.AddDockerComposeEnvironment("compose").
			WithDashboard(&aspire.WithDashboardOptions{Enabled: aspire.BoolPtr(false)})
		orders := builder.AddPostgres("db").
			WithDataVolume(&aspire.WithDataVolumeOptions{Name: aspire.StringPtr("kept")}).
			AddDatabase("orders")
		ports := &aspire.WithHttpEndpointOptions{Port: aspire.Float64Ptr(8080), TargetPort: aspire.Float64Ptr(80)}
		builder.AddContainer("web", "nginx:1").
			WithHttpEndpoint(ports).
			WithExternalHttpEndpoints().
			WithImagePullPolicy(aspire.ImagePullPolicyAlways).
			WithReference(orders).
			WaitFor(orders).
			PublishAsDockerComposeService(func(_ aspire.DockerComposeServiceResource, service aspire.Service) {
				service.SetHostname("front")
			})
	}

	if err := must(builder.Build()).Run(); err != nil {
		log.Fatal(err)
	}
}
