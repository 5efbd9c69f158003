import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, onTestFinished, test, vi } from "vitest";
import * as formats from "../../../hosting/features/certificates/formats.js";
import * as hosting from "../../../hosting/index.js";
import { DAY, developmentCertificateOf } from "../../../hosting/run/certificates/store.js";
import { folderWith, run, succeed } from "../../support/commands.js";
import { FUZZ } from "../../support/fuzz.js";
import { describeWith } from "../../support/toolchains.js";
import { TestApp } from "../app.js";
import { makeCertificate, OPENSSL, stubVariables } from "./servers.js";

const appIn = (root: string) => new TestApp([`--POLYHOST_CERTIFICATE_DIRECTORY=${root}`]);
const certificateIn = (root: string) => developmentCertificateOf(appIn(root).builder);
const printIn = async (root: string) => (await certificateIn(root)).certificate.fingerprint256;

test("an app that serves no HTTPS with it makes no certificate", async () => {
  const root = join(folderWith(), "certificates");
  const app = appIn(root);
  hosting.withHttpEndpoint(app.node("plain", "console.log(process.env.NODE_EXTRA_CA_CERTS)"));
  hosting.withoutHttpsCertificate(hosting.withHttpsEndpoint(app.node("own", "")));
  await app.run();
  expect(app.log("plain")).toEqual([String(process.env.NODE_EXTRA_CA_CERTS)]);
  expect(existsSync(root)).toBe(false);
});

test("it is kept in the home folder, where only its owner can read anything", async () => {
  const home = folderWith();
  stubVariables({ HOME: home, POLYHOST_CERTIFICATE_DIRECTORY: "" });
  const app = new TestApp();
  hosting.withHttpsEndpoint(app.node("api", ""));
  await app.run();
  const paths = readdirSync(home, { recursive: true, encoding: "utf8" });
  expect(paths).toContain(".polyhost/certificates/development-1/key.pem");
  expect(paths.filter((path) => statSync(join(home, path)).mode & 0o077)).toEqual([]);
  expect(app.log("polyhost").join()).toContain(join(home, ".polyhost/certificates/development-1/certificate.pem"));
});

test("it is valid for local names only", async () => {
  const { certificate } = await certificateIn(folderWith());
  const local = ["localhost", "a.dev.localhost", "db.dev.internal", "host.docker.internal", "host.containers.internal"];
  expect([...local, "example.com", "dev.internal"].filter((name) => certificate.checkHost(name))).toEqual(local);
  expect(["127.0.0.1", "::1", "10.0.0.1"].filter((ip) => certificate.checkIP(ip))).toEqual(["127.0.0.1", "::1"]);
});

test("runs that start at once agree on one, and later runs keep it", async () => {
  const root = folderWith();
  const prints = await Promise.all([printIn(root), printIn(root), printIn(root)]);
  expect(new Set([...prints, await printIn(root)]).size).toBe(1);
  expect(readdirSync(root)).toEqual(["development-1"]);
});

test("it is renewed as it nears its end or if it is damaged, and the one before stays for running apps", async () => {
  const root = folderWith();
  const first = await printIn(root);
  vi.useFakeTimers({ toFake: ["Date"], now: Date.now() + 340 * DAY });
  onTestFinished(() => void vi.useRealTimers());
  expect(await printIn(root)).toBe(first);
  vi.setSystemTime(Date.now() + 20 * DAY);
  const second = await certificateIn(root);
  expect(Date.parse(second.certificate.validTo)).toBeGreaterThan(Date.now() + 300 * DAY);
  writeFileSync(join(second.folder, "key.pem"), "damaged");
  expect(await printIn(root)).not.toBe(second.certificate.fingerprint256);
  expect(readdirSync(root)).toEqual(["development-2", "development-3"]);
});

test("a folder that cannot be made fails the resource, with a remedy", async () => {
  const app = appIn(join(folderWith({ file: "" }), "file/certificates"));
  hosting.withHttpsEndpoint(app.node("api", ""));
  await app.run().catch(() => {});
  expect(app.statuses("api").at(-1)?.detail).toMatch(
    /^Cannot keep a development certificate in .*file.*_DIRECTORY can/,
  );
});

test("certificates are found in a Java store whatever surrounds them", async () => {
  const { certificate } = await certificateIn(folderWith());
  const store = formats.javaStoreOf([certificate, certificate]);
  const property = fc.property(fc.uint8Array(), fc.uint8Array(), (before, after) => {
    const found = formats.certificatesInJavaStore(Buffer.concat([before, store, after, store.subarray(0, 200)]));
    expect(found.map(({ raw }) => raw.equals(certificate.raw))).toEqual([true]);
  });
  fc.assert(property, FUZZ);
});

describeWith([OPENSSL], "OpenSSL", () => {
  test("refuses a certificate that the development key has signed", async () => {
    const { folder } = await certificateIn(folderWith());
    const own = join(folder, "certificate.pem");
    const forged = await makeCertificate(
      folderWith(),
      "a",
      "/CN=example.com",
      "-CA",
      own,
      "-CAkey",
      join(folder, "key.pem"),
    );
    await succeed("openssl", ["verify", "-CAfile", own, own]);
    expect((await run("openssl", ["verify", "-CAfile", own, forged])).output).toMatch(/verification failed/);
  });

  test.each(["/CN=localhost", "/C=DE/O=  Große   ÄG /CN=A+OU=b c/emailAddress=A@b.c"])(
    "hashes %s as we do",
    async (subject) => {
      const file = await makeCertificate(folderWith(), "a", subject, "-multivalue-rdn");
      const { stdout } = await succeed("openssl", ["x509", "-noout", "-subject_hash", "-in", file]);
      expect(formats.certificatesIn(readFileSync(file, "utf8")).map(formats.subjectHashOf)).toEqual([stdout.trim()]);
    },
  );
});
