// The few requests that polyhost makes of Azurite.

import { createHmac } from "node:crypto";
import { OperationError } from "polyhost/ats";
import { getEndpoint, type ContainerResource } from "polyhost/hosting";

export type Service = "blob" | "queue" | "table";

export const ACCOUNT = "devstoreaccount1";
/** Azurite's own, which is the same everywhere and no secret. */
export const ACCOUNT_KEY = "Eby8vdM02xNOcqFlqUwJPLlmEtlCDXJ1OUzFT50uSRZ6IFsuFq2UVErCz4I6tq/K1SZFPTOtr/KBHBeksoGMGw==";
const API_VERSION = "2021-12-02";
/** The standard headers that a Shared Key signature covers. These requests have none of them. */
const STANDARD_HEADERS = 11;

/** Makes a request without a body, and fails unless its status is one of those expected. */
export async function ask(
  emulator: ContainerResource,
  service: "blob" | "queue",
  {
    method,
    path,
    query = {},
    expected,
  }: { method: string; path: string; query?: Record<string, string>; expected: number[] },
): Promise<void> {
  const headers = { "x-ms-date": new Date().toUTCString(), "x-ms-version": API_VERSION };
  const listed = (fields: Record<string, string>) =>
    Object.entries(fields)
      .map(([name, value]) => `${name}:${value}`)
      .toSorted();
  const signed = [
    method,
    ...Array<string>(STANDARD_HEADERS).fill(""),
    ...listed(headers),
    `/${ACCOUNT}/${ACCOUNT}${path}`,
    ...listed(query),
  ];
  const signature = createHmac("sha256", Buffer.from(ACCOUNT_KEY, "base64")).update(signed.join("\n")).digest("base64");

  const url = `http://127.0.0.1:${getEndpoint(emulator, service).port}/${ACCOUNT}${path}?${new URLSearchParams(query).toString()}`;
  const signal = AbortSignal.any([emulator.builder.live.stopping, AbortSignal.timeout(10_000)]);
  const response = await fetch(url, {
    method,
    headers: { ...headers, authorization: `SharedKey ${ACCOUNT}:${signature}` },
    signal,
  });
  await response.body?.cancel();
  if (!expected.includes(response.status))
    throw new OperationError(`Azurite answered ${response.status} (${response.statusText}).`);
}
