import { expect, test } from "vitest";
import { appHostFolder } from "../support/apphosts.js";
import { polyhost } from "../support/commands.js";

test("an app that a library creates gets the command's host, as the apphost's own does", async () => {
  const cwd = appHostFolder("", {
    "aspire.config.json": JSON.stringify({ packages: { preset: "./preset.ts" } }),
    "appsettings.json": JSON.stringify({ Greeting: "from the file" }),
    "preset.ts": `import { addExecutable, createBuilder, type DistributedApplicationBuilder } from "polyhost/hosting";
      /** @ats */
      export async function createPreset(): Promise<DistributedApplicationBuilder> {
        await new Promise((resolve) => setTimeout(resolve, 1));
        const builder = createBuilder();
        addExecutable(builder, "greeter", "echo", ".", [builder.configuration.get("Greeting") ?? "nothing"]);
        return builder;
      }`,
    "apphost.mts": `import { createPreset } from "./.aspire/modules/aspire.mjs";\nawait createPreset().build().run();`,
  });
  expect((await polyhost(["run"], { cwd })).output).toMatch(/^greeter +\| from the file$/m);
});
