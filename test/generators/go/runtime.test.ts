import { cpSync } from "node:fs";
import { connect, createServer, type Server, type Socket } from "node:net";
import { join } from "node:path";
import { beforeAll, expect, onTestFinished, test, vi } from "vitest";
import { go, GO } from "../../conformance/targets/go.js";
import { folderWith, run, Started, startPolyhost, succeed } from "../../support/commands.js";
import { describeWith } from "../../support/toolchains.js";
import { buildProgram, type Built } from "./programs.js";

const TOKEN = "a-token-that-must-stay-secret";

describeWith([GO], "the Go runtime", () => {
  let built: Built;
  beforeAll(async () => {
    built = await buildProgram("runtime-program");
  });

  async function linesOf(name: string, env?: Record<string, string | undefined>): Promise<string[]> {
    const { stdout } = await succeed(built.program, [name], { cwd: built.folder, env });
    return stdout.trimEnd().split("\n");
  }

  /** Listens on a new socket, and gives the environment that leads a program to it. */
  async function listen(server: Server): Promise<Record<string, string>> {
    const path = join(folderWith(), "s");
    await new Promise<void>((resolve) => server.listen(path, resolve));
    onTestFinished(() => void server.close());
    return { REMOTE_APP_HOST_SOCKET_PATH: path, ASPIRE_REMOTE_APPHOST_TOKEN: TOKEN };
  }

  /** Starts a case against the real server, through a relay that records both directions and may gather writes. */
  async function startWatched(name: string, gatherMilliseconds = 0) {
    const server = startPolyhost(["serve", "library.ts"], {
      cwd: built.folder,
      env: { REMOTE_APP_HOST_SOCKET_PATH: join(built.folder, `${name}.sock`), ASPIRE_REMOTE_APPHOST_TOKEN: TOKEN },
    });
    onTestFinished(() => server.stop().then(() => {}));
    await server.waitFor(/\.sock/);
    const wire: { sent: string; received: string; client?: Socket } = { sent: "", received: "" };
    const relay = createServer((client) => {
      const upstream = connect(join(built.folder, `${name}.sock`));
      wire.client = client;
      client.on("data", (data) => (wire.sent += String(data))).on("error", () => {});
      upstream.on("data", (data) => (wire.received += String(data))).on("error", () => {});
      if (gatherMilliseconds > 0) {
        client.on("data", () => {
          if (upstream.writableCorked > 0) return;
          upstream.cork();
          setTimeout(() => upstream.uncork(), gatherMilliseconds);
        });
      }
      client.pipe(upstream).pipe(client);
    });
    const program = new Started(built.program, [name], { env: await listen(relay) });
    onTestFinished(() => program.stop().then(() => {}));
    return { program, wire };
  }

  test("is clean, on Windows too", async () => {
    await go.check(built.folder);
    await succeed("go", ["vet", "."], { cwd: join(built.folder, "sdk"), env: { GOOS: "windows" } });
  });

  test("passes its codec's and framing's property tests", async () => {
    cpSync(join(import.meta.dirname, "codec_test.go"), join(built.folder, "sdk/codec_test.go"));
    const { stdout } = await succeed("go", ["test", "-v", "."], { cwd: join(built.folder, "sdk") });
    expect(stdout.match(/--- PASS/g)).toHaveLength(3);
  });

  test("lets a class stand for interfaces whose methods it has in another form", async () => {
    expect(await linesOf("subtypes")).toEqual(["2cm <nil>", "true false true false"]);
  });

  test("names the user's line in an error, and leaves the receiver of a failed chain usable", async () => {
    expect(await linesOf("failed-chain")).toEqual([
      expect.stringMatching(/^main\.go:\d+: .*A size cannot be negative\. \[INVALID_ARGUMENT\]$/),
      "1m <nil>",
    ]);
  });

  test("tells unset, null and empty apart, in both directions", async () => {
    expect((await linesOf("nulls")).map((line) => JSON.parse(line))).toEqual([
      { tags: null },
      { title: null, tags: [] },
      { title: "", tags: null, rows: [null, []] },
    ]);
  });

  test("gives each member of a union its own type", async () => {
    expect(await linesOf("unions")).toEqual([
      "string x",
      "library.Level Low",
      "time.Duration 1s",
      "time.Time 1970-01-01 00:00:00 +0000 UTC",
      "hi! <nil>",
    ]);
  });

  test("refuses a value that cannot cross, and keeps the connection", async () => {
    const refusal = (reason: string) =>
      expect.stringMatching(new RegExp(`Argument 'value' cannot be sent: .*${reason}.*INVALID_ARGUMENT`));
    expect(await linesOf("bad-values")).toEqual([
      ...["not UTF-8", "chan int", "holds itself"].map(refusal),
      '{"name":"still connected"}',
    ]);
  });

  test("answers for a callback that panics or ends its goroutine", async () => {
    expect(await linesOf("panic")).toEqual([
      expect.stringMatching(/failed: main\.go:\d+: panic: out of cheese.*CALLBACK_ERROR/),
      expect.stringMatching(/ended its goroutine.*CALLBACK_ERROR/),
      "<nil>",
    ]);
  });

  test("runs a callback while no call is open", async () => {
    expect(await linesOf("idle")).toEqual(["1m <nil>"]);
  });

  test("lets errors.Is find why a call was cancelled", async () => {
    expect(await linesOf("deadline")).toEqual(["true false"]);
  });

  test("releases each dropped handle as often as it was received, and each dropped token", async () => {
    const { program, wire } = await startWatched("drop");
    function released() {
      const batches = [...wire.sent.matchAll(/"release","params":(\{"handles":.*?\]\})/g)].map(
        (match) => JSON.parse(match[1] ?? "") as { handles: Record<string, number>; tokens: string[] },
      );
      const counts = batches.flatMap(({ handles }) => Object.values(handles));
      const handles = counts.reduce((sum, count) => sum + count, 0);
      return { handles, tokens: batches.flatMap(({ tokens }) => tokens).length, batches: batches.length };
    }
    await vi.waitFor(() => expect(released()).toMatchObject({ handles: 1000, tokens: 500 }), { timeout: 60_000 });
    expect(wire.received.match(/"\$handle"/g)).toHaveLength(1001);
    expect(released().batches).toBeLessThan(500);
    expect(wire.received).not.toContain("$error");
    expect(program.stderr).toBe("");
  });

  test("keeps a handle that arrives again while it is being collected", async () => {
    expect(await linesOf("refetch")).toEqual(["done"]);
  });

  test("does not let a release overtake the callback's answer that holds the handle", async () => {
    const { program } = await startWatched("hand-over", 300);
    expect((await program.ended).stdout).toBe("1m <nil>\n");
  });

  test("lets go of a callback that the server releases", async () => {
    const { program, wire } = await startWatched("forget");
    await program.waitFor(/passed <nil>/);
    const callbacks = wire.sent.match(/callback_\d+/g);
    const body = JSON.stringify({ jsonrpc: "2.0", method: "release", params: { callbacks, tokens: [] } });
    wire.client?.write(`Content-Length: ${body.length}\r\n\r\n${body}`);
    await program.waitFor(/collected/, 60_000);
  });

  test("says how to get polyhost when there is none", async () => {
    expect(await linesOf("connect", { POLYHOST_BIN: undefined, PATH: "" })).toEqual([
      expect.stringMatching(/Cannot run 'polyhost'\. Install polyhost, or set POLYHOST_BIN.*CONNECTION_FAILED/),
    ]);
  });

  test("reports a refused token without showing it", async () => {
    const body = '{"id":1,"result":false}';
    const server = createServer((client) =>
      client.once("data", () => client.end(`Content-Length: ${body.length}\r\n\r\n${body}`)),
    );
    const { output } = await run(built.program, ["connect"], { env: await listen(server) });
    expect(output).toMatch(/refused the token.*CONNECTION_FAILED/);
    expect(output).not.toContain(TOKEN);
  });

  test("gives up on a server that never answers", async () => {
    const env = await listen(createServer((client) => client.resume()));
    expect(await linesOf("connect", env)).toEqual([
      expect.stringMatching(/did not answer within 10s.*CONNECTION_FAILED/),
    ]);
  });
});
