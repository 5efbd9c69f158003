// The health check: a SCRAM-SHA-256 login (RFC 7677) in MongoDB's wire protocol. It connects from outside the
// container, so that it does not reach the image's set-up server, which listens only inside.

import { createHash, createHmac, pbkdf2, randomUUID } from "node:crypto";
import { promisify } from "node:util";
import type { Exchange, LoginServerResource } from "polyhost/hosting";

const OP_MSG = 2013;
/** The server's half of the login: a nonce, a salt and a count of iterations. */
const CHALLENGE = /r=([^,]+),s=([^,]+),i=(\d+)(?=\D)/;
/** The end of a reply that reports an error. */
const ERROR = /codeName\0.{4}\w+\0/s;

export function logIn(server: LoginServerResource): Exchange {
  const nonce = randomUUID();
  async function firstMessage(signal: AbortSignal): Promise<string> {
    const user = await server.userNameReference.getValueAsync(signal);
    return `n=${user.replaceAll("=", "=3D").replaceAll(",", "=2C")},r=${nonce}`;
  }
  return {
    async greeting(signal) {
      const payload = Buffer.from(`n,,${await firstMessage(signal)}`);
      return command({ saslStart: 1, mechanism: "SCRAM-SHA-256", payload });
    },
    answer: CHALLENGE,
    refusal: ERROR,
    next: (reply) => ({
      async greeting(signal) {
        const message = await finalMessage(
          await firstMessage(signal),
          reply,
          await server.password.getValueAsync(signal),
        );
        return command({ saslContinue: 1, conversationId: 1, payload: Buffer.from(message) });
      },
      // The server signs its answer only if the proof was right.
      answer: /v=[\w+/]{43}=/,
      refusal: ERROR,
    }),
  };
}

/** Answers the challenge with proof of the password. */
async function finalMessage(first: string, reply: string, password: string): Promise<string> {
  const [challenge, nonce, salt = "", iterations] = CHALLENGE.exec(reply) ?? [];
  // This is SASLprep, less its refusals: the server has made those already.
  const prepared = password.replace(/\p{Default_Ignorable_Code_Point}/gu, "").normalize("NFKC");
  const salted = await promisify(pbkdf2)(prepared, Buffer.from(salt, "base64"), Number(iterations), 32, "sha256");
  const clientKey = createHmac("sha256", salted).update("Client Key").digest();
  const storedKey = createHash("sha256").update(clientKey).digest();
  const withoutProof = `c=biws,r=${nonce}`;
  const signature = createHmac("sha256", storedKey).update(`${first},${challenge},${withoutProof}`).digest();
  const proof = Buffer.from(clientKey.map((byte, index) => byte ^ signature.readUInt8(index)));
  return `${withoutProof},p=${proof.toString("base64")}`;
}

function int32(value: number): string {
  const bytes = Buffer.alloc(4);
  bytes.writeInt32LE(value);
  return bytes.toString("latin1");
}

function bsonField([name, value]: [string, number | string | Buffer]): string {
  if (typeof value === "number") return `\x10${name}\0${int32(value)}`;
  if (typeof value === "string") return `\x02${name}\0${int32(value.length + 1)}${value}\0`;
  return `\x05${name}\0${int32(value.length)}\0${value.toString("latin1")}`;
}

/** A message that runs a command in the database `admin`. */
function command(fields: Record<string, number | string | Buffer>): string {
  const elements = Object.entries({ ...fields, $db: "admin" })
    .map(bsonField)
    .join("");
  const document = `${int32(elements.length + 5)}${elements}\0`;
  // The request's id, the id that it replies to, its kind, no flags, and one section that holds the document.
  const message = `${int32(1)}${int32(0)}${int32(OP_MSG)}${int32(0)}\0${document}`;
  return int32(message.length + 4) + message;
}
