import { setTimeout as sleep } from "node:timers/promises";
import type { HealthCheck, HealthCheckResult } from "../../core/health.js";
import { HealthStatus, worstHealth } from "../../core/status.js";
import { unlessAborted } from "../../core/values.js";

const CHECK_TIMEOUT_MILLISECONDS = 10_000;
const WHILE_HEALTHY_MILLISECONDS = 30_000;
const FASTEST_MILLISECONDS = 25;
const SLOWEST_MILLISECONDS = 5000;
/** A service is not reported as failing a check for as long as it may simply be starting. */
const QUIET_MILLISECONDS = 3000;

/** What one check last said. Until it has answered, it counts as failing. */
export interface HealthReport {
  key: string;
  status: HealthStatus;
  description?: string;
}

export interface HealthMonitor {
  /** One for each check, kept up to date. */
  reports: readonly HealthReport[];
  /** Runs the checks that last passed at once, and settles when they have answered. The others are retried anyway. */
  recheck(): Promise<void>;
}

/** Runs one replica's checks until `signal` fires, and reports the worst of them whenever one answers. */
export function monitorHealth(
  checks: readonly HealthCheck[],
  replica: number,
  report: (health: HealthStatus, problem: string | undefined) => void,
  signal: AbortSignal,
): HealthMonitor {
  const reports = checks.map(({ key }): HealthReport => ({ key, status: HealthStatus.Unhealthy }));
  const schedules = checks.map((check, index) => {
    const schedule = new Schedule();
    const record = (result: HealthCheckResult) => {
      reports[index] = { key: check.key, status: result.status, description: describe(result) };
      const health = worstHealth(reports.map(({ status }) => status));
      const failing = reports.filter(({ status }) => status !== HealthStatus.Healthy);
      report(health, failing.flatMap(({ description }) => description ?? []).join("; ") || undefined);
    };
    const end = () => schedule.end();
    repeat(check, replica, schedule, record, signal).then(end, end);
    return schedule;
  });
  return {
    reports,
    async recheck() {
      await Promise.all(schedules.map((schedule) => schedule.runNow()));
    },
  };
}

/** Paces one check, and lets its next run be brought forward. */
class Schedule {
  #isPassing = false;
  #wake: (() => void) | undefined;
  /** Who waits for the run that is under way, and who for the next: the former may have begun too early to tell. */
  #current: (() => void)[] = [];
  #next: (() => void)[] = [];

  async runNow(): Promise<void> {
    if (!this.#isPassing) return;
    await new Promise<void>((resolve) => {
      this.#next.push(resolve);
      this.#wake?.();
    });
  }

  /** Call it after each run. It ends early if the check is run early or `signal` fires. */
  async pause(milliseconds: number, hasPassed: boolean, signal: AbortSignal): Promise<void> {
    this.#isPassing = hasPassed;
    if (!hasPassed) this.#current.push(...this.#next.splice(0));
    for (const resolve of this.#current.splice(0)) resolve();
    if (this.#next.length === 0) {
      const woken = new AbortController();
      const wake = (this.#wake = () => woken.abort());
      signal.addEventListener("abort", wake);
      await sleep(milliseconds, undefined, { signal: woken.signal }).catch(() => {});
      signal.removeEventListener("abort", wake);
    }
    this.#current = this.#next.splice(0);
  }

  end(): void {
    this.#isPassing = false;
    for (const resolve of [...this.#current, ...this.#next]) resolve();
  }
}

function describe({ description, data }: HealthCheckResult): string | undefined {
  const details = Object.entries(data ?? {}).map(([name, value]) => `${name}=${value}`);
  return [description, ...details].filter(Boolean).join(" ") || undefined;
}

/** Ends by rejecting when `signal` fires. */
async function repeat(
  check: HealthCheck,
  replica: number,
  schedule: Schedule,
  record: (result: HealthCheckResult) => void,
  signal: AbortSignal,
): Promise<void> {
  const { initialDelay, period, failureThreshold = 1, successThreshold = 1, isOnce } = check.timing ?? {};
  if (initialDelay) await sleep(initialDelay, undefined, { signal });
  const startedAt = Date.now();
  let lastPassedAt: number | undefined;
  let [passes, failures] = [0, 0];
  for (;;) {
    const result = await runCheck(check, replica);
    signal.throwIfAborted();
    const now = Date.now();
    [passes, failures] = result.status === HealthStatus.Healthy ? [passes + 1, 0] : [0, failures + 1];
    const isStarting = lastPassedAt === undefined && now - startedAt < QUIET_MILLISECONDS;
    const isQuiet = isStarting && result.status === HealthStatus.Unhealthy;
    if (passes >= successThreshold || (failures >= failureThreshold && !isQuiet)) record(result);
    if (passes >= successThreshold && isOnce) return;
    if (passes > 0) lastPassedAt = now;
    // A tenth of the time spent so far, so that waiters are never held up by much more than the service itself.
    const spent = now - (lastPassedAt ?? startedAt);
    const retry = Math.min(Math.max(spent / 10, FASTEST_MILLISECONDS), SLOWEST_MILLISECONDS);
    const hasPassed = passes >= successThreshold;
    signal.throwIfAborted();
    await schedule.pause(period ?? (hasPassed ? WHILE_HEALTHY_MILLISECONDS : retry), hasPassed, signal);
    signal.throwIfAborted();
  }
}

async function runCheck(healthCheck: HealthCheck, replica: number): Promise<HealthCheckResult> {
  const limit = healthCheck.timing?.timeout ?? CHECK_TIMEOUT_MILLISECONDS;
  const timeout = AbortSignal.timeout(limit);
  try {
    return await unlessAborted(healthCheck.check(timeout, replica), timeout);
  } catch (error) {
    const cause = error instanceof Error ? error.message : String(error);
    return { status: HealthStatus.Unhealthy, description: timeout.aborted ? `no answer in ${limit / 1000} s` : cause };
  }
}
