import { join } from "node:path";
import { expect, test } from "vitest";
import { REPOSITORY } from "../support/commands.js";
import { codeBlocks } from "../support/docs.js";
import { libraryIn, serveHere, stranger, until } from "./wire.js";

test("the conversation in the manual is the one that the server holds", async () => {
  const library = await libraryIn(join(REPOSITORY, "examples/counter/counter.ts"));
  const wire = await stranger(await serveHere({ libraries: [library], token: "…" }));
  const lines = codeBlocks("docs/reference/protocol.md", "jsonc").join("").trim().split("\n");
  expect(lines.length).toBeGreaterThan(10);
  // The callback's release comes whenever it is collected.
  const heard = () => wire.received.filter(({ method }) => method !== "release");
  let count = 0;
  for (const line of lines) {
    if (line.startsWith("→")) {
      wire.send(line.slice(2));
    } else {
      await until(() => heard().length > count);
      expect(heard()[count++]).toEqual({ jsonrpc: "2.0", ...JSON.parse(line.slice(2)) });
    }
  }
});
