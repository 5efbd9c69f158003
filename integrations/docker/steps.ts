import {
  WellKnownPipelineSteps as Steps,
  WellKnownPipelineTags as Tags,
  type DistributedApplicationBuilder,
} from "polyhost/hosting";
import { addForPublishing } from "polyhost/hosting/publish";
import { down, findCompose, prepare, up, type Compose } from "./deploy.js";
import { DockerComposeEnvironmentResource } from "./environment.js";
import { publish, type Published } from "./publish.js";

/**
 * Has `publish` write a Compose file for the app, and `deploy` bring that up. It does nothing when the app is run.
 * @ats
 */
export function addDockerComposeEnvironment(
  builder: DistributedApplicationBuilder,
  name: string,
): DockerComposeEnvironmentResource {
  const environment = addForPublishing(new DockerComposeEnvironmentResource(builder, name));
  if (builder.executionContext.isPublishMode) addSteps(environment);
  return environment;
}

function addSteps(environment: DockerComposeEnvironmentResource): void {
  const { name, builder } = environment;
  let published: Published = { variables: new Map(), serviceNames: new Map() };
  let compose: Compose | undefined;

  builder.pipeline.add(`publish-${name}`, {
    description: `Writes the Compose file of ${name}`,
    async action(context) {
      published = await publish(context, environment);
    },
    dependsOn: [Steps.PublishPrereq],
    requiredBy: [Steps.Publish],
  });
  builder.pipeline.add(`check-compose-${name}`, {
    description: "Checks that Docker Compose is installed",
    async action(context) {
      compose = await findCompose(context);
    },
    requiredBy: [Steps.DeployPrereq],
  });
  builder.pipeline.add(`prepare-${name}`, {
    description: `Fills in the variables of ${name}`,
    action: (context) => prepare(context, environment, published.variables),
    dependsOn: [Steps.ProcessParameters, Steps.Publish, Steps.Build],
  });
  builder.pipeline.add(`docker-compose-up-${name}`, {
    description: `Starts the services of ${name}`,
    action: async (context) => up(context, environment, compose ?? (await findCompose(context)), published),
    dependsOn: [Steps.DeployPrereq, `prepare-${name}`, Steps.Push],
    requiredBy: [Steps.Deploy],
    tags: [Tags.DeployCompute],
  });
  builder.pipeline.add(`docker-compose-down-${name}`, {
    description: `Removes the containers and networks of ${name}`,
    action: (context) => down(context, environment),
    dependsOn: [Steps.DestroyPrereq],
  });
  builder.pipeline.add(`destroy-compose-${name}`, {
    dependsOn: [`docker-compose-down-${name}`],
    requiredBy: [Steps.Destroy],
  });
}
