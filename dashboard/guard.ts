// Who may reach a port that any local user, and any page in the user's browser, can dial.

import { createHash, timingSafeEqual } from "node:crypto";
import type { IncomingMessage } from "node:http";

/** Any port will do, since one may have been forwarded. */
const OWN_HOST = /^(127\.0\.0\.1|localhost|\[::1\])(:\d+)?$/i;

export function isSameSecret(given: unknown, secret: string): boolean {
  const digest = (text: string) => createHash("sha256").update(text).digest();
  return typeof given === "string" && timingSafeEqual(digest(given), digest(secret));
}

/** Why the request is refused whatever token it has, if it is. Another page may link to the dashboard's, and no more. */
export function refusalOf({ headers, method }: IncomingMessage, isPage: boolean): string | undefined {
  // A name that an attacker has pointed at loopback would make the attacker's page one of the same origin.
  if (!OWN_HOST.test(headers.host ?? "")) return "The dashboard answers only to 127.0.0.1 and localhost.";
  const isOwnOrigin = headers.origin === undefined || headers.origin === `http://${headers.host}`;
  const isOwnSite = ["same-origin", "none", undefined].includes(headers["sec-fetch-site"]);
  const isLink = isPage && method === "GET" && headers["sec-fetch-dest"] === "document";
  return isOwnOrigin && (isOwnSite || isLink) ? undefined : "The dashboard does not answer other origins.";
}

/** Cookies ignore ports, so each dashboard names its own. */
function cookieName({ socket }: IncomingMessage): string {
  return `polyhost-${socket.localPort}`;
}

export function loginCookie(request: IncomingMessage, token: string): string {
  return `${cookieName(request)}=${token}; Path=/; HttpOnly; SameSite=Lax`;
}

export function isLoggedIn(request: IncomingMessage, token: string): boolean {
  const cookies = request.headers.cookie?.split(";") ?? [];
  return cookies.some((cookie) => isSameSecret(cookie.trim(), `${cookieName(request)}=${token}`));
}

/** Where a login leads: to the path that was asked for, if that is one of the dashboard's. */
export function returnPath(wanted: string | null): string {
  const base = "http://dashboard.invalid";
  const url = URL.canParse(wanted ?? "/", base) ? new URL(wanted ?? "/", base) : undefined;
  return url?.origin === base && !/^\/(\/|api\/)/.test(url.pathname) ? url.pathname + url.search : "/";
}
