import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { appHostWith } from "../../integrations/apphost.js";
import { polyhost } from "../../support/commands.js";
import { codeBlocks } from "../../support/docs.js";

test("the manual's samples make one apphost, which publishes", async () => {
  const given = 'const api = await builder.addContainer("api", "api"), team = await builder.addParameter("team");';
  const cwd = appHostWith(["Docker"], [given, ...codeBlocks("docs/deploy/README.md", "ts")].join("\n"));
  expect((await polyhost(["publish"], { cwd })).code).toBe(0);
  expect(readFileSync(join(cwd, "aspire-output/docker-compose.yaml"), "utf8")).toContain('team: "${TEAM}"');
  const { stdout } = await polyhost(["deploy", "--list-steps"], { cwd });
  expect(stdout).toContain("smoke-test\n  after docker-compose-up-compose\n");
});
