// The dashboard's port: the login, the page's files and, for whoever has logged in, the control API.

import { readFile } from "node:fs/promises";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import type { Socket } from "node:net";
import { messageOf } from "../../protocol/errors.js";
import type { Failure } from "../api.js";
import { isLoggedIn, isSameSecret, loginCookie, refusalOf, returnPath } from "../guard.js";
import { handlerFor } from "../http.js";
import type { AppMonitor } from "../monitor.js";
import { controlRoutes } from "./routes.js";

const POLICY = [
  "default-src 'none'",
  "script-src 'self'",
  "style-src 'self'",
  "img-src 'self'",
  "connect-src 'self'",
  "form-action 'self'",
  "base-uri 'none'",
  "frame-ancestors 'none'",
  "require-trusted-types-for 'script'",
];
const HEADERS = {
  "content-security-policy": POLICY.join("; "),
  "cross-origin-opener-policy": "same-origin",
  "cross-origin-resource-policy": "same-origin",
  "referrer-policy": "same-origin",
  "x-content-type-options": "nosniff",
  "cache-control": "no-store",
};
/** Cookies ignore ports, so those of all else on the machine come too. */
const MAX_HEADER_BYTES = 128 * 1024;

export function siteOf(monitor: AppMonitor, token: string): (socket: Socket) => void {
  const api = handlerFor(controlRoutes(monitor), monitor.mask);

  async function respond(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const { pathname: path, searchParams: query } = new URL(request.url ?? "/", "http://localhost");
    const isPage = !/^\/(api|assets)\//.test(path);
    const refusal = refusalOf(request, isPage);
    if (refusal) return fail(response, 403, refusal);
    if (path.startsWith("/api/")) {
      if (isLoggedIn(request, token)) return api(request, response);
      return fail(response, 401, "Open the dashboard's login URL first.");
    }
    if (request.method !== "GET") return fail(response, 405, "Only GET is served here.");
    if (!isPage) return sendAsset(response, path);
    if (path === "/login" && isSameSecret(query.get("t")?.trim(), token)) {
      const headers = { "set-cookie": loginCookie(request, token), location: returnPath(query.get("returnUrl")) };
      return void response.writeHead(303, headers).end();
    }
    // The page has nothing of the app in it. Without a login, it asks for the token.
    send(response, path !== "/login" && isLoggedIn(request, token) ? 200 : 401, await shell());
  }

  const server = createServer({ maxHeaderSize: MAX_HEADER_BYTES }, (request, response) => {
    for (const [name, value] of Object.entries(HEADERS)) response.setHeader(name, value);
    if (!URL.canParse(request.url ?? "/", "http://localhost")) return fail(response, 400, "That is not a path.");
    respond(request, response).catch((error: unknown) => fail(response, 500, messageOf(error)));
  });
  return (socket) => {
    server.emit("connection", socket);
    socket.resume();
  };
}

async function sendAsset(response: ServerResponse, path: string): Promise<void> {
  const asset = await assetAt(path);
  if (!asset) return fail(response, 404, "There is no such file.");
  if (asset.type === "image/svg+xml") response.setHeader("cache-control", "max-age=86400");
  send(response, 200, asset);
}

function send(response: ServerResponse, status: number, { type, body }: Asset): void {
  response.writeHead(status, { "content-type": `${type}; charset=utf-8` }).end(body);
}

function fail(response: ServerResponse, status: number, error: string): void {
  send(response, status, { type: "application/json", body: JSON.stringify({ error } satisfies Failure) });
}

/** The same from the source, which tests import, as from dist/. */
const FOLDER = new URL(import.meta.url.endsWith(".ts") ? "../../dist/dashboard/page/" : "../page/", import.meta.url);
const FILES = new Map([
  ["/assets/main.js", "text/javascript"],
  ["/assets/main.css", "text/css"],
  ["/assets/logo.svg", "image/svg+xml"],
]);
const ICON_PATH = /^\/assets\/icons\/(regular|filled)\/([a-z0-9]*)\.svg$/;

export interface Asset {
  type: string;
  body: Buffer | string;
}

/** The shapes in each icon, by variant and name. */
let icons: Promise<Map<string, string>> | undefined;

export async function shell(): Promise<Asset> {
  return { type: "text/html", body: await readFile(new URL("index.html", FOLDER)) };
}

export async function assetAt(path: string): Promise<Asset | undefined> {
  const type = FILES.get(path);
  if (type) return { type, body: await readFile(new URL(path.replace("/assets/", ""), FOLDER)) };
  const [, variant, name] = ICON_PATH.exec(path) ?? [];
  if (!variant) return undefined;
  const all = await (icons ??= readIcons());
  const shapes = all.get(`${variant}/${name}`) ?? all.get(`${variant}/cube`);
  return { type: "image/svg+xml", body: `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 20 20">${shapes}</svg>` };
}

async function readIcons(): Promise<Map<string, string>> {
  return new Map(JSON.parse(await readFile(new URL("icons.json", FOLDER), "utf8")) as [string, string][]);
}
