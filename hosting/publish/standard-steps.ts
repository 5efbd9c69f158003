// The steps that every pipeline has, and those for each image that is built.

import { UsageError } from "../../protocol/ats.js";
import type { DistributedApplicationBuilder } from "../core/builder.js";
import {
  PipelineStep,
  WellKnownPipelineSteps as Steps,
  WellKnownPipelineTags as Tags,
  type StepOptions,
} from "../core/pipeline.js";
import type { Resource } from "../core/resource.js";
import type { PipelineStepContext } from "../core/step-context.js";
import { NotProvisionedError } from "../core/values.js";
import { checkBuildOnlyAreUsed, copySourcesOf } from "../features/images/copies.js";
import { checkNoWaitCycle } from "../features/lifecycle/waits.js";
import { ParameterResource } from "../features/parameters/parameters.js";
import { describeEnvironment, warnOfLeftOut } from "./describe.js";
import { buildImage, containerEngineOf, pushImage } from "./images/build.js";
import { builtResourcesOf, dockerfilesOf } from "./images/dockerfiles.js";
import { checkHasRegistry } from "./images/names.js";
import { publishManifest } from "./manifest.js";
import { checkEachHasEnvironment, environmentsOf, isDeployed } from "./targets/environment.js";
import { deploymentStateOf, publishFiles } from "./targets/step-tools.js";
import { loosePlaceholdersOf } from "./targets/values.js";

export const MANIFEST_STEP = "publish-manifest";
const DOCKERFILES_STEP = "publish-dockerfiles";

export function standardSteps(builder: DistributedApplicationBuilder): PipelineStep[] {
  const built = builtResourcesOf(builder);
  const steps: Record<string, StepOptions> = {
    [Steps.ValidateComputeEnvironments]: {
      description: "Checks that each resource has an environment",
      isQuiet: true,
      action: async () => checkEachHasEnvironment(builder),
      requiredBy: [Steps.BeforeStart],
    },
    "validate-build-only-container-references": {
      description: "Checks that something serves each image that only holds files",
      isQuiet: true,
      action: async () => (builder.pipeline.checksBuildOnlyContainers ? checkBuildOnlyAreUsed(builder) : undefined),
      requiredBy: [Steps.PublishPrereq, Steps.DeployPrereq],
    },
    "describe-environments": {
      description: "Works out what each environment is to run",
      isQuiet: true,
      action: () => describeAll(builder),
      dependsOn: ["validate-build-only-container-references"],
      requiredBy: [Steps.PublishPrereq, Steps.DeployPrereq],
    },
    [Steps.ProcessParameters]: {
      description: "Finds the values of the parameters that are deployed, and remembers them",
      action: processParameters,
      dependsOn: ["describe-environments"],
      requiredBy: [Steps.DeployPrereq],
    },
    [Steps.CheckContainerRuntime]: {
      description: "Checks that Docker or Podman answers",
      async action(context) {
        await containerEngineOf(context);
      },
      requiredBy: built.length > 0 ? [Steps.BuildPrereq] : [],
    },
    [DOCKERFILES_STEP]: {
      description: "Writes the Dockerfiles that are generated",
      isQuiet: true,
      action: (context) => publishDockerfiles(context, built),
      after: [Steps.PublishPrereq],
      requiredBy: [Steps.Publish, Steps.BuildPrereq],
    },
    [MANIFEST_STEP]: {
      description: "Writes aspire-manifest.json",
      action: publishManifest,
      dependsOn: [DOCKERFILES_STEP],
    },
    [Steps.Diagnostics]: { description: "Lists all steps" },
    [Steps.BeforeStart]: {},
    [Steps.PublishPrereq]: {},
    [Steps.Publish]: { description: "Writes the files that describe the app", dependsOn: [Steps.PublishPrereq] },
    // What would stop a deployment is found out before anything is built.
    [Steps.BuildPrereq]: { after: [Steps.DeployPrereq, Steps.ProcessParameters] },
    [Steps.Build]: { description: "Builds all images", dependsOn: [Steps.BuildPrereq] },
    [Steps.PushPrereq]: {},
    [Steps.Push]: { description: "Pushes all images", dependsOn: [Steps.PushPrereq] },
    [Steps.DeployPrereq]: {},
    [Steps.Deploy]: { description: "Deploys the app", dependsOn: [Steps.DeployPrereq] },
    [Steps.DestroyPrereq]: {},
    [Steps.Destroy]: { description: "Removes what was deployed", dependsOn: [Steps.DestroyPrereq] },
  };
  return [
    ...Object.entries(steps).map(([name, options]) => new PipelineStep(name, options)),
    ...built.flatMap(imageSteps),
  ];
}

function imageSteps(resource: Resource): PipelineStep[] {
  const { name } = resource;
  const build = new PipelineStep(`build-${name}`, {
    description: `Builds the image of ${name}`,
    action: (context) => buildImage(context, resource),
    dependsOn: [Steps.BuildPrereq, ...copySourcesOf(resource).map((source) => `build-${source.name}`)],
    requiredBy: [Steps.Build],
    tags: [Tags.BuildCompute],
  });
  const push = new PipelineStep(`push-${name}`, {
    description: `Pushes the image of ${name}, if it has a registry`,
    action: (context) => pushImage(context, resource),
    dependsOn: [Steps.PushPrereq, build.name],
    requiredBy: [Steps.Push],
    tags: [Tags.PushContainerImage],
  });
  return isDeployed(resource) ? [build, push] : [build];
}

async function describeAll(builder: DistributedApplicationBuilder): Promise<void> {
  const environments = environmentsOf(builder);
  checkNoWaitCycle(builder.resources);
  if (environments.length > 0) warnOfLeftOut(builder.resources);
  for (const environment of environments) await describeEnvironment(environment);
  if (environments.length > 0) builder.markDescribed();
}

async function publishDockerfiles(context: PipelineStepContext, built: Resource[]): Promise<void> {
  const files = await Promise.all(built.map((resource) => dockerfilesOf(resource, context.outputPath)));
  publishFiles(context, context.outputPath, "dockerfiles", files.flat());
}

/** All that are missing are asked for, or named, at once. */
async function processParameters(context: PipelineStepContext): Promise<void> {
  const { builder } = context.model;
  const descriptions = await Promise.all(environmentsOf(builder).map(describeEnvironment));
  const placeholders = [
    ...descriptions.flatMap((one) => [...one.placeholders.values()]),
    ...loosePlaceholdersOf(builder),
  ];
  const results = await Promise.allSettled([
    ...placeholders.map((placeholder) => placeholder.resolve()),
    ...builtResourcesOf(builder).filter(isDeployed).map(checkHasRegistry),
  ]);
  const errors = results.flatMap((result) => (result.status === "rejected" ? [result.reason as Error] : []));
  const problems = errors.filter((error) => !(error instanceof NotProvisionedError)).map(({ message }) => message);
  if (problems.length > 0) throw new UsageError([...new Set(problems)].join("\n"));
  if (builder.publishRequest?.clearsCache) return;

  const parameters = [...builder.resources, ...placeholders.map(({ source }) => source)]
    .filter((source) => source instanceof ParameterResource)
    .filter(({ source, value }) => source.value === undefined && value.wasRead && value.find() !== undefined);
  await deploymentStateOf(context).set(
    Object.fromEntries(parameters.map(({ source, value }) => [source.key, value.find()])),
  );
}
