// What an apphost's author is told of a mistake, and what polyhost says of its own work.

import { expect, test } from "vitest";
import { respell } from "../../codegen/plan/spellings.js";
import { PYTHON } from "../conformance/targets/python.js";
import { appHostFolder } from "../support/apphosts.js";
import { folderWith, polyhost } from "../support/commands.js";
import { describeWith } from "../support/toolchains.js";

function pythonApp(body: string, packages = {}): string {
  const source = `from aspire_app import create_builder\nwith create_builder() as builder:\n    ${body}\n    builder.run()\n`;
  return folderWith({ "apphost.py": source, "aspire.config.json": JSON.stringify({ packages }) });
}

describeWith([PYTHON], "in a Python apphost", () => {
  test("a mistake has a code of its own, at its line, with the calls as Python spells them", async () => {
    const cwd = pythonApp('builder.add_container("web", "nginx").with_build_arg("A", "1")');
    expect((await polyhost(["run"], { cwd })).stderr).toContain(
      "apphost.py:3: Could not invoke 'with_build_arg' on resource 'web': Its image is not built. Call with_dockerfile first. [USAGE_ERROR]",
    );
  });

  test("so are the calls in a resource's failure, and in a warning of publishing", async () => {
    const body = `builder.add_docker_compose_env("shop"); builder.add_executable("job", "true", ".", []).with_health_check("db")`;
    const cwd = pythonApp(body, { "Aspire.Hosting.Docker": "" });
    const { output } = await polyhost(["run"], { cwd });
    expect(output).toMatch(/FailedToStart: .*Define it with add_health_check\./);
    expect(output).toContain("'job' failed to start. [OPERATION_FAILED]");
    expect((await polyhost(["publish"], { cwd })).output).toContain(
      "Call publish_as_docker_file, or exclude_from_manifest.",
    );
  });
});

test("a user's own text is not respelt", () => {
  const spellings = new Map([
    ["withUrl", "with_url"],
    ["run", "Run"],
  ]);
  const own = `'withUrl', "withUrl", src/withUrl, withUrl.py and a run`;
  expect(respell(`${own} need withUrl, before run().`, spellings)).toBe(`${own} need with_url, before Run().`);
});

test("--debug says what is started and where a call failed, without any secret, and a higher level says less", async () => {
  const cwd = appHostFolder(
    `await node("job", "").withArgs(["hunter2-hunter2"]).withReplicas(0).then(() => {}, () => {});`,
  );
  const quiet = await polyhost(["restore", "--log-level", "Warning"], { cwd });
  expect([quiet.code, quiet.stderr]).toEqual([0, ""]);
  const { stderr } = await polyhost(["run", "--debug"], { cwd });
  expect(stderr).toMatch(/^debug \d+ ms: Started node in /m);
  expect(stderr).toMatch(/The call of Aspire.Hosting\/withReplicas failed \(ArgumentError\)\n +at \S*withReplicas/);
  expect(stderr).not.toMatch(/hunter2|^trace/m);
  expect((await polyhost(["run", "--log-level=trace"], { cwd })).stderr).toContain(
    "Call of Aspire.Hosting/addExecutable",
  );
});
