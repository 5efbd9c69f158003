import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { appHostFolder } from "../support/apphosts.js";
import { polyhost } from "../support/commands.js";
import { codeBlocks } from "../support/docs.js";

test("the manual's diagram, external container and tunnels compile, and leave no trace in what is published", async () => {
  const own = ["LikeC4", "ExternalContainers", "Ssh"].map((name) => `Polyhost.Hosting.${name}`);
  const packages = Object.fromEntries([...own, "Aspire.Hosting.Docker"].map((name) => [name, ""]));
  const body = [
    ...codeBlocks("docs/guides/diagrams.md", "ts"),
    ...codeBlocks("docs/guides/remote-containers.md", "ts"),
    'await builder.addDockerComposeEnvironment("compose").withDashboard({ enabled: false });',
    'await builder.addContainer("web", "nginx").waitFor(db);',
  ];
  const cwd = appHostFolder(body.join("\n"), { "aspire.config.json": JSON.stringify({ packages }) });
  const published = await polyhost(["publish"], { cwd });
  expect(published.code, published.output).toBe(0);
  const { services } = parse(readFileSync(join(cwd, "aspire-output/docker-compose.yaml"), "utf8"));
  expect(Object.keys(services)).toEqual(["web"]);
  expect(services.web.depends_on).toBeUndefined();
  expect(existsSync(join(cwd, "likec4"))).toBe(false);
});
