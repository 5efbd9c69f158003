// What every SDK must be able to do, and what must come of it.
//
// Each language has a driver: an ordinary program, written against the SDK for `library/`, that runs the scenarios in
// this order and prints `<name>=<result as JSON>` for each. The TypeScript driver is the one to read first.

import { expect } from "vitest";

const EXACT_OR_REFUSED: unknown = expect.stringMatching(/^(1234567890123456789|refused)$/);

export const TRICKY_TEXT = 'quote" back\\slash \n\t\u0000 é 中 𝄞 $x {y} %s';

export const scenarios: Record<string, unknown> = {
  // Handles
  "properties are read and written": ["Rex", 1.5, 4.25],
  "a nullable property takes a value and null": [null, "good", null],
  "inherited and interface methods work on a subclass": ["woof", "Hello, Rex", "Hi, Rex"],
  "a fluent chain keeps the concrete type, across libraries": ["Rex fetched ball", 4.5, "groomed neat;", "R"],
  "a fluent result may be another object": ["Rex", "Rex II"],
  "a result declared as the base class can be used as its own class": "Ace fetched stick",
  "a class is accepted for its interface": ["Yo, Rex", "Yo, Ace"],
  "an interface that no class implements has its methods": 3,
  "a missing handle is null": [null, "Rex"],
  "the same object compares equal": [true, false],
  "a deprecated method and its older name still work": ["woof", "woof"],

  // Plain values
  "text arrives unchanged": TRICKY_TEXT,
  "a megabyte of text arrives whole": 1_000_000,
  "whole numbers are exact up to 2^53": 9_007_199_254_740_991,
  "a number crosses exactly or is refused": [EXACT_OR_REFUSED, EXACT_OR_REFUSED, true, "1234567890123456789"],
  "dates and URLs are the language's own": [1_700_000_003_000, "https://example.test/a/c?d=1"],
  "a duration is in milliseconds, as an argument and as a field": "3000|2|3000",
  "null is a value where the type allows it": ["was null", null],
  "optional parameters take their defaults, and false and zero are values": [
    "h|80|true|-",
    "h|0|false|",
    "h|80|true|/p",
  ],
  "any JSON passes as unknown": { a: [1, 2.5, "x", true, null], $handle: "1", nested: { $error: {} } },
  "a record's keys are data": [
    ["$error", "e"],
    ["__proto__", "p"],
    ["constructor", "c"],
  ],
  "arrays nest": [
    [1, 3],
    [2, 4],
  ],
  "enums travel by name and reach the library as values": ["s|read-only|only", true, true],
  "constants need no call": [42, 'say "hi"\n\\ $x {y} 𝄞', 0.5, true, true, ["a", "b"], "Main", 7],

  // DTOs
  "a DTO comes back whole": ["Dr", true, "Main", 7, ["a"], 4.5, null, false, 3000, "Rex"],
  "unset fields stay unset": "Dr|f|-|-|-",
  "a DTO holds handles and callbacks": ["<Dr>|f|3000|woof|false", "<echoed>"],
  "a method of a DTO keeps its object": [1, 2],
  "a DTO may be recursive": [2, 4, 6],

  // Unions
  "each member of a union is accepted": ["string x", "number 7", "dog Rex", "address Main", "array 2"],
  "a union's result arrives as its real member": ["string text", "int 7", "dog woof", "address Main", "array a+b"],
  "the shape that fits the given fields is chosen": ['{"colour":"red"}', '{"size":3}'],
  "text that reads like a date stays text": "string 2024-01-01",

  // Live collections
  "a live list is changed in place": [3, "sit", ["beg", "sit"], "beg+sit;", 0],
  "a live list holds handles": "Ace",
  "a live dictionary is changed in place": [2, 1, true, false, ["b"], [2], { b: 2 }, ";b=2"],
  "a list parameter takes a live list or a copy": ["sit", "a-b"],
  "a write outside a list is refused": "ARGUMENT_OUT_OF_RANGE",

  // Callbacks
  "callbacks run, several at once": ["#1", "#2", "#3"],
  "a callback can make calls, to any depth": [4.5, ["1:inner 1"]],
  "a callback's changes to a DTO are written back": ["New", 1],
  "a failing callback fails the call with its message": ["CALLBACK_ERROR", true],
  "a function of the library's can be called": 12,

  // Cancellation
  "a call can be cancelled": "CANCELLED",
  "a call can be cancelled before it is made": "CANCELLED",
  "a callback sees the library cancel it": "stopped",

  // Errors
  "an error has the server's code, message and capability": ["INTERNAL_ERROR", true, "awkward/fail"],
  "a bad argument is INVALID_ARGUMENT, also through a chain": ["INVALID_ARGUMENT", "INVALID_ARGUMENT"],

  // Names
  "keywords work as names": ["import", "a|b|c|d|e", "a client", "x|y|args", 1, "closed"],
  "keywords work as fields and enum members": ["s", "c", "2fast", "text/plain", 3],

  // Expressions
  "an expression keeps its text, braces included": ['{"dog":"Rex"} 7 (Rex)', "HI REX!!"],
  "a conditional expression picks a branch": ["yes", "no"],
  "a handle formatted as text is refused, naming the expression helper": [true, true, true, true],
  "a message may show a handle": "INTERNAL_ERROR",

  // The connection
  "twenty threads share one connection": [1001.5, true],
  "open calls fail when the connection goes, and so do later ones": [
    "CONNECTION_FAILED",
    "CONNECTION_FAILED",
    "CONNECTION_FAILED",
  ],
};
