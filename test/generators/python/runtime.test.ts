import { readFileSync } from "node:fs";
import { createServer } from "node:net";
import { join } from "node:path";
import { beforeAll, expect, onTestFinished, test } from "vitest";
import { MYPY, mypyArguments, PYTHON } from "../../conformance/targets/python.js";
import { folderWith, startPolyhost, succeed } from "../../support/commands.js";
import { describeWith } from "../../support/toolchains.js";
import { printedBy, projectWith } from "./programs.js";

const FIRST_FAILURE = `
  from depot import CapabilityError, echo
  from expectations import raises
  error = raises(CapabilityError, lambda: echo(1))
  print(error.code, error)`;

describeWith([PYTHON], "the Python runtime", () => {
  let project: string;
  const printed = (source: string, env?: Record<string, string | undefined>) => printedBy(project, source, { ...env });

  beforeAll(async () => {
    const library = readFileSync(join(import.meta.dirname, "libraries/depot.ts"), "utf8");
    project = await projectWith(["depot.ts"], { "depot.ts": library });
  });

  test("only the types in use are imported, and no signal handler is installed", async () => {
    expect(
      await printed(`
      import signal, sys, threading
      import depot
      loaded = lambda: sorted(name for name in sys.modules if name.startswith(("depot._handles.", "depot._dtos")))
      print(loaded())
      thread = threading.Thread(target=depot.create_crate)
      thread.start()
      thread.join()
      print(loaded(), signal.getsignal(signal.SIGINT) is signal.default_int_handler)`),
    ).toEqual(["[]", "['depot._handles.crate'] True"]);
  });

  test("dropped handles and tokens are released, each as often as it was received", async () => {
    expect(
      await printed(`
      import collections, depot
      from depot._runtime import transport
      released, tokens = collections.Counter(), []
      def spy(message, attachment, frame=transport.frame):
          if message.get("method") == "release":
              released.update(message["params"]["handles"])
              tokens.extend(message["params"]["tokens"])
          return frame(message, attachment)
      transport.frame = spy

      kept = depot.create_crate()
      copies = [depot.echo(kept) for _ in range(500)]
      made = [depot.create_crate() for _ in range(500)]
      for _ in range(300):
          depot.ignore(signal=depot.CancellationToken())
      print(len(released))
      del copies, made
      kept.items.append(1)
      print(released.most_common(1)[0][1], len(released), len(set(tokens)))`),
    ).toEqual(["0", "500 501 300"]);
  });

  test("a handle that only a message holds is not released before the server has read the message", async () => {
    expect(
      await printed(`
      import depot
      print(len(set(depot.echo(depot.create_crate() for _ in range(1000)))))`),
    ).toEqual(["1000"]);
  });

  test("a callback's result is not released before the server has read it", async () => {
    expect(
      await printed(`
      import depot
      print([depot.gather(600, depot.create_crate) for _ in range(15)] == [600] * 15)`),
    ).toEqual(["True"]);
  });

  test("a callback is let go when its call is refused, by the SDK or by the server", async () => {
    expect(
      await printed(`
      import gc, weakref, depot
      from expectations import raises
      for call in (lambda make: depot.echo([make, object()]), lambda make: depot.gather(1.5, make)):
          make = lambda: depot.create_crate()
          held = weakref.ref(make)
          raises(depot.CapabilityError, lambda: call(make))
          del make
          depot.echo(1)
          gc.collect()
          print(held() is None)`),
    ).toEqual(["True", "True"]);
  });

  test("a callback is run while no call is open", async () => {
    expect(
      await printed(`
      import threading, depot
      called = threading.Event()
      depot.call_later(called.set)
      print(called.wait(60), depot.echo(1))`),
    ).toEqual(["True 1"]);
  });

  test("a call is cancelled by its timeout, by its token beside a timeout, or from a signal handler", async () => {
    expect(
      await printed(`
      import signal, threading
      from depot import CancellationToken, OperationCancelled, wait_forever
      from expectations import raises
      print(raises(OperationCancelled, lambda: wait_forever(timeout=0.05)).code)
      token = CancellationToken()
      print(raises(OperationCancelled, lambda: wait_forever(signal=token, timeout=0)).code, token.is_cancelled)
      signal.signal(signal.SIGALRM, lambda *_: token.cancel())
      signal.setitimer(signal.ITIMER_REAL, 0.05)
      print(raises(OperationCancelled, lambda: wait_forever(signal=token, timeout=3600)).code)`),
    ).toEqual(["CANCELLED", "CANCELLED False", "CANCELLED"]);
  });

  test("the connection survives Ctrl-C in a call, and another thread's call goes on", async () => {
    expect(
      await printed(`
      import signal, time
      from concurrent.futures import ThreadPoolExecutor
      from depot import connect, echo, wait_forever
      from expectations import raises
      connect()
      other = ThreadPoolExecutor().submit(lambda: time.sleep(0.05) or wait_forever(timeout=0.5))
      signal.signal(signal.SIGALRM, signal.default_int_handler)
      signal.setitimer(signal.ITIMER_REAL, 0.2)
      raises(KeyboardInterrupt, wait_forever)
      print(other.exception().code, echo(1))`),
    ).toEqual(["CANCELLED 1"]);
  });

  test("any JSON comes back as it was sent, and frames are read under any chunking", async () => {
    expect(
      await printed(`
      import random
      from depot import echo
      from depot._runtime.framing import frame, take_message
      dice = random.Random(1)
      texts = ["", "$handle", "$data", "$as", "$error", "$expr", "value", "__proto__", "\\r\\n\\r\\n", "é𝄞\\ud800"]
      def value(depth):
          leaves = [None, dice.random() < 0.5, dice.randint(-2**53, 2**53), dice.random(), dice.choice(texts)]
          items = [value(depth - 1) for _ in range(dice.randint(0, 3) if depth else 0)]
          return dice.choice([dice.choice(leaves), items, {dice.choice(texts): item for item in items}])
      values = [value(4) for _ in range(300)]
      print([one for one in values if echo(one) != one])

      data, buffer, read = b"".join(frame({"result": one}) for one in values), bytearray(), []
      while data:
          size = dice.randint(1, 90)
          buffer += data[:size]
          data = data[size:]
          read += [message["result"] for message in iter(lambda: take_message(buffer), None)]
      print(read == values)`),
    ).toEqual(["[]", "True"]);
  });

  test("a value that cannot be sent is refused by name, and a mismatch is a TypeError too", async () => {
    expect(
      await printed(`
      from depot import CapabilityError, create_crate, echo, find, sum
      from expectations import raises
      loop = []
      loop.append(loop)
      for call in [lambda: echo([object()]), lambda: echo(1j), lambda: echo(loop), lambda: sum("12")]:
          error = raises(CapabilityError, call)
          print(isinstance(error, TypeError), error.capability, error)
      places = create_crate().places
      print(raises(CapabilityError, lambda: places.update({1: {"shelf": 1}})))`),
    ).toEqual([
      "True depot/echo 'value' holds a value of type object, which cannot be sent.",
      "True depot/echo 'value' holds a value of type complex, which cannot be sent.",
      "False depot/echo 'value' is nested too deeply, or holds itself.",
      expect.stringMatching(/^True depot\/sum .*'values'/),
      "'value' has no field 'shelf' (Place has shelf_number).",
    ]);
  });

  test("text stays text beside an enum, and a member goes back as it came", async () => {
    expect(
      await printed(`
      import depot
      print(depot.show_paint("Red"), depot.show_paint("red"), depot.show_paint(depot.red_paint()), depot.red_paint())
      print(depot.repaint(lambda can: None), depot.repaint(lambda can: can.update({"paint": "Red"})))
      print(depot.show_level("High"), depot.show_level("other"))`),
    ).toEqual(["Red red red Red", "red Red", "2 other"]);
  });

  test("a derived DTO stands for its base, and a long constant keeps its digits", async () => {
    expect(
      await printed(`
      import depot
      from expectations import raises
      print(depot.show_tin(depot.labelled_tin()))
      print(raises(depot.CapabilityError, lambda: depot.show_tin({"tin_size": 1, "label_txet": "x"})))
      print(depot.VAST == 2**63)`),
    ).toEqual(['{"labelText":"x","tinSize":1}', "'tin' has no field 'label_txet' (Tin has tin_size).", "True"]);
  });

  test("keys are respelt by the member of a union that fits, and None is a value where it can be", async () => {
    expect(
      await printed(`
      from depot import find, label
      print(find({"where": {"shelf_number": 1}}), find({"shelf_number": 1}), label(), label(text=None))`),
    ).toEqual(['{"where":{"shelfNumber":1}} {"shelf_number":1} default None']);
  });

  test("live collections behave as Python's own", async () => {
    expect(
      await printed(`
      import depot
      from expectations import raises
      crate = depot.create_crate()
      live, plain = crate.items, []
      for step in ["x += range(8)", "x.insert(-2, 9)", "x.insert(99, 7)", "del x[::3]", "x[1:3] = [0]", "x[-1] = 5",
                   "x.pop()", "x.remove(0)", "x.reverse()", "x.extend(x)"]:
          exec(step, {"x": live}), exec(step, {"x": plain})
          assert live == plain and live[1:] == plain[1:], step
      raises(IndexError, lambda: live[99])
      places = crate.places
      places.update({1: {"shelf_number": 4}, 2: None})
      raises(KeyError, lambda: places[3])
      print(depot.sum(live) == sum(plain), places)`),
    ).toEqual(["True LiveDict({1: {'shelf_number': 4}, 2: None})"]);
  });

  test("a class inherits from parents that list theirs in opposite orders", async () => {
    expect(
      await printed(`
      from depot import Left, Right, create_both
      both = create_both()
      print(both.side(), isinstance(both, Left) and isinstance(both, Right))`),
    ).toEqual(["both True"]);
  });

  test("a deprecated member warns at the caller's line", async () => {
    expect(
      await printed(`
      import depot, warnings
      with warnings.catch_warnings(record=True) as caught:
          depot.create_crate().size()
      print(caught[0].lineno, caught[0].message)`),
    ).toEqual(["3 size is deprecated. Count the items."]);
  });

  test("its own server gets the program's arguments and ends on disconnect, and old handles stay refused", async () => {
    expect(
      await printed(`
      import os, sys, depot
      from expectations import raises
      sys.argv += ["--flag", "a b"]
      print(depot.server_arguments()[-3:])
      server, old = depot.server_process(), depot.create_crate()
      depot.disconnect()
      raises(ProcessLookupError, lambda: os.kill(server, 0))
      print(raises(depot.CapabilityError, depot.create_crate).code)
      depot.connect()
      print(depot.create_crate() == old, raises(depot.CapabilityError, lambda: old.items))`),
    ).toEqual([
      "['--', '--flag', 'a b']",
      "CONNECTION_FAILED",
      "False Crate is from a connection that has been closed.",
    ]);
  });

  test("a missing polyhost is named, with the remedy", async () => {
    expect(await printed(FIRST_FAILURE, { POLYHOST_BIN: "no-polyhost" })).toEqual([
      "CONNECTION_FAILED Cannot run 'no-polyhost'. Install polyhost, or set POLYHOST_BIN to its path.",
    ]);
  });

  test("a wrong token is refused without being shown", async () => {
    const env = {
      REMOTE_APP_HOST_SOCKET_PATH: join(folderWith(), "s"),
      ASPIRE_REMOTE_APPHOST_TOKEN: "right".repeat(8),
    };
    const server = startPolyhost(["serve", "depot.ts"], { cwd: project, env });
    onTestFinished(async () => {
      await server.stop();
    });
    await server.waitFor(/Serving/);
    expect(await printed(FIRST_FAILURE, { ...env, ASPIRE_REMOTE_APPHOST_TOKEN: "wrong" })).toEqual([
      "CONNECTION_FAILED The server refused the token in ASPIRE_REMOTE_APPHOST_TOKEN.",
    ]);
  });

  test("a handshake that gets no answer times out", async () => {
    const socket = join(folderWith(), "s");
    const silent = createServer((connection) => connection.resume()).listen(socket);
    onTestFinished(() => void silent.close());
    const impatient = `\n  from depot._runtime import session\n  session._ANSWER_SECONDS = 0.1${FIRST_FAILURE}`;
    expect(await printed(impatient, { REMOTE_APP_HOST_SOCKET_PATH: socket, ASPIRE_REMOTE_APPHOST_TOKEN: "t" })).toEqual(
      [`CONNECTION_FAILED The server at ${socket} does not answer.`],
    );
  });

  describeWith([MYPY], "for Windows", () => {
    test("passes the type checker", async () => {
      const cache = ["--cache-dir", join(project, "windows-cache")];
      await succeed("mypy", mypyArguments([...cache, "--platform", "win32", "sdk"]), { cwd: project });
    });
  });
});
