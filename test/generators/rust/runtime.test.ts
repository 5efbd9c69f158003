import { once } from "node:events";
import { copyFileSync, cpSync, readFileSync } from "node:fs";
import { connect, createServer, type Socket } from "node:net";
import { join } from "node:path";
import { setImmediate as nextTurn } from "node:timers/promises";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { CARGO, inProject, RUST_CHECKERS } from "../../conformance/targets/rust.js";
import { folderWith, generateSdk, run, startPolyhost, succeed } from "../../support/commands.js";
import { describeWith } from "../../support/toolchains.js";

const TOKEN = "a-token-to-keep-quiet";

const at = (socket: string, token = TOKEN) => ({
  REMOTE_APP_HOST_SOCKET_PATH: socket,
  ASPIRE_REMOTE_APPHOST_TOKEN: token,
});

async function listen(onConnection: (socket: Socket) => void) {
  const path = join(folderWith(), "s");
  const server = createServer((socket) => onConnection(socket.on("error", () => {}))).listen(path);
  await once(server, "listening");
  return { path, close: () => void server.close() };
}

describeWith([CARGO], "the Rust runtime", () => {
  let project: string;
  let socket: string;
  let server: ReturnType<typeof startPolyhost>;
  let unanswered: ReturnType<typeof run>;

  const runCase = (name: string, env: Record<string, string> = at(socket), ...args: string[]) =>
    run(join(project, "program"), [name, ...args], { cwd: project, env });

  /** Stands between the program and the server, and records what the program sends. */
  async function runRelayed(name: string, forward: (bytes: Buffer, program: Socket) => Promise<void> | void) {
    let sent = "";
    const relay = await listen((program) => {
      const upstream = connect(socket).on("error", () => {});
      program.on("data", (bytes) => (sent += bytes.toString())).pipe(upstream);
      upstream.on("data", (bytes: Buffer) => {
        upstream.pause();
        void Promise.resolve(forward(bytes, program)).then(() => upstream.resume());
      });
    });
    onTestFinished(relay.close);
    const result = await runCase(name, at(relay.path));
    expect(result.code, result.output).toBe(0);
    const [, ...frames] = sent.split(/Content-Length: \d+\r\n\r\n/);
    return frames.map((frame) => JSON.parse(frame) as { method: string; params: unknown });
  }

  beforeAll(async () => {
    project = folderWith({ "package.json": '{ "type": "module" }' });
    socket = join(project, "s");
    cpSync(join(import.meta.dirname, "program"), project, { recursive: true });
    await generateSdk("rust", ["edges.ts"], "sdk", project);
    const options = inProject(project);
    await succeed("cargo", ["build", "--quiet"], options);
    copyFileSync(join(options.env?.CARGO_TARGET_DIR ?? "", "debug/program"), join(project, "program"));

    server = startPolyhost(["serve", "edges.ts", "plugin.ts"], {
      cwd: project,
      env: { ...at(socket), NODE_OPTIONS: "--expose-gc" },
    });
    await server.waitFor(/^Serving/m);
    // It takes ten seconds, so it runs beside the other tests.
    const silent = await listen((program) => program.resume());
    unanswered = runCase("connect", at(silent.path)).finally(silent.close);
  });
  afterAll(() => server?.stop());

  test.each([
    ["dates and durations agree with JavaScript's", "dates"],
    ["AnyValue has only its first variants unless the library needs more", "exhaustive"],
    ["half a character becomes U+FFFD", "surrogates"],
    ["a number that cannot cross is refused by name, and the connection lives", "refusals"],
    ["the program's own lists and dictionaries behave as the library's", "collections"],
    ["an unset field differs from a null one", "nulls"],
    ["a downcast is checked, and a made-up name gives way to the library's", "types"],
    ["an object of a class that the SDK lacks has its declared type", "plugin"],
    ["a callback's panic fails its call only", "panic"],
    ["callbacks and cancellations arrive while no call is open", "idle"],
    ["a closure is dropped once the server releases it", "closures"],
    ["calls fail after disconnect", "disconnect"],
  ])("%s", async (_title, name) => {
    const result = await runCase(name);
    expect(result.code, result.output).toBe(0);
  });

  test("random values come back unchanged, however the frames are cut", async () => {
    let cuts = 0;
    await runRelayed("values", async (bytes, program) => {
      for (let start = 0; start < bytes.length; await nextTurn()) {
        const end = start + 1 + ((++cuts * 7919) % 41);
        program.write(bytes.subarray(start, end));
        start = end;
      }
    });
    expect(cuts).toBeGreaterThan(1000);
  });

  test("dropped handles and tokens are released in batches, with counts", async () => {
    const frames = await runRelayed("releases", (bytes, program) => void program.write(bytes));
    const releases = frames
      .filter(({ method }) => method === "release")
      .map(({ params }) => params as { handles: Record<string, number>; tokens: string[] });
    const counts = new Map<string, number>();
    for (const [id, count] of releases.flatMap(({ handles }) => Object.entries(handles))) {
      counts.set(id, (counts.get(id) ?? 0) + count);
    }

    expect([...counts.values()]).toEqual([1000, ...Array.from({ length: 1000 }, () => 1)]);
    expect(new Set(releases.flatMap(({ tokens }) => tokens)).size).toBe(1000);
    expect(releases.length).toBeLessThan(2000);
  });

  test("an error that leaves main is one line, with the caller's place", async () => {
    const line = readFileSync(join(project, "program.rs"), "utf8").split('"uncaught"')[0]?.split("\n").length;
    expect(await runCase("uncaught")).toMatchObject({
      code: 1,
      output: `Error: program.rs:${line}: The library gave -1000 ms, and a Duration cannot be negative. [TYPE_MISMATCH]\n`,
    });
  });

  test("a server of its own is given the SDK's folder, its libraries and the program's arguments", async () => {
    const fake = folderWith({ "fake.js": "console.error(JSON.stringify(process.argv.slice(2))); process.exit(4)" });
    const { stderr } = await runCase("connect", { POLYHOST_BIN: join(fake, "fake.js") }, "two words");
    const args = ["serve", "--for-sdk", join(project, "sdk"), "./edges.ts", "--", "connect", "two words"];
    expect(stderr).toContain(JSON.stringify(args));
    expect(stderr).toMatch(/'polyhost serve' ended before it was ready \(.*4\)\. \[CONNECTION_FAILED\]/);
  });

  test("a missing polyhost is named, with the remedy", async () => {
    const { stderr } = await runCase("connect", { POLYHOST_BIN: "", PATH: folderWith() });
    expect(stderr).toMatch(/Cannot run 'polyhost'.*Install polyhost, or set POLYHOST_BIN.*\[CONNECTION_FAILED\]/);
  });

  test("a wrong token is reported, and not shown", async () => {
    const { stderr } = await runCase("connect", at(socket, "the-wrong-one"));
    expect(stderr).toContain("it refused the token. [CONNECTION_FAILED]");
    expect(stderr).not.toContain("the-wrong-one");
  });

  describeWith(RUST_CHECKERS, "its test program", () => {
    test("is formatted and clean", async () => {
      await succeed("rustfmt", ["--check", "program.rs"], { cwd: project });
      await succeed("cargo", ["clippy", "--quiet", "--", "-D", "warnings"], inProject(project));
    });
  });

  test("a handshake that gets no answer times out", async () => {
    expect((await unanswered).stderr).toContain("it gave no answer in 10 s. [CONNECTION_FAILED]");
  });
});
