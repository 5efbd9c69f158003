import { expect, test } from "vitest";
import { appHostFolder, startRun } from "../../support/apphosts.js";
import { folderWith } from "../../support/commands.js";
import { describeWith, DOTNET } from "../../support/toolchains.js";

const PROFILE = {
  commandName: "Project",
  applicationUrl: "https://localhost:0;http://localhost:0",
  environmentVariables: { FROM: "profile" },
};

const API = {
  // With no package source, restoring asks nothing of the network.
  "nuget.config": "<configuration><packageSources><clear /></packageSources></configuration>",
  "Api/Api.csproj": `<Project Sdk="Microsoft.NET.Sdk.Web"><PropertyGroup>
    <TargetFramework>net10.0</TargetFramework><ImplicitUsings>enable</ImplicitUsings><UseAppHost>false</UseAppHost>
    <UseSharedCompilation>false</UseSharedCompilation></PropertyGroup></Project>`,
  "Api/Program.cs": `var app = WebApplication.Create(args);
    app.MapGet("/", (HttpRequest request) => $"{request.Scheme} {app.Configuration["FROM"]} {app.Configuration.GetConnectionString("db")}");
    app.Run();`,
  "Api/Properties/launchSettings.json": JSON.stringify({ profiles: { https: PROFILE } }),
};

describeWith([DOTNET], "with the real .NET SDK", () => {
  test("a project is built, and serves its profile's endpoints with its references", async () => {
    const body = `const api = await builder.addProject("api", "Api").withHttpHealthCheck()
        .withReference(await builder.addConnectionString("db", { environmentVariableNameOrExpression: refExpr\`Host=here\` }));
      await node("client", "for (const url of [process.env.API_HTTPS, process.env.API_HTTP]) fetch(url).then((r) => r.text()).then(console.log)")
        .withReference(api).waitFor(api);`;
    const home = folderWith();
    const quiet = {
      DOTNET_CLI_TELEMETRY_OPTOUT: "1",
      DOTNET_CLI_WORKLOAD_UPDATE_NOTIFY_DISABLE: "1",
      MSBUILDDISABLENODEREUSE: "1",
    };
    const run = startRun({
      cwd: appHostFolder(body, API),
      env: { ...quiet, DOTNET_CLI_HOME: home, POLYHOST_CERTIFICATE_DIRECTORY: home },
    });
    await run.waitFor(/^(client +\* (Finished|Exited|Failed)|api +\* (Exited|Failed))/m);
    expect(run.output).toContain("| https profile Host=here");
    expect(run.output).toContain("| http profile Host=here");
  });
});
