import {
  WellKnownPipelineSteps as Steps,
  WellKnownPipelineTags as Tags,
  type DistributedApplicationBuilder,
} from "polyhost/hosting";
import { addForPublishing } from "polyhost/hosting/publish";
import type { Chart, ChartAdditions } from "./chart.js";
import { install, prepare, uninstall } from "./deploy.js";
import { KubernetesEnvironmentResource } from "./environment.js";
import { checkHelm } from "./helm.js";
import { assembleChart, publish } from "./publish.js";

/**
 * Has `publish` write a Helm chart for the app, and `deploy` install that. It does nothing when the app is run.
 * @ats
 */
export function addKubernetesEnvironment(
  builder: DistributedApplicationBuilder,
  name: string,
): KubernetesEnvironmentResource {
  const environment = addForPublishing(new KubernetesEnvironmentResource(builder, name));
  if (builder.executionContext.isPublishMode) addHelmSteps(environment);
  return environment;
}

/** Adds the steps that write, install and uninstall the chart of an environment. */
export function addHelmSteps(environment: KubernetesEnvironmentResource, additions: ChartAdditions = {}): void {
  const { name, builder } = environment;
  let assembled: Promise<Chart> | undefined;
  const chart = () => (assembled ??= assembleChart(environment, additions));

  builder.pipeline.add(`assemble-chart-${name}`, {
    description: `Works out the chart of ${name}, and the parameters that it needs`,
    isQuiet: true,
    async action() {
      await chart();
    },
    dependsOn: ["describe-environments"],
    requiredBy: [Steps.PublishPrereq, Steps.ProcessParameters],
  });
  builder.pipeline.add(`publish-${name}`, {
    description: `Writes the Helm chart of ${name}`,
    action: async (context) => publish(context, await chart()),
    dependsOn: [Steps.PublishPrereq],
    // Chart.yaml may hold a parameter that a person is asked for.
    after: [Steps.ProcessParameters],
    requiredBy: [Steps.Publish],
  });
  builder.pipeline.add(`check-helm-prereqs-${name}`, {
    description: "Checks that Helm is installed",
    action: checkHelm,
    requiredBy: [Steps.DeployPrereq],
  });
  builder.pipeline.add(`prepare-${name}`, {
    description: `Fills in the values of ${name}`,
    action: async (context) => prepare(context, await chart()),
    dependsOn: [Steps.ProcessParameters, Steps.Publish, Steps.Build],
  });
  builder.pipeline.add(`helm-deploy-${name}`, {
    description: `Installs the chart of ${name}`,
    action: (context) => install(context, environment),
    dependsOn: [Steps.DeployPrereq, `prepare-${name}`, Steps.Push],
    requiredBy: [Steps.Deploy],
    tags: [Tags.DeployCompute],
  });
  builder.pipeline.add(`helm-uninstall-${name}`, {
    description: `Removes the release of ${name}`,
    action: (context) => uninstall(context, environment),
    dependsOn: [Steps.DestroyPrereq, `check-helm-prereqs-${name}`],
  });
  builder.pipeline.add(`destroy-helm-${name}`, {
    dependsOn: [`helm-uninstall-${name}`],
    requiredBy: [Steps.Destroy],
  });
}
