// The forms in which runtimes read certificates and keys.

import { createHash, createPrivateKey, X509Certificate } from "node:crypto";
import forge from "node-forge";

const { asn1 } = forge;
const { Class, Type } = asn1;
type Asn1 = forge.asn1.Asn1;

const OID = {
  data: "1.2.840.113549.1.7.1",
  certificateBag: "1.2.840.113549.1.12.10.1.3",
  x509: "1.2.840.113549.1.9.22.1",
  trustedByJava: "2.16.840.1.113894.746875.1.1",
  anyUsage: "2.5.29.37.0",
};

const sequence = (...parts: Asn1[]) => asn1.create(Class.UNIVERSAL, Type.SEQUENCE, true, parts);
const set = (...parts: Asn1[]) => asn1.create(Class.UNIVERSAL, Type.SET, true, parts);
const tagged = (part: Asn1) => asn1.create(Class.CONTEXT_SPECIFIC, 0, true, [part]);
const primitive = (type: forge.asn1.Type, bytes: Buffer) =>
  asn1.create(Class.UNIVERSAL, type, false, bytes.toString("latin1"));
const oid = (id: string) => asn1.create(Class.UNIVERSAL, Type.OID, false, asn1.oidToDer(id).getBytes());
const encode = (value: Asn1) => Buffer.from(asn1.toDer(value).getBytes(), "latin1");
const partsOf = (value: Asn1 | undefined) => (Array.isArray(value?.value) ? value.value : []);

function parse(certificate: string | Buffer): X509Certificate[] {
  try {
    return [new X509Certificate(certificate)];
  } catch {
    return [];
  }
}

export function certificatesIn(pem: string): X509Certificate[] {
  return (pem.match(/-----BEGIN CERTIFICATE-----[^-]+-----END CERTIFICATE-----/g) ?? []).flatMap(parse);
}

/** Both formats of a JDK's `cacerts` hold each certificate as it is, so they are found by how one begins. */
export function certificatesInJavaStore(store: Buffer): X509Certificate[] {
  // oxlint-disable-next-line no-control-regex
  const starts = store.toString("latin1").matchAll(/(?=\x30\x82[^]{2}\x30[\x81\x82][^]{1,2}\xa0\x03\x02\x01)/g);
  return [...starts].flatMap(({ index }) => parse(store.subarray(index, index + 4 + store.readUInt16BE(index + 2))));
}

function distinct(certificates: readonly X509Certificate[]): X509Certificate[] {
  return [...new Map(certificates.map((one) => [one.fingerprint256, one])).values()];
}

export function bundleOf(certificates: readonly X509Certificate[]): Buffer {
  return Buffer.from(distinct(certificates).join(""));
}

/** PKCS #12 with no password, as a JDK's own `cacerts` is. Java trusts only the entries that bear its mark. */
export function javaStoreOf(certificates: readonly X509Certificate[]): Buffer {
  const data = (content: Asn1) => sequence(oid(OID.data), tagged(primitive(Type.OCTETSTRING, encode(content))));
  const bags = distinct(certificates).map(({ raw }) =>
    sequence(
      oid(OID.certificateBag),
      tagged(sequence(oid(OID.x509), tagged(primitive(Type.OCTETSTRING, raw)))),
      set(sequence(oid(OID.trustedByJava), set(oid(OID.anyUsage)))),
    ),
  );
  return encode(sequence(primitive(Type.INTEGER, Buffer.of(3)), data(sequence(data(sequence(...bags))))));
}

/** The name under which OpenSSL looks for a certificate in a folder, as `openssl x509 -subject_hash` prints it. */
export function subjectHashOf({ raw }: X509Certificate): string {
  const [signed] = partsOf(asn1.fromDer(raw.toString("latin1")));
  const [, , , , subject] = partsOf(signed).filter(({ tagClass }) => tagClass === Class.UNIVERSAL);
  const hash = createHash("sha1");
  for (const name of partsOf(subject)) {
    const attributes = partsOf(name).map((attribute) => sequence(...partsOf(attribute).map(canonical)));
    hash.update(encode(set(...attributes.toSorted((a, b) => encode(a).compare(encode(b))))));
  }
  return hash.digest().readUInt32LE().toString(16).padStart(8, "0");
}

/** UTF8String, PrintableString, T61String, IA5String, VisibleString and BMPString. */
const TEXT_TYPES = new Set([12, 19, 20, 22, 26, 30]);

function canonical(part: Asn1): Asn1 {
  if (!TEXT_TYPES.has(part.type) || typeof part.value !== "string") return part;
  const text = part.type === Type.UTF8 ? Buffer.from(part.value, "latin1").toString() : part.value;
  const spaced = text.replace(/[ \t-\r]+/g, " ").replace(/^ | $/g, "");
  return primitive(Type.UTF8, Buffer.from(spaced.replace(/[A-Z]/g, (letter) => letter.toLowerCase())));
}

export function encryptedKey(key: string, passphrase: string): string {
  return createPrivateKey(key).export({ type: "pkcs8", format: "pem", cipher: "aes-256-cbc", passphrase }).toString();
}

/** Triple DES is the one cipher for this format that .NET, Java and OpenSSL read on every system. */
export function pfxOf(certificate: X509Certificate, key: string, password: string): Buffer {
  const { pki, pkcs12 } = forge;
  const parsed = pki.certificateFromPem(certificate.toString());
  return encode(pkcs12.toPkcs12Asn1(pki.privateKeyFromPem(key), parsed, password, { algorithm: "3des" }));
}
