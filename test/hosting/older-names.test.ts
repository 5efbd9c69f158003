import { expect, test } from "vitest";
import { linesOf } from "../integrations/apphost.js";
import { appHostFolder } from "../support/apphosts.js";
import { polyhost } from "../support/commands.js";

test("an apphost with Aspire's older names passes the type check, and they do their jobs", async () => {
  const profile = (port: number) => ({ commandName: "Project", applicationUrl: `http://localhost:${port}` });
  const body = `const word = await builder.addParameterWithValue("word", "hello");
    const key = await builder.addParameterWithValue("key", "hunter2-hunter2", { secret: true });
    const api = await node("api", "").withHttpEndpoint();
    await node("web", "for (const name of ['WORD', 'KEY', 'API_HTTP', 'COPY', 'GONE']) console.log(process.env[name])")
      .withEnvironmentParameter("WORD", word).withEnvironmentParameter("KEY", key).withServiceReference(api)
      .withEnvironment("FIRST", "1").withEnvironment("GONE", "1")
      .withEnvironmentCallback(async (ctx) => {
        await ctx.environmentVariables.set("COPY", refExpr\`\${String(await ctx.environmentVariables.get("FIRST"))} \${word}\`);
        await ctx.environmentVariables.remove("GONE");
      });
    const other = await createBuilder();
    const endpoint = await other.addProject("project", "Api", "second").getEndpoint("http");
    await other.addProject("named", "Api", "third").catch((error) => console.log(error.message));
    console.log("scheme", await endpoint.scheme.get());`;
  const cwd = appHostFolder(body, {
    "Api/Api.csproj": "",
    "Api/Properties/launchSettings.json": JSON.stringify({
      profiles: { first: { commandName: "Project" }, second: profile(1) },
    }),
  });
  const { stdout, output } = await polyhost(["run"], { cwd });
  expect(linesOf(stdout, "web"), output).toEqual([
    "hello",
    "***",
    expect.stringMatching(/^http:/),
    "1 hello",
    "undefined",
  ]);
  expect(output).toMatch(/'third'[^]*scheme http/);
});
