// Keeps the user's development certificate. Each has a numbered folder, which appears whole and in one step, so that
// of two runs that make one at once the first wins, with no lock. A run that has started keeps the one that it has.

import { createHash, createHmac, createPrivateKey, generateKeyPair, randomBytes, X509Certificate } from "node:crypto";
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { isIP } from "node:net";
import { homedir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { promisify } from "node:util";
import forge from "node-forge";
import { OperationError } from "../../../protocol/ats.js";
import type { DistributedApplicationBuilder } from "../../core/builder.js";
import { appState } from "../../core/slots.js";
import { encryptedKey, pfxOf } from "../../features/certificates/formats.js";
import { certificateNamesOf, type ServerPaths } from "../../features/certificates/settings.js";

export const DAY = 24 * 60 * 60 * 1000;
/** The certificate is renewed this long before its end, so that it does not expire under a running app. */
const MARGIN = 14 * DAY;

export const SERVER_FILES: ServerPaths<string> = {
  certificate: "certificate.pem",
  key: "key.pem",
  certificateWithKey: "certificate-with-key.pem",
  pfx: "certificate.pfx",
};

export interface DevelopmentCertificate {
  folder: string;
  certificate: X509Certificate;
  key: string;
}

export type Files = Record<string, string | Buffer>;

const certificateOf = appState((): { found?: Promise<DevelopmentCertificate> } => ({}));

export function developmentCertificateOf(builder: DistributedApplicationBuilder): Promise<DevelopmentCertificate> {
  const known = certificateOf(builder);
  if (known.found) return known.found;
  const given = builder.configuration.get("POLYHOST_CERTIFICATE_DIRECTORY");
  const base = given ? resolve(builder.appHostDirectory, given) : join(homedir(), ".polyhost", "certificates");
  const names = certificateNamesOf(builder);
  const root =
    names.length === 0
      ? base
      : join(base, `for-${createHash("sha256").update(names.join()).digest("hex").slice(0, 12)}`);
  const onMade = (file: string) => builder.live.log("polyhost", [`A development certificate has been made: ${file}`]);
  known.found = findOrMake(root, names, onMade).catch((error: Error) => {
    known.found = undefined;
    const remedy = "POLYHOST_CERTIFICATE_DIRECTORY can name another folder.";
    throw new OperationError(`Cannot keep a development certificate in ${root} (${error.message}). ${remedy}`, {
      cause: error,
    });
  });
  return known.found;
}

async function findOrMake(
  root: string,
  names: string[],
  onMade: (file: string) => void,
): Promise<DevelopmentCertificate> {
  mkdirSync(root, { recursive: true, mode: 0o700 });
  const folderOf = (number: number) => join(root, `development-${number}`);
  const numbers = readdirSync(root).flatMap((name) => /^development-(\d+)$/.exec(name)?.slice(1).map(Number) ?? []);
  const last = Math.max(0, ...numbers);
  const current = readIfUsable(folderOf(last));
  if (current) return current;

  const folder = folderOf(last + 1);
  const { certificate, key } = await issueCertificate(names);
  if (publish(folder, { [SERVER_FILES.certificate]: certificate, [SERVER_FILES.key]: key })) {
    onMade(join(folder, SERVER_FILES.certificate));
    for (const old of numbers.filter((number) => number < last))
      rmSync(folderOf(old), { recursive: true, force: true });
  }
  return read(folder);
}

function read(folder: string): DevelopmentCertificate {
  const certificate = new X509Certificate(readFileSync(join(folder, SERVER_FILES.certificate)));
  return { folder, certificate, key: readFileSync(join(folder, SERVER_FILES.key), "utf8") };
}

function readIfUsable(folder: string): DevelopmentCertificate | undefined {
  try {
    const found = read(folder);
    const { certificate, key } = found;
    const isInDate =
      Date.parse(certificate.validFrom) <= Date.now() && Date.now() + MARGIN < Date.parse(certificate.validTo);
    return isInDate && certificate.checkPrivateKey(createPrivateKey(key)) ? found : undefined;
  } catch {
    // Missing or damaged: another takes its place.
    return undefined;
  }
}

/** Makes a folder that only its owner may read, unless another run has. Says whether it did. */
export function publish(folder: string, files: Files): boolean {
  if (existsSync(folder)) return false;
  const draft = mkdtempSync(`${folder}.draft-`);
  try {
    for (const [name, content] of Object.entries(files)) {
      mkdirSync(dirname(join(draft, name)), { recursive: true, mode: 0o700 });
      writeFileSync(join(draft, name), content, { mode: 0o600 });
    }
    renameSync(draft, folder);
    return true;
  } catch (error) {
    if (existsSync(folder)) return false;
    throw error;
  } finally {
    rmSync(draft, { recursive: true, force: true });
  }
}

/**
 * The folder with the certificate in each form that a server may want. It is kept because encrypting gives other bytes
 * each time, for which a persistent container would be made again.
 */
export function serverFolderOf({ folder, certificate, key }: DevelopmentCertificate, password: string): string {
  const server = join(folder, `server-${createHmac("sha256", key).update(password).digest("hex").slice(0, 16)}`);
  if (existsSync(server)) return server;
  const served = password === "" ? key : encryptedKey(key, password);
  publish(server, {
    [SERVER_FILES.certificate]: certificate.toString(),
    [SERVER_FILES.key]: served,
    [SERVER_FILES.certificateWithKey]: certificate.toString() + served,
    [SERVER_FILES.pfx]: pfxOf(certificate, key, password),
  });
  return server;
}

const NAMES = [
  "localhost",
  "*.dev.localhost",
  "*.dev.internal",
  "host.docker.internal",
  "host.containers.internal",
  "127.0.0.1",
  "::1",
];

/** The certificate is self-signed and is not a CA, so that whoever trusts it trusts its key for these names alone. */
export async function issueCertificate(furtherNames: string[] = []): Promise<{ certificate: string; key: string }> {
  const { publicKey, privateKey } = await promisify(generateKeyPair)("rsa", {
    modulusLength: 2048,
    publicKeyEncoding: { type: "spki", format: "pem" },
    privateKeyEncoding: { type: "pkcs8", format: "pem" },
  });
  const { pki } = forge;
  const certificate = pki.createCertificate();
  certificate.publicKey = pki.publicKeyFromPem(publicKey);
  certificate.serialNumber = `01${randomBytes(15).toString("hex")}`;
  // From yesterday, since the clock of an engine's virtual machine may be behind.
  certificate.validity.notBefore = new Date(Date.now() - DAY);
  certificate.validity.notAfter = new Date(Date.now() + 365 * DAY);
  // OpenSSL looks a certificate up by its subject, so .NET's own for localhost must not have the same.
  const subject = [
    { name: "organizationName", value: "polyhost development" },
    { name: "commonName", value: "localhost" },
  ];
  certificate.setSubject(subject);
  certificate.setIssuer(subject);
  certificate.setExtensions([
    { name: "basicConstraints", critical: true, cA: false },
    { name: "keyUsage", critical: true, digitalSignature: true, keyEncipherment: true },
    { name: "extKeyUsage", serverAuth: true },
    {
      name: "subjectAltName",
      altNames: [...NAMES, ...furtherNames].map((name) =>
        isIP(name) ? { type: 7, ip: name } : { type: 2, value: name },
      ),
    },
    { name: "subjectKeyIdentifier" },
    { name: "authorityKeyIdentifier", keyIdentifier: true },
  ]);
  certificate.sign(pki.privateKeyFromPem(privateKey), forge.md.sha256.create());
  return { certificate: pki.certificateToPem(certificate).replaceAll("\r", ""), key: privateKey };
}
