import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { certificatesIn, certificatesInJavaStore } from "../../../hosting/features/certificates/formats.js";
import * as hosting from "../../../hosting/index.js";
import { CertificateTrustScope } from "../../../hosting/index.js";
import { GO } from "../../conformance/targets/go.js";
import { JDK } from "../../conformance/targets/java.js";
import { PYTHON } from "../../conformance/targets/python.js";
import { CARGO, cargoEnv } from "../../conformance/targets/rust.js";
import { folderWith, succeed } from "../../support/commands.js";
import { describeWith, type Toolchain } from "../../support/toolchains.js";
import { TestApp } from "../app.js";
import { addServer, hasEnded, OPENSSL, startOutsider, stubVariables } from "./servers.js";

const CLIENTS = fileURLToPath(new URL("clients", import.meta.url));
const CURL: Toolchain = { name: "curl", probe: ["curl", "--version"], howToInstall: "Install curl." };
const PIP: Toolchain = { name: "pip", probe: ["python3", "-m", "pip", "-V"], howToInstall: "Install python3-pip." };

const eachUrl = (command: string) => [
  "sh",
  "-c",
  `for url; do ${command} </dev/null >/dev/null 2>&1 && echo trusted || echo refused; done`,
  "sh",
];

/** Each gives the command line of a client. */
const RUNTIMES: Record<string, [Toolchain[], (folder: string) => Promise<string[]>]> = {
  Node: [[], async () => [process.execPath, join(CLIENTS, "client.mjs")]],
  curl: [[CURL], async () => eachUrl('curl "$url"')],
  OpenSSL: [[], async () => eachUrl('openssl s_client -x509_strict -verify_return_error -connect "${url#*//}"')],
  "Python's ssl": [[PYTHON, PIP], async () => ["python3", join(CLIENTS, "client.py"), "urllib"]],
  "Python's requests": [[PYTHON, PIP], async () => ["python3", join(CLIENTS, "client.py"), "requests"]],
  Go: [[GO], buildGo],
  Java: [[JDK], buildJava],
  Rust: [[CARGO], buildRust],
};

async function buildGo(folder: string): Promise<string[]> {
  await succeed("go", ["build", "-o", folder, "client.go"], { cwd: CLIENTS });
  return [join(folder, "client")];
}

async function buildJava(folder: string): Promise<string[]> {
  await succeed("javac", ["-d", folder, join(CLIENTS, "Client.java")]);
  return ["java", "-XX:TieredStopAtLevel=1", "-cp", folder, "Client"];
}

async function buildRust(folder: string): Promise<string[]> {
  cpSync(join(CLIENTS, "rust"), folder, { recursive: true });
  await succeed("cargo", ["build", "--quiet"], { cwd: folder, env: cargoEnv() });
  return [join(cargoEnv().CARGO_TARGET_DIR!, "debug/tls-client")];
}

for (const [runtime, [toolchains, build]] of Object.entries(RUNTIMES)) {
  describeWith([OPENSSL, ...toolchains], runtime, () => {
    test("trusts the app's server, and what it trusted before unless the scope says otherwise", async () => {
      const [command = "", ...args] = await build(folderWith());
      const outsider = await startOutsider();
      stubVariables({ SSL_CERT_FILE: outsider.authority, NODE_EXTRA_CA_CERTS: outsider.authority, NO_PROXY: "*" });
      const app = new TestApp([`--POLYHOST_CERTIFICATE_DIRECTORY=it's a folder`]);
      const server = addServer(app);
      const add = (name: string) => {
        const client = hosting.waitFor(hosting.addExecutable(app.builder, name, command, ".", args), server);
        hosting.withArgsCallback(client, async (context) => context.args.add(hosting.getEndpoint(server, "https")));
        return hosting.withArgs(client, [outsider.url]);
      };
      add("default");
      hosting.withCertificateTrustScope(add("override"), CertificateTrustScope.Override);
      hosting.withCertificateTrustScope(add("none"), CertificateTrustScope.None);
      void app.run();
      await app.until(() => ["default", "override", "none"].every((name) => hasEnded(app, name)));

      const verdicts = (name: string) => app.log(name).filter((line) => !line.startsWith("Picked up"));
      expect(verdicts("default")).toEqual(["trusted", "trusted"]);
      expect(verdicts("override")).toEqual(["trusted", "refused"]);
      expect(verdicts("none")[0]).toBe("refused");
    });
  });
}

async function variablesOf(configure: (client: hosting.ExecutableResource) => unknown, ...args: string[]) {
  const app = new TestApp(args);
  hosting.withHttpsEndpoint(app.node("api", ""));
  configure(app.node("client", "fs.writeFileSync('env.json', JSON.stringify(process.env))"));
  await app.run();
  return JSON.parse(readFileSync(join(app.folder, "env.json"), "utf8")) as Record<string, string>;
}

describeWith([JDK], "the roots of the system and of the JDK", () => {
  test("stay trusted", async () => {
    const variables = await variablesOf(() => {});
    const prints = (file: string) => certificatesIn(readFileSync(file, "utf8")).map((one) => one.fingerprint256);
    const system = prints("/etc/ssl/certs/ca-certificates.crt");
    expect(system.length).toBeGreaterThan(50);
    expect(prints(variables.SSL_CERT_FILE!)).toEqual(expect.arrayContaining(system));

    const listed = (await succeed("keytool", ["-list", "-cacerts", "-storepass", "changeit"])).stdout;
    const ofJdk = listed.match(/([\dA-F]{2}:){31}[\dA-F]{2}/g) ?? [];
    const store = readFileSync(/trustStore=(\S+)/.exec(variables.JAVA_TOOL_OPTIONS!)![1]!);
    expect(ofJdk.length).toBeGreaterThan(50);
    expect(certificatesInJavaStore(store).map((one) => one.fingerprint256)).toEqual(expect.arrayContaining(ofJdk));
  });
});

test("the apphost's own variables and options outrank the certificate's", async () => {
  stubVariables({ NODE_OPTIONS: "--no-warnings" });
  const variables = await variablesOf((client) => {
    hosting.withEnvironment(client, "REQUESTS_CA_BUNDLE", "mine.pem");
    hosting.withEnvironment(client, "JAVA_TOOL_OPTIONS", "-Xmx1g");
    hosting.withCertificateTrustScope(client, CertificateTrustScope.Override);
  });
  expect(variables.REQUESTS_CA_BUNDLE).toBe("mine.pem");
  expect(variables.JAVA_TOOL_OPTIONS).toMatch(/^-Djavax\S+ -Xmx1g$/);
  expect(variables.NODE_OPTIONS).toBe("--use-openssl-ca --no-warnings");
});

test("trust can be switched off for one resource or by default, and a client never gets the key", async () => {
  const off = "--ASPIRE_DEVELOPER_CERTIFICATE_DEFAULT_TRUST=false";
  const untouched = process.env.NODE_EXTRA_CA_CERTS;
  const refusing = await variablesOf((client) => hosting.withDeveloperCertificateTrust(client, false));
  expect(refusing.NODE_EXTRA_CA_CERTS).toBe(untouched);
  expect((await variablesOf(() => {}, off)).NODE_EXTRA_CA_CERTS).toBe(untouched);
  const trusting = await variablesOf((client) => hosting.withDeveloperCertificateTrust(client, true), off);
  expect(trusting.NODE_EXTRA_CA_CERTS).toMatch(/extra\.pem$/);
  expect(trusting.POLYHOST_HTTPS_KEY).toBeUndefined();
});
