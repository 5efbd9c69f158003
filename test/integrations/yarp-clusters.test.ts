// Clusters that an apphost makes itself, as they reach a published proxy.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { polyhost } from "../support/commands.js";
import { appHostWith } from "./apphost.js";

test("a cluster is made of a resource, an endpoint or an external service, which the proxy can then find", async () => {
  const cwd = appHostWith(
    ["Docker", "Yarp"],
    `await builder.addDockerComposeEnvironment("compose");
    const api = await builder.addContainer("api", "api").withHttpEndpoint({ targetPort: 80 });
    const jobs = await builder.addContainer("jobs", "jobs").withHttpEndpoint({ targetPort: 81, name: "admin" });
    const cdn = await builder.addExternalService("cdn", "https://cdn.test/");
    await builder.addYarp("proxy").withConfiguration(async (config) => {
      await config.addRoute("/api", await config.addClusterFromResource(api));
      await config.addRoute("/jobs", await config.addClusterFromEndpoint(jobs.getEndpoint("admin")));
      await config.addRoute("/cdn", await config.addClusterFromExternalService(cdn));
    });`,
  );
  const { code, output } = await polyhost(["publish"], { cwd });
  expect(code, output).toBe(0);
  const { services } = parse(readFileSync(join(cwd, "aspire-output/docker-compose.yaml"), "utf8"));
  expect(services.proxy.environment).toMatchObject({
    REVERSEPROXY__ROUTES__route1__CLUSTERID: "cluster_jobs",
    REVERSEPROXY__CLUSTERS__cluster_api__DESTINATIONS__destination1__ADDRESS: "http://api",
    REVERSEPROXY__CLUSTERS__cluster_jobs__DESTINATIONS__destination1__ADDRESS: "http://_admin.jobs",
    REVERSEPROXY__CLUSTERS__cluster_cdn__DESTINATIONS__destination1__ADDRESS: "https://cdn.test/",
    services__api__http__0: "http://api:80",
    services__jobs__admin__0: "http://jobs:81",
  });
});
