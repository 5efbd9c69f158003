import { readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { PYTHON, python } from "../../conformance/targets/python.js";
import { describeWith } from "../../support/toolchains.js";
import { printedBy, projectWith } from "./programs.js";

describeWith([PYTHON], "the Python SDK of a library with no tags", () => {
  let project: string;
  const printed = (source: string) => printedBy(project, source);

  beforeAll(async () => {
    const library = readFileSync(join(import.meta.dirname, "libraries/workshop.ts"), "utf8");
    project = await projectWith(["workshop.ts", "--all"], { "workshop.ts": library });
  });

  describeWith(python.checkers, "under mypy and ruff", () => {
    test("is clean", () => python.check(project));
  });

  test("names that clash are all kept", async () => {
    expect(
      await printed(`
      import workshop
      from workshop import Saw, Tool
      tool = Tool(2)
      print(tool.double().weight, Tool.double_static(4), Saw.make().double(times=3).weight)
      print(tool.to_text(), tool.to_text_(), workshop.visit(), workshop.visit_ns.SKIP)
      with tool:
          print(tool.close(), workshop.level)
      print(workshop.level)`),
    ).toEqual(["4 8 1", "snake camel visited skip", "the library's 1", "0"]);
  });

  test("an object passes for data whose fields it has", async () => {
    expect(await printed("from workshop import Tool, weigh\nprint(weigh(Tool(2).polish().double(), Tool(3)))")).toEqual(
      ["7"],
    );
  });

  test("a variable is read each time, and what cannot be made or set is refused", async () => {
    expect(
      await printed(`
      import workshop
      from workshop import Saw, Tool
      from expectations import raises
      before = workshop.level
      workshop.raise_()
      print(before, workshop.level, Saw.KINDS)
      print(raises(AttributeError, lambda: setattr(Tool, "KINDS", [])))
      print(raises(TypeError, Saw))`),
    ).toEqual([
      "1 2 ['SAW']",
      "'KINDS' is read-only.",
      "Only the library can make a Saw: call a function that returns one.",
    ]);
  });

  test("overloads take the keywords of any one of them, and optional arguments come before a rest", async () => {
    expect(
      await printed(`
      from workshop import cut, label, stack
      from expectations import raises
      print(cut(length=1), cut("oak", depth=3), cut(width=2, material="ash"))
      print(raises(TypeError, lambda: cut(length=1, width=2)))
      print(raises(TypeError, lambda: cut("oak", 1, 2, 3)))
      print(stack("a"), stack("a", None, 1, 2), label(None, 1))`),
    ).toEqual([
      '[1] ["oak",null,3] ["ash",2]',
      "No overload of cut() takes these arguments with length, width. It takes (length) or (material, width, depth).",
      "cut() takes at most 3 arguments, but 4 were given.",
      '["a",null,[]] ["a",null,[1,2]] undefined 1',
    ]);
  });

  test("any value comes back as it was sent", async () => {
    expect(
      await printed(`
      import math, random, re
      from workshop import echo
      dice = random.Random(1)
      def leaf():
          long = dice.choice([1, -1]) * dice.getrandbits(dice.choice([54, 200, 13_000]))
          data = dice.randbytes(dice.choice([0, 5, 1024, 70_000]))
          pattern = re.compile(dice.choice(["a+", r"(?P<x>\\d)(?P=x)", "[(?P<]b(?#gy)"]), dice.choice([0, re.I | re.S]))
          return dice.choice([long, data, pattern, math.inf, -math.inf, -0.0, math.nan, "$as"])
      def value(depth):
          items = [value(depth - 1) for _ in range(dice.randint(0, 3) if depth else 0)]
          lookalike = {"$as": "bytes", "value": [0, 1], "more": items}
          return dice.choice([leaf(), items, {dice.randbytes(2)}, {0.5: items}, lookalike])
      print(sum(repr(echo(one)) != repr(one) for one in (value(3) for _ in range(300))))
      print(echo(10**9000) == 10**9000)`),
    ).toEqual(["0", "True"]);
  });

  test("a long int is a bigint only where one will do, and a long number stays a number", async () => {
    expect(
      await printed(`
      from workshop import TypeMismatchError, half, kind_of, vast
      from expectations import raises
      print(kind_of(2**60), kind_of(2**50), kind_of(vast()), half(2**60) == 2**59)
      print(raises(TypeMismatchError, lambda: half(2**60 + 1)))`),
    ).toEqual([
      "bigint number number True",
      "'number' holds a whole number that the library would round. float() accepts that.",
    ]);
  });

  test("a set that Python cannot hold is a list, and a set is told from a list", async () => {
    expect(
      await printed(`
      from workshop import corners, either, mixed
      print(corners(), mixed(), either(["a"]), either({"a"}))`),
    ).toEqual(["[{'x': 1}, {'x': 1}] [1, True] Array Set"]);
  });

  test("a regular expression is respelt for each side, or refused", async () => {
    expect(
      await printed(`
      import re
      from workshop import TypeMismatchError, pattern, show
      from expectations import raises
      word = pattern(r"(?<w>a+)-\\k<w>(?<!b)", "gi")
      print(word.match("AA-aa")["w"], show(word), show(re.compile(r"(?i)[]a]\\Z")))
      print(raises(TypeMismatchError, lambda: pattern(r"\\p{L}", "u")).message.split(":")[0])
      print(raises(TypeMismatchError, lambda: show(re.compile("a b", re.VERBOSE))))`),
    ).toEqual([
      String.raw`AA /(?<w>a+)-\k<w>(?<!b)/gi /[\]a](?![\s\S])/i`,
      String.raw`Python cannot compile the library's regular expression /\p{L}/`,
      "'expression' holds a verbose pattern or one of bytes, which JavaScript does not have.",
    ]);
  });

  test("errors keep their fields in both directions", async () => {
    expect(
      await printed(`
      import pickle
      from workshop import CapabilityError, Jam, break_down, inspect, jam
      from expectations import raises
      stuck = pickle.loads(pickle.dumps(raises(Jam, jam)))
      print(type(stuck).__name__, stuck, stuck.code, stuck.part_name)
      hot = raises(CapabilityError, break_down)
      print(hot.name, hot.fields, hot.cause)
      def fail():
          raise Jam("Stuck again.", code=2, part_name="belt") from ValueError("dust")
      print(inspect(fail))`),
    ).toEqual(["Jam It is stuck. 7 blade", "RangeError {'code': 'E_HOT'} {'degrees': 90}", "belt 2 dust"]);
  });

  test("an endless iterator is read lazily and closed, and a started stream goes back with the rest", async () => {
    expect(
      await printed(`
      import itertools
      from workshop import take, up_to
      closed = []
      def plain():
          try:
              yield from itertools.count()
          finally:
              closed.append("plain")
      async def waiting():
          try:
              for number in itertools.count():
                  yield number
          finally:
              closed.append("waiting")
      started = up_to(5)
      next(started), next(started)
      print(take(2, plain()), take(2, waiting()), closed, take(9, started))`),
    ).toEqual(["[0, 1] [0, 1] ['plain', 'waiting'] [2, 3, 4]"]);
  });
});
