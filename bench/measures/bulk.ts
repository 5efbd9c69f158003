// Bytes and streams through the TypeScript SDK, against a bare socket and against one call for each item.

import type { Measure, Row } from "../measure.js";
import { alternateWarm, rateOf } from "../sampler.js";
import { polyhost } from "../support/polyhost.js";
import { closeInput, lineReader, startProcess, succeed } from "../support/processes.js";
import { copyProgram } from "../support/workspace.js";

const BYTES = 10_000_000;
const TRANSFERS = 10;
const ITEMS = 200_000;
const CALLS = 5000;

/** Has the program move so many bytes or items. */
type Ask = (command: string, count: number) => Promise<void>;

export const bulk: Measure = {
  name: "bulk",
  async run(effort) {
    const folder = copyProgram("bulk");
    await succeed(polyhost("sdk", "generate", "bulk.ts", "--all", "-l", "typescript", "-o", "sdk"), folder);
    const program = startProcess([process.execPath, "--import", "tsx", "main.mts"], folder);
    const nextLine = lineReader(program);
    const ask: Ask = async (command, count) => {
      program.child.stdin.write(`${command} ${count}\n`);
      const answer = await nextLine();
      if (Number(answer) !== count) throw new Error(`The program gave ${answer} for ${command}, not ${count}.`);
    };
    const rounds = effort({ full: 9, quick: 3 });
    const rows = [
      await bytesRow("10 MB of bytes from the library", "fetch", "bareFetch", ask, rounds),
      await bytesRow("10 MB of bytes to the library", "send", "bareSend", ask, rounds),
      await streamRow("Items of a generator", "stream", ask, rounds),
      await streamRow("Items of an asynchronous generator", "asyncStream", ask, rounds),
    ];
    await closeInput(program);
    return rows;
  },
};

async function bytesRow(title: string, command: string, bareCommand: string, ask: Ask, rounds: number): Promise<Row> {
  const rate = (name: string) => () =>
    rateOf((TRANSFERS * BYTES) / 2 ** 20, async () => {
      for (let done = 0; done < TRANSFERS; done++) await ask(name, BYTES);
    });
  const { ours, bare } = await alternateWarm(rounds, { ours: rate(command), bare: rate(bareCommand) });
  return { title, unit: "MiB/s", ours, against: { name: "a bare socket", samples: bare }, target: { atLeast: 0.33 } };
}

async function streamRow(title: string, command: string, ask: Ask, rounds: number): Promise<Row> {
  const { ours, calls } = await alternateWarm(rounds, {
    ours: () => rateOf(ITEMS, (count) => ask(command, count)),
    calls: () => rateOf(CALLS, (count) => ask("call", count)),
  });
  return {
    title,
    unit: "items/s",
    ours,
    against: { name: "a call for each", samples: calls },
    target: { atLeast: 10 },
  };
}
