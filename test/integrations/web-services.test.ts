// The images of YARP, Seq, Keycloak and Mailpit cannot be had. A stand-in shows what each is given, and answers checks.

import { expect, test } from "vitest";
import { startRun } from "../support/apphosts.js";
import { folderWith, POLYHOST, succeed } from "../support/commands.js";
import { codeBlocks } from "../support/docs.js";
import { BUSYBOX, podman, PODMAN, usePodman } from "../support/podman.js";
import { describeWith } from "../support/toolchains.js";
import { appHostWith, linesOf } from "./apphost.js";

const STAND_IN = `#!/bin/sh
(IFS=,; echo "args: $0 $*"); env | grep -E '^(REVERSEPROXY|services|ASPNETCORE|Kestrel|YARP|KC|SEQ|ACCEPT)'
stat -c '%n %u' /wwwroot/* /opt/keycloak/data/import/* /opt/keycloak/data/kept /data/kept 2>/dev/null
grep -oE ' (/data|/opt/keycloak/data) ' /proc/mounts | sed 's/ /mount: /; s/ $//'
head -qn1 /dev/null $Kestrel__Certificates__Default__KeyPath
mkdir -p /seq /kc/health; touch /seq/health /kc/health/ready; httpd -p 80 -h /seq; httpd -p 9000 -h /kc
nc -ll -p 1025 -e echo '220 ready' &
echo shown; trap "exit 0" TERM; sleep 600 & wait`;

const APPHOST = `
  const secret = await builder.addParameter("secret", { value: "hunter2-hunter2", secret: true });
  const logs = await builder.addSeq("logs", secret).withDataBindMount("data");
  await builder.addSeq("kept", secret).withDataVolume();
  const login = await builder.addKeycloak("login").withRealmImport("realms").withDataVolume()
    .withEnabledFeatures(["a", "b", "c"]).withDisabledFeatures(["b"]);
  const own = await builder.addKeycloak("own", { adminUsername: await builder.addParameter("user", { value: "root" }) }).withDataBindMount("logins");
  await own.entrypoint.set("dotnet");
  await own.shellExecution.set(true);
  await builder.addYarp("proxy").withStaticFiles({ sourcePath: "site" }).withHostHttpsPort().withHttpsDeveloperCertificate({ password: secret })
    .withConfiguration(async (yarp) => void (await yarp.addRoute("/auth/{**rest}", login)));
  const mail = await builder.addMailpit("mail");
  await node("client", "console.log(Object.keys(process.env).filter((name) => /log(s|in)/.test(name.toLowerCase()) && !/^(_|npm)/.test(name)).join()); console.log(process.env.ConnectionStrings__logs, process.env.ConnectionStrings__mail)")
    .withReference(mail).waitFor(mail).withReference(logs).withReference(login).waitFor(logs).waitFor(login);`;

describeWith([PODMAN], "web services", () => {
  usePodman("podman");

  test("each gets its image's variables, arguments, files and folders", async () => {
    const Dockerfile = `FROM ${BUSYBOX}\nCOPY show /bin/\nRUN chmod +x /bin/show; ln -s show /bin/dotnet\nENTRYPOINT ["show"]`;
    const images = [
      "docker.io/datalust/seq:2025.2",
      "docker.io/axllent/mailpit:v1.27",
      "quay.io/keycloak/keycloak:26.6",
      "mcr.microsoft.com/dotnet/nightly/yarp:2.3-preview",
    ];
    const context = folderWith({ Dockerfile, show: STAND_IN });
    await podman("build", "--pull-never", ...images.map((image) => `--tag=${image}`), context);
    const files = { "site/index.html": "", "realms/shop.json": "{}", "data/kept": "", "logins/kept": "" };
    const [mailpit = ""] = codeBlocks("docs/extend/integration.md", "ts");
    const cwd = appHostWith(["Yarp", "Seq", "Keycloak"], APPHOST, { ...files, "mailpit.ts": mailpit });
    await succeed(process.execPath, [POLYHOST, "add", "./mailpit.ts"], { cwd });
    const run = startRun({ cwd });
    for (const name of ["logs", "kept", "login", "own", "proxy"]) {
      await run.waitFor(new RegExp(`^${name} +(\\| shown|\\* Failed)`, "m"));
    }
    await run.waitFor(/^client +\* (Finished|Exited|Failed)/m);
    const { output } = await run.stop();
    const shown = (name: string) => new Set(linesOf(output, name));
    const all = (...lines: string[]) => new Set([...lines, "shown"]);

    const seq = ["args: /bin/show ", "ACCEPT_EULA=Y", "SEQ_FIRSTRUN_ADMINPASSWORD=***", "mount: /data"];
    expect(shown("logs")).toEqual(all(...seq, "/data/kept 0"));
    expect(shown("kept")).toEqual(all(...seq));
    const keycloak = ["KC_BOOTSTRAP_ADMIN_PASSWORD=***", "KC_HEALTH_ENABLED=true", "mount: /opt/keycloak/data"];
    expect(shown("own")).toEqual(
      all(
        ...keycloak,
        "args: /bin/dotnet -c,start-dev --import-realm",
        "KC_BOOTSTRAP_ADMIN_USERNAME=root",
        "/opt/keycloak/data/kept 0",
      ),
    );
    expect(shown("login")).toEqual(
      all(
        ...keycloak,
        "args: /bin/show start-dev,--import-realm",
        "KC_BOOTSTRAP_ADMIN_USERNAME=admin",
        "KC_FEATURES=a,c",
        "KC_FEATURES_DISABLED=b",
        "/opt/keycloak/data/import/shop.json 1000",
      ),
    );
    expect(linesOf(output, "proxy")).toEqual(
      expect.arrayContaining([
        "args: /bin/dotnet /app/yarp.dll",
        "REVERSEPROXY__ROUTES__route0__MATCH__PATH=/auth/{**rest}",
        "REVERSEPROXY__CLUSTERS__cluster_login__DESTINATIONS__destination1__ADDRESS=http://login",
        "services__login__http__0=http://login.dev.internal:8080",
        "ASPNETCORE_URLS=https://*:5001;http://*:5000",
        "Kestrel__Certificates__Default__Password=***",
        "-----BEGIN ENCRYPTED PRIVATE KEY-----",
        "YARP_ENABLE_STATIC_FILES=true",
        "/wwwroot/index.html 0",
      ]),
    );
    const [names = "", connection] = linesOf(output, "client");
    expect(names.split(",")).toEqual(expect.arrayContaining(["LOGS_HOST", "LOGS_PORT", "LOGS_URI", "LOGIN_HTTP"]));
    expect(names).not.toMatch(/management/i);
    expect(connection).toMatch(/^http:\/\/localhost:\d+ smtp:\/\/localhost:\d+$/);
  });
});
