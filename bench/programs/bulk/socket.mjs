// The floor for bytes. A request says how many bytes follow it, which are dropped unread, and how many to send back.

import { createServer } from "node:net";

const name = `\0polyhost-bytes-${process.pid}`;
let reply = Buffer.alloc(0);

const server = createServer((socket) => {
  let missing = 0;
  let wanted = 0;
  socket.on("close", () => process.exit());
  socket.on("data", (chunk) => {
    if (missing === 0) [missing, wanted] = [8 + chunk.readUInt32LE(0), chunk.readUInt32LE(4)];
    missing -= chunk.length;
    if (missing > 0) return;
    if (reply.length < wanted) reply = Buffer.alloc(wanted, 1);
    socket.write(reply.subarray(0, wanted));
  });
});
server.listen(name, () => process.send(name));
