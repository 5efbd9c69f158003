import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { appHostWith } from "../../integrations/apphost.js";
import { polyhost } from "../../support/commands.js";
import { codeBlocks } from "../../support/docs.js";

const API = { "api/Dockerfile": "FROM scratch" };
const samplesOf = (page: string, language = "ts") => codeBlocks(`docs/deploy/${page}`, language).join("\n");

async function published(packages: string[], body: string, files = {}): Promise<string> {
  const cwd = appHostWith(packages, body, { ...API, ...files });
  const { code, output } = await polyhost(["publish"], { cwd });
  expect(code, output).toBe(0);
  return cwd;
}

const servicesIn = (cwd: string) =>
  parse(readFileSync(join(cwd, "aspire-output/docker-compose.yaml"), "utf8")).services;

test("the overview's samples publish a placeholder and a diagram, and no dashboard", async () => {
  const cwd = await published(["Docker"], samplesOf("README.md"));
  expect(Object.keys(servicesIn(cwd))).toEqual(["api"]);
  expect(servicesIn(cwd).api.environment.API_KEY).toBe("${API_KEY}");
  expect(existsSync(join(cwd, "aspire-output/architecture.mmd"))).toBe(true);
});

test("the Compose and pipeline guides show the service and the steps that their samples make", async () => {
  const cwd = await published(["Docker", "PostgreSQL"], samplesOf("compose.md") + samplesOf("pipeline.md"));
  expect(servicesIn(cwd)).toMatchObject(parse(samplesOf("compose.md", "yaml")));
  expect(servicesIn(cwd).api.labels.team).toBe("${TEAM}");
  const { stdout } = await polyhost(["deploy", "--list-steps"], { cwd });
  for (const step of samplesOf("pipeline.md", "text").split(/^(?=\S)/m)) expect(stdout).toContain(step);
});

test("the Azure guide's samples publish a module for each resource", async () => {
  const packages = ["Azure.AppContainers", "Azure.Storage", "Azure.ApplicationInsights"];
  const files = { "search.bicep": "param sku string\noutput endpoint string = sku\n" };
  const cwd = await published(packages, samplesOf("azure.md"), files);
  for (const name of ["api", "storage", "insights", "cheap", "settings", "search"])
    expect(existsSync(join(cwd, `aspire-output/${name}/${name}.bicep`)), name).toBe(true);
});
