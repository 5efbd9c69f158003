import { once } from "node:events";
import { cpSync } from "node:fs";
import { connect, createServer, type Socket } from "node:net";
import { join } from "node:path";
import { beforeAll, expect, onTestFinished, test } from "vitest";
import { compilePrograms, compileSdk, JDK } from "../../conformance/targets/java.js";
import { folderWith, generateSdk, startPolyhost, succeed, writeFiles } from "../../support/commands.js";
import { describeWith } from "../../support/toolchains.js";

const TOKEN = "a-secret-token";
const at = (socket: string, token = TOKEN) => ({
  REMOTE_APP_HOST_SOCKET_PATH: socket,
  ASPIRE_REMOTE_APPHOST_TOKEN: token,
});

async function listen(onConnection: (socket: Socket) => void): Promise<string> {
  const path = join(folderWith(), "s");
  const server = createServer(onConnection).listen(path);
  onTestFinished(() => void server.close());
  await once(server, "listening");
  return path;
}

describeWith([JDK], "the Java runtime", () => {
  let project: string;

  beforeAll(async () => {
    project = folderWith();
    for (const name of ["lab.ts", "Trials.java"])
      cpSync(join(import.meta.dirname, "programs", name), join(project, name));
    await generateSdk("java", ["lab.ts"], "sdk", project);
    await compileSdk(project);
    await compilePrograms(project);
  });

  async function trial(name: string, env: Record<string, string> = {}, args: string[] = []): Promise<string[]> {
    const { output } = await succeed("java", ["-Dx=y", "-cp", "classes", "Trials", name, ...args], {
      cwd: project,
      env,
    });
    return output.trimEnd().split("\n");
  }

  async function serve(): Promise<string> {
    const socket = join(folderWith(), "s");
    const server = startPolyhost(["serve", "lab.ts"], { cwd: project, env: at(socket) });
    onTestFinished(() => server.stop().then(() => {}));
    await server.waitFor(new RegExp(socket));
    return socket;
  }

  test("java.util views of live collections write through", async () => {
    expect(await trial("views")).toEqual(["[ac 2,m2, true, {2=m2}, ac]", "[null, false, false, true]"]);
  });

  test("a DTO converts to and from a map, and a callback can unset a field or set it to null", async () => {
    expect(await trial("data")).toEqual(["[3, DARK_RED, true]", '[{"text":"a","note":null,"colour":"r"}]']);
  });

  test("a type's alias, an object that fits two members of a union, and a lax URL all work", async () => {
    expect(await trial("types")).toEqual(["[read, readread, true, http://[::1]/a%7Cb?c=%7Bd%7D&e=%25#f%23g]"]);
  });

  test("a value that cannot be sent fails only its own call", async () => {
    expect(await trial("badValues")).toEqual([
      expect.stringMatching(/INVALID_ARGUMENT: Argument 'value' .* would round/),
      expect.stringMatching(/INVALID_ARGUMENT: Argument 'value' .* java.lang.Object cannot be sent/),
      expect.stringMatching(/INVALID_ARGUMENT: Argument 'value' .* holds itself/),
      "[[1,2]]",
      "[[3,4]]",
    ]);
  });

  test("a callback is not kept if a later argument cannot be sent", async () => {
    expect(await trial("unsentCallback")).toEqual([
      expect.stringMatching(/INVALID_ARGUMENT: .* cannot be sent/),
      "[true]",
    ]);
  });

  test("an interrupt cancels the library's work, stays set, and spares the connection", async () => {
    expect(await trial("interrupt")).toEqual(["[CANCELLED: The thread was interrupted., true, 1]"]);
  });

  test("callbacks run between calls and side by side, and an Error in one is answered with its line", async () => {
    expect(await trial("callbacks")).toEqual([
      "[1twotrue, true]",
      expect.stringMatching(/CALLBACK_ERROR: .*Trials.java:\d+: java.lang.AssertionError: broken/),
    ]);
  });

  test("the server that it starts gets the program's arguments", async () => {
    const args = ["two words", "", "--flag"];
    expect(await trial("arguments", {}, args)).toEqual([`[${JSON.stringify(["arguments", ...args])}]`]);
  });

  test("collected handles are released with their counts, and so are tokens", async () => {
    const server = await serve();
    const handles = new Map<string, number>();
    const tokens = new Set<string>();
    let sent = "";
    const watched = await listen((client) => {
      client.pipe(connect(server)).pipe(client);
      client.on("data", (bytes) => {
        sent += bytes.toString();
        handles.clear();
        for (const [, body = ""] of sent.matchAll(/\r\n\r\n([^\r]*"release"[^\r]*)Content-Length/g)) {
          const { params } = JSON.parse(body) as { params: { handles: Record<string, number>; tokens: string[] } };
          for (const [id, count] of Object.entries(params.handles)) handles.set(id, (handles.get(id) ?? 0) + count);
          for (const id of params.tokens) tokens.add(id);
        }
        if (handles.size > 1000 && tokens.has("t1")) writeFiles(project, { released: "" });
      });
    });

    expect(await trial("release", at(watched))).toEqual(["[read, read]"]);
    expect([handles.size, handles.get("1"), handles.get("2"), handles.get("3")]).toEqual([1001, undefined, 3, 1]);
  });

  test("a missing polyhost is named, with the remedy", async () => {
    expect(await trial("connect", { POLYHOST_BIN: "no-such-polyhost" })).toEqual([
      expect.stringMatching(/^\[CONNECTION_FAILED: Cannot run 'no-such-polyhost'.*POLYHOST_BIN/),
    ]);
  });

  test("a wrong token is refused and not shown", async () => {
    expect(await trial("connect", at(await serve(), "wrong-secret"))).toEqual([
      "[CONNECTION_FAILED: The server refused the token in ASPIRE_REMOTE_APPHOST_TOKEN.]",
    ]);
  });

  test("a handshake that gets no answer is given up", async () => {
    const silent = await listen((socket) => socket.resume());
    expect(await trial("connect", at(silent))).toEqual([
      `[CONNECTION_FAILED: ${silent} did not answer in 10 seconds.]`,
    ]);
  });
});
