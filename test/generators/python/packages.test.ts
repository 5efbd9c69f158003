// Packages from npm, as they are, with the first example of each one's README.

import { beforeAll, describe, expect, test } from "vitest";
import { PYTHON, python } from "../../conformance/targets/python.js";
import { peerPackage } from "../../support/peers.js";
import { describeWith } from "../../support/toolchains.js";
import { printedBy, projectWith } from "./programs.js";

const EXAMPLES = [
  {
    name: "semver",
    program: `
      import semver
      print(semver.SemVer("1.2.3").inc("minor"))
      print(semver.valid("a.b.c"), semver.clean("  =v1.2.3   "), semver.satisfies("1.2.3", "1.x || >=2.5.0"))
      print(semver.min_version(">=1.0.0"), semver.valid(semver.coerce("42.6.7.9.3-alpha")))`,
    printed: ["1.3.0", "None 1.2.3 True", "1.0.0 42.6.7"],
  },
  {
    name: "yaml",
    program: `
      import yaml
      from expectations import raises
      print(yaml.parse("[ true, maybe, null, .inf ]"), yaml.stringify({"number": 3}), end="")
      document = yaml.parse_document("a: 1 # one")
      document.set("b", 2)
      print(document, end="")
      error = raises(yaml.YAMLParseError, lambda: yaml.parse("{a: 1, a: 2}"))
      print(error.code, error.pos)`,
    printed: ["[True, 'maybe', None, inf] number: 3", "a: 1 # one", "b: 2", "DUPLICATE_KEY (7, 8)"],
  },
  {
    name: "decimal.js",
    program: `
      from decimal_js import Decimal
      x, y = Decimal(123.4567), Decimal("123456.7e-3")
      print(x.equals(y), y.equals(Decimal(x)), Decimal("0.1").plus(0.2), Decimal.sqrt_static(2**64))`,
    printed: ["True True 0.3 4294967296"],
  },
];

describeWith([PYTHON], "the Python SDK of", () => {
  describe.each(EXAMPLES)("$name", ({ name, program, printed }) => {
    let project: string;

    beforeAll(async () => {
      project = await projectWith([peerPackage(name), "--all"]);
    });

    test("runs the package's example", async () => {
      expect(await printedBy(project, program)).toEqual(printed);
    });

    describeWith(python.checkers, "under mypy and ruff", () => {
      test("is clean", () => python.check(project));
    });
  });
});
