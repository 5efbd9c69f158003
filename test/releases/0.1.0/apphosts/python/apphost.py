from aspire_app import create_builder, string_expr


def name_host(_, service):
    service.hostname = "front"


with create_builder() as builder:
    greeting = builder.add_parameter("greeting", value="Hello")

    report = builder.add_executable("report", "node", "..", ["report.mjs"], http_endpoint={"env": "PORT"})
    report.with_env("GREETING", greeting)
    report.with_env("OWN_URL", string_expr("{url}/entries", url=report.get_endpoint("http")))
    report.with_env_callback(lambda context: context.env.set("CALLED_BACK", context.resource.get_resource_name()))
    report.with_args_callback(lambda context: context.args.add("added")).exclude_from_manifest()

    if builder.execution_context.is_publish_mode:
        builder.add_docker_compose_env("compose").with_dashboard(enabled=False)
        orders = builder.add_postgres("db").with_data_volume(name="kept").add_database("orders")
        web = builder.add_container("web", "nginx:1", reference=orders, wait_for=orders)
        web.with_http_endpoint(port=8080, target_port=80).with_external_http_endpoints()
        web.with_image_pull_policy("Always").publish_as_docker_compose_service(name_host)

    builder.run()
