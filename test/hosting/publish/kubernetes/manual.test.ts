import { join } from "node:path";
import { expect, test } from "vitest";
import { appHostWith } from "../../../integrations/apphost.js";
import { folderWith, polyhost, succeed } from "../../../support/commands.js";
import { codeBlocks } from "../../../support/docs.js";
import { describeWith } from "../../../support/toolchains.js";
import { HELM, helmVariables, Rendered, SCHEMAS } from "./charts.js";

describeWith([HELM, SCHEMAS], "the manual's samples", () => {
  test("make one chart, which passes helm lint and strict schemas", async () => {
    const files = { "api/Dockerfile": "FROM scratch", "migrations/Dockerfile": "FROM scratch" };
    const cwd = appHostWith(
      ["Kubernetes", "PostgreSQL"],
      codeBlocks("docs/deploy/kubernetes.md", "ts").join("\n"),
      files,
    );
    const published = await polyhost(["publish"], { cwd });
    expect(published.code, published.output).toBe(0);

    const options = { cwd, env: helmVariables() };
    await succeed("helm", ["lint", "--strict", "aspire-output"], options);
    const chart = new Rendered((await succeed("helm", ["template", "shop", "aspire-output"], options)).stdout);
    const rendered = join(folderWith({ "all.yaml": chart.text }), "all.yaml");
    const { output } = await succeed("kubernetes-validate", ["--strict", rendered]);
    const kinds = new Set([...output.matchAll(/^INFO .* passed for resource (\w+)\//gm)].map(([, kind]) => kind));
    expect([...kinds].toSorted().join(" ")).toBe(
      "configmap deployment ingress job persistentvolumeclaim secret service statefulset",
    );
  });
});
