use aspire::*;

fn main() -> Result<()> {
    let builder = create_builder()?;
    let greeting =
        builder.add_parameter_with("greeting", AddParameterOptions::default().value("Hello"))?;

    let report = builder
        .add_executable("report", "node", "..", ["report.mjs"])?
        .with_http_endpoint_with(WithHttpEndpointOptions::default().env("PORT"))?;
    report
        .with_environment("GREETING", &greeting)?
        .with_environment(
            "OWN_URL",
            ref_expr!(report.get_endpoint("http")?, "/entries"),
        )?
        .with_environment_callback(|context| {
            let name = context.resource()?.get_resource_name()?;
            context.environment()?.set("CALLED_BACK", name)
        })?
        .with_args_callback(|context| context.args()?.add("added"))?
        .exclude_from_manifest()?;

    if builder.execution_context()?.is_publish_mode()? {
        builder
            .add_docker_compose_environment("compose")?
            .with_dashboard_with(WithDashboardOptions::default().enabled(false))?;
        let orders = builder
            .add_postgres("db")?
            .with_data_volume_with(WithDataVolumeOptions::default().name("kept"))?
            .add_database("orders")?;
        builder
            .add_container("web", "nginx:1")?
            .with_http_endpoint_with(
                WithHttpEndpointOptions::default()
                    .port(8080)
                    .target_port(80),
            )?
            .with_external_http_endpoints()?
            .with_image_pull_policy(ImagePullPolicy::Always)?
            .with_reference(&orders)?
            .wait_for(&orders)?
            .publish_as_docker_compose_service(|_, service| {
                service.set_hostname(Some("front"))?;
                Ok(())
            })?;
    }

    builder.build()?.run()
}
