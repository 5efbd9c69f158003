// What a step of the apphost's own says of its progress, and how a resource rearranges the steps.

import * as hosting from "polyhost/hosting";
import { expect, test } from "vitest";
import { appHostWith, linesOf } from "../../integrations/apphost.js";
import { polyhost } from "../../support/commands.js";
import { Publishing } from "./publishing.js";

test("a step's reports are shown in order, Markdown as plain text, and its last word decides how it ends", async () => {
  const cwd = appHostWith(
    [],
    `await builder.pipeline().addStep("upload", async (context) => {
      const step = await context.reportingStep();
      await step.logStepMarkdown("warning", "A **big** file");
      const task = await step.createMarkdownTask("Sending **a.zip**");
      await task.updateTask("Half **way**");
      await task.updateTaskMarkdown("**Nearly** there");
      await task.completeTaskMarkdown("**Sent**");
      await context.logger().logDebug("3 retries");
      await step.completeStep("Slow", { completionState: "completed-with-warning" });
    });
    await builder.pipeline().addStep("check", async (context) => {
      await context.reportingStep().completeStepMarkdown("**Corrupt**", { completionState: "completed-with-error" });
    }, { dependsOn: ["upload"] });`,
  );
  const { code, output } = await polyhost(["do", "check"], { cwd });
  expect(linesOf(output, "upload"), output).toEqual([
    "warning: A big file",
    "Sending a.zip",
    "Half **way**",
    "Nearly there",
    "Sent",
    "debug: 3 retries",
    "warning: Slow",
  ]);
  expect(linesOf(output, "check")).toEqual(["error: Corrupt"]);
  expect(output).toContain("The step 'check' failed");
  expect(code).not.toBe(0);
});

test("a resource's callback brings a step into publishing", async () => {
  const app = new Publishing();
  const ran: string[] = [];
  const parameter = hosting.addParameter(app.builder, "p", "value");
  hosting.withPipelineStepFactory(parameter, "wanted", async () => void ran.push("wanted"), [], [], ["mine"]);
  hosting.withPipelineStepFactory(parameter, "unwanted", async () => void ran.push("unwanted"));
  hosting.withPipelineConfiguration(parameter, async (context) => {
    for (const step of context.getSteps("mine")) step.requiredBy("publish");
  });
  await app.publish();
  expect(ran).toEqual(["wanted"]);
});
