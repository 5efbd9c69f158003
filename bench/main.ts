// `npm run bench -- [--quick] [NAME...]`. Progress goes to stderr, and the table to stdout.

import { availableParallelism, cpus, loadavg, totalmem } from "node:os";
import { Argument, Command } from "commander";
import type { Effort, Measure, Row } from "./measure.js";
import { bulk } from "./measures/bulk.js";
import { dashboard } from "./measures/dashboard.js";
import { generate } from "./measures/generate.js";
import { growth } from "./measures/growth.js";
import { memory } from "./measures/memory.js";
import { publish } from "./measures/publish.js";
import { run } from "./measures/run.js";
import { scale } from "./measures/scale.js";
import { sdkCalls } from "./measures/sdk-calls.js";
import { start } from "./measures/start.js";
import { steadyMemory } from "./measures/steady-memory.js";
import { wire } from "./measures/wire.js";
import { killStarted } from "./support/processes.js";
import { formatTable } from "./table.js";

const MEASURES: Measure[] = [
  wire,
  ...sdkCalls,
  bulk,
  generate,
  start,
  memory,
  run,
  growth,
  ...steadyMemory,
  ...scale,
  publish,
  ...dashboard,
];

const program = new Command("npm run bench --")
  .description("Measures polyhost beside jsii, and prints a Markdown table.")
  .addArgument(new Argument("[name...]", "the measures to run (default: all)").choices(namesOf(MEASURES)))
  .option("--quick", "take fewer and smaller samples")
  .parse();

if (process.platform !== "linux") program.error("The benchmarks read /proc, so they need Linux.");
for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => process.exit(130));
process.on("exit", killStarted);

const isQuick = program.opts<{ quick?: boolean }>().quick === true;
const effort: Effort = ({ full, quick }) => (isQuick ? quick : full);
const machine = describeMachine();
const rows: Row[] = [];
for (const measure of MEASURES.filter(isChosen)) rows.push(...(await attempt(measure)));
console.log(`\n${formatTable(rows)}\n\n${isQuick ? "A quick run" : "A full run"} on ${machine}.`);

/** `sdk` stands for `sdk-python`, `sdk-go` and the rest. */
function namesOf(measures: Measure[]): string[] {
  return [...new Set(measures.flatMap(({ name }) => [name.replace(/-.*/, ""), name]))];
}

function isChosen(measure: Measure): boolean {
  return program.args.length === 0 || namesOf([measure]).some((name) => program.args.includes(name));
}

/** A measure that fails, as for want of a compiler, does not cost the others' results. */
async function attempt(measure: Measure): Promise<Row[]> {
  const started = performance.now();
  try {
    const measured = await measure.run(effort);
    console.error(`${measure.name}: ${Math.round((performance.now() - started) / 1000)} s`);
    return measured;
  } catch (error) {
    console.error(`${measure.name} failed: ${error instanceof Error ? error.message : String(error)}`);
    process.exitCode = 1;
    return [];
  } finally {
    killStarted();
  }
}

function describeMachine(): string {
  const hardware = `${availableParallelism()} cores (${cpus()[0]?.model}), ${Math.round(totalmem() / 2 ** 30)} GiB`;
  return `${hardware}, Linux, Node ${process.versions.node}; load average ${loadavg()[0]?.toFixed(1)} at the start`;
}
