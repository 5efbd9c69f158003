// Requests to Topaz's Resource Manager, as its built-in administrator.

import { once } from "node:events";
import type { IncomingMessage } from "node:http";
import { request } from "node:https";
import { text } from "node:stream/consumers";
import { OperationError } from "polyhost/ats";
import { developmentCertificateText, getEndpoint } from "polyhost/hosting";
import { DOMAIN, PORTS, TENANT, type TopazResource } from "./emulator.js";

/** Every Topaz has this user, with this password. */
const ADMINISTRATOR = {
  grant_type: "password",
  username: `topazadmin@${DOMAIN}`,
  password: "admin",
  client_id: "polyhost",
};
const TIMEOUT_MILLISECONDS = 60_000;

export interface Answer {
  status: number;
  body: string;
}

/** Connects to loopback, so that this machine need not resolve Topaz's host names. */
async function send(
  topaz: TopazResource,
  method: string,
  path: string,
  headers: Record<string, string>,
  body: string,
): Promise<Answer> {
  const sent = request({
    host: "127.0.0.1",
    port: getEndpoint(topaz, "arm").port,
    servername: DOMAIN,
    ca: await developmentCertificateText(topaz.builder),
    method,
    path,
    headers: { host: `${DOMAIN}:${PORTS.arm}`, ...headers },
    agent: false,
    signal: AbortSignal.any([topaz.builder.live.stopping, AbortSignal.timeout(TIMEOUT_MILLISECONDS)]),
  });
  const [response] = (await once(sent.end(body), "response")) as [IncomingMessage];
  return { status: response.statusCode ?? 0, body: await text(response) };
}

export function succeeded(answer: Answer, what: string): Answer {
  if (answer.status >= 200 && answer.status < 300) return answer;
  throw new OperationError(`Topaz answered ${answer.status} to ${what}: ${answer.body.slice(0, 500)}`);
}

export async function ask(topaz: TopazResource, method: string, path: string, body?: object): Promise<Answer> {
  const form = { "content-type": "application/x-www-form-urlencoded" };
  const signIn = await send(
    topaz,
    "POST",
    `/${TENANT}/oauth2/v2.0/token`,
    form,
    new URLSearchParams(ADMINISTRATOR).toString(),
  );
  const { access_token: token } = JSON.parse(succeeded(signIn, "its administrator's sign-in").body) as {
    access_token: string;
  };
  const headers = { authorization: `Bearer ${token}`, "content-type": "application/json" };
  return send(topaz, method, path, headers, body ? JSON.stringify(body) : "");
}

export async function put(topaz: TopazResource, path: string, body: object): Promise<void> {
  succeeded(await ask(topaz, "PUT", path, body), `PUT ${path}`);
}
