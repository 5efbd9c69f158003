// Takes lines such as `fetch 10000000`, and answers each with the number of bytes or items that have crossed.

import { fork } from "node:child_process";
import { once } from "node:events";
import { connect } from "node:net";
import { createInterface } from "node:readline";
import * as sdk from "./sdk/bulk.mjs";

const peer = fork("socket.mjs", { execArgv: [] });
const socket = connect(String((await once(peer, "message"))[0]));
let payload = new Uint8Array();

function bytesOf(length: number): Uint8Array {
  return payload.length === length ? payload : (payload = new Uint8Array(length).fill(1));
}

/** Sends so many bytes, and counts those of the reply without keeping them. */
function exchange(sent: number, wanted: number): Promise<number> {
  return new Promise((resolve) => {
    let received = 0;
    socket.on("data", ({ length }: Buffer) => {
      if ((received += length) < wanted) return;
      socket.removeAllListeners("data");
      resolve(Math.max(sent, received));
    });
    socket.write(new Uint8Array(Uint32Array.of(sent, wanted).buffer));
    if (sent > 0) socket.write(bytesOf(sent));
  });
}

async function sum(items: AsyncIterable<number>): Promise<number> {
  let total = 0;
  for await (const item of items) total += item;
  return total;
}

const COMMANDS: Record<string, (count: number) => Promise<number>> = {
  fetch: async (count) => (await sdk.give(count)).length,
  send: (count) => sdk.take(bytesOf(count)),
  bareFetch: (count) => exchange(0, count),
  bareSend: (count) => exchange(count, 1),
  stream: (count) => sum(sdk.ones(count)),
  asyncStream: (count) => sum(sdk.onesLater(count)),
  async call(count) {
    let total = 0;
    for (let done = 0; done < count; done++) total += await sdk.one();
    return total;
  },
};

for await (const line of createInterface(process.stdin)) {
  const [command = "", count] = line.split(" ");
  console.log(await COMMANDS[command]?.(Number(count)));
}
socket.destroy();
