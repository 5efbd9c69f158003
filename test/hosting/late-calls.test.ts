// A call that describes the app has its effect or is refused. This makes each one of the bundled schemas too late.
// If it names a capability of yours, begin that with `checkEditable`, or give its reason below.

import { expect, test, vi } from "vitest";
import { isSealed, seal } from "../../hosting/core/resource.js";
import { BaseResource } from "../../hosting/index.js";
import { isSupervised } from "../../hosting/run/scheduler.js";
import { CALLS, describes, RESOURCE_TYPES, SampleApp } from "./sample-app.js";

vi.mock("polyhost/hosting", () => import("../../hosting/index.js"));
vi.mock("polyhost/hosting/publish", () => import("../../hosting/publish/index.js"));

const ALWAYS = {
  "a running app reads it each time it shows the resource, or asks for the parameter":
    /\/(with(Http|Process)?Command(Factory)?|withHidden\w*|withIconName|excludeFromMcp|withDescription|withCustomInput)$/,
  "it counts from the next start or stop":
    /\/(onBeforeResourceStarted|onResourceReady|onResourceStopped|withRequiredCommand\w*)$/,
  "its moment is still to come": /\/subscribeAfter\w+$/,
  "it only calls back, and what that calls is checked": /\/(withProperties|with(Cluster)?Helm|withConfiguration)$/,
  "it only names a check, for a resource that has yet to start": /\/addHealthCheck$/,
  "the app has what it would add, and a run alone has emulators and companions":
    /\/(addAzure(Environment|Provisioning)|runAsEmulator|with(KafkaUI|MongoExpress|PhpMyAdmin|Pg\w+|PostgresMcp|Redis\w+))$/,
};

const STILL_ACCEPTED = {
  running: {
    ...ALWAYS,
    "consumers that start later get it": /OpenAI\/with(Endpoint|ApiKey)$/,
    "it is for publishing, and does nothing in a run at any time":
      /\/(publish\w*(Azure|Static)|skipEnv|disableBuildOnly|HelmChartOptions|add\w*(Registry|Identity)$)|Azure.Network\/add/,
  },
  published: {
    ...ALWAYS,
    "a later step reads it, to build or to deploy":
      /\/(withBuildArg|withParameterBuildSecret|withLocation|withResourceGroup|withHelmValue|withHelmChart\w+)$|\.(setKubeConfigPath|withNamespace|withReleaseName)$/,
    "it is for a run, and does nothing in publishing at any time": /\/(withBrowserDebugger|withKubeconfig)$/,
  },
};

async function lateApps(): Promise<Record<keyof typeof STILL_ACCEPTED, SampleApp>> {
  const running = await new SampleApp([]).fill();
  running.builder.markStarted();
  for (const resource of running.builder.resources.filter(isSupervised)) seal(resource, true);
  const published = await new SampleApp(["--operation=publish"]).fill();
  published.builder.markStarted();
  published.builder.markDescribed();
  return { running, published };
}

/** A run leaves some resources out, and leaves it to the apphost when a custom one starts. */
function isPast(mode: string, target: unknown): boolean {
  return mode === "published" || !(target instanceof BaseResource) || isSealed(target);
}

test("once an app is running or published, no call that describes it is accepted in vain", async () => {
  const apps = Object.entries(await lateApps());
  const faults = new Set<string>();
  for (const call of CALLS.filter(describes)) {
    const refusals: string[] = [];
    for (const [mode, app] of apps) {
      const reasons = Object.values(STILL_ACCEPTED[mode as keyof typeof STILL_ACCEPTED]);
      if (reasons.some((pattern) => pattern.test(call.id))) continue;
      for (const target of app.all(call.target?.type).filter((one) => isPast(mode, one))) {
        const said = await app.refusalsOf(call, target);
        if (said) refusals.push(...said);
        else faults.add(`${call.id} is accepted once the app is ${mode}.`);
      }
    }
    if (refusals.length > 0 && !refusals.some((text) => text.includes("Make this call before"))) {
      faults.add(`${call.id} takes none of the sample app's arguments: ${refusals[0]}`);
    }
  }
  expect([...faults]).toEqual([]);
  expect(RESOURCE_TYPES.filter((id) => apps.every(([, app]) => app.all(id).length === 0))).toEqual([]);
});
