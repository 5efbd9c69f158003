// Asks an OpenAI endpoint whether a key can use a model.

import { HealthStatus, type HealthCheckResult } from "polyhost/hosting";

const TIMEOUT_MILLISECONDS = 8000;
const RETRY_MILLISECONDS = 15_000;

/** The service's own words are not shown, since they may quote part of the key. */
export async function askForModel(
  endpoint: string,
  key: string,
  model: string,
  stopping: AbortSignal,
): Promise<HealthCheckResult> {
  const url = new URL(endpoint);
  url.pathname = `${url.pathname.replace(/\/$/, "")}/models/${model.split("/").map(encodeURIComponent).join("/")}`;
  const unhealthy = (problem: string) => ({ status: HealthStatus.Unhealthy, description: `${url.host} ${problem}` });
  try {
    const signal = AbortSignal.any([stopping, AbortSignal.timeout(TIMEOUT_MILLISECONDS)]);
    const { status, body } = await fetch(url, { headers: { authorization: `Bearer ${key}` }, signal });
    await body?.cancel();
    if (status === 200) return { status: HealthStatus.Healthy };
    if (status === 401) return unhealthy("does not accept the API key.");
    return unhealthy(status === 404 ? `has no model '${model}'.` : `answers with the status ${status}.`);
  } catch (error) {
    // The error's own message is only "fetch failed".
    const { cause = error } = error as Error;
    return unhealthy(`cannot be reached: ${(cause as NodeJS.ErrnoException).code ?? (cause as Error).message}`);
  }
}

/** Requests count against the account's limits, so a success is cached for good and a failure for a while. */
export function cached(check: () => Promise<HealthCheckResult>): () => Promise<HealthCheckResult> {
  let last: { result: HealthCheckResult; at: number } | undefined;
  return async () => {
    const stands = last && (last.result.status === HealthStatus.Healthy || Date.now() - last.at < RETRY_MILLISECONDS);
    if (!last || !stands) last = { result: await check(), at: Date.now() };
    return last.result;
  };
}
