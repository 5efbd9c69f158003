// What every SDK of an ordinary library must be able to do, and what must come of it.
//
// The library is `library/ordinary.ts`, scanned with `--all`. Each language's driver is in `ordinary/<language>/`, and
// prints results as for `scenarios.ts`. A comment gives the calls in TypeScript's spelling. "tea" is an item at 2.5.

export const ordinaryScenarios: Record<string, unknown> = {
  // Constructors, statics and inheritance

  // The owner and the currency of Cart("Ann"); the currency of Cart("Bob", usd), as its text.
  "a class is constructed, with or without its optional arguments": ["Ann", "eur", "usd"],
  // Cart.parse("Cy:a,b").total; Cart.LIMIT; Cart.made after it is set to 10 and a cart is made.
  "static members are called, read and written": [2, 3, 11],
  // The recipient and the owner of GiftCart("Ann", "Bob"); pay(it, once tea is added).print().
  "a subclass has its own constructor, and passes for its base": ["Bob", "Ann", "paid 2.5"],
  // Square.of(3): area(), describe().
  "a class with a private constructor comes from a static method": [9, "area 9"],
  // greet("Ann").
  "the default export has its declared name": "Hello, Ann",
  // The field `to` of wrap(tea, "Bob"); labelOf(that gift).
  "a DTO that extends another is accepted for it": ["Bob", "tea at 2.5"],

  // Namespaces

  // geometry.distance((0, 0), (3, 4)); geometry.Path(those two).count(); geometry.units.toInches(5.08); geometry.SIDES.
  "a namespace holds functions, classes, constants and namespaces": [5, 2, 2, 4],

  // Rest parameters and overloads

  // sum(); sum(1, 2, 3); joinAll("-", "a", "b"); Cart("Ann").add(tea, tea).total.
  "a rest parameter takes any number of arguments": [0, 6, "a-b", 5],
  // double("ab"); double(4); double(4, 3); Span("2-5").end; Span(1, 9).end.
  "each overload is called": ["abab", 8, 12, 5, 9],

  // Types written in place, generics and recursion

  // The area and the unit of measure(2 by 3, cm); the radius of grow(a circle of 2).
  "types written in place are DTOs and enums": [6, "cm", 4],
  // swap(("a", 1)).
  "a tuple crosses both ways": [1, "a"],
  // The first entry's name and hasMore of firstPage(Cart.parse("Cy:a,b")); withDefaults({price: 2}).name.
  "applied types are resolved": ["a", true, "thing"],
  // identity("x"); Box(7).content; depthOf([1, [2, [3]]]); keysOf({a: 1}).
  "a type parameter, a recursive type and `object` take any data": ["x", 7, 3, ["a"]],
  // VERSION; PRIMES; UNIT_SQUARE.side.
  "a computed constant is fetched": ["1.0", [2, 3, 5], 1],

  // Values

  // As text: square(2^64); square(-3); identity(2^64).
  "a bigint is exact, also as unknown": ["340282366920938463463374607431768211456", "9", "18446744073709551616"],
  // divide(0, 0) is NaN; divide(1, 0) is infinite; divide(0, -1) is -0; divide(1, -0) is -Infinity; identity(NaN) is NaN.
  "NaN, the infinities and -0 cross": [true, true, true, true, true],
  // reverseBytes([0, 1, 255]); toHex([1, 171]); firstHalf([1, 2, 3, 4]); identity([9]) is bytes of length 1.
  "bytes cross as each of their classes": [[255, 1, 0], "01ab", [1, 2], true],
  // The length, the first and the last of reverseBytes(3,000,000 bytes, each its index modulo 251).
  "megabytes arrive whole": [3_000_000, 47, 0],
  // common({a, b, c}, {b, c, d}), sorted; the pairs of invert({a: 1, b: 2}), sorted.
  "sets and read-only maps are the language's own": [
    ["b", "c"],
    [
      [1, "a"],
      [2, "b"],
    ],
  ],
  // matches(/^a+$/ ignoring case, "AAA"); matches(/^a+$/, "AAA"); matches(wordPattern("tea"), "TEA").
  "a regular expression keeps its flags": [true, false, true],

  // Streams

  // countUp(5); the sum of countUp(10,000); ticks(3).
  "generators are iterated": [[0, 1, 2, 3, 4], 49_995_000, ["tick 0", "tick 1", "tick 2"]],
  // The first three of countUp(); openStreams() during the loop, and after it is left. Java closes the stream.
  "leaving an endless stream runs its finally": [[0, 1, 2], 1, 0],
  // The first of ticks(100,000, 20); openStreams() after leaving the loop. All of them would take half an hour.
  "a slow stream gives each item as it comes": ["tick 0", 0],
  // The items of failAfter(3); the key of the NotFound that follows.
  "a stream that fails gives its items first": [[0, 1, 2], "more"],
  // totalOf([1, 2, 3]); totalOf(countUp(4)); concatenate(a lazy sequence of the program's: a, b, c); concatenate(ticks(2)).
  "an iterable is an argument": [6, 6, "abc", "tick 0tick 1"],

  // Errors

  // Cart("Ann").find("milk") fails. It is a NotFound; it is a ShopError; its key; its isRetryable; its text has
  // "There is no milk."; the limit of the CartFull from adding tea four times.
  "an error has its class and its fields": [true, true, "milk", false, true, 3],
  // failWithCause() is a ShopError; the key of its cause, which is a NotFound.
  "an error keeps its cause": [true, "stock"],
  // failTwice(): its text has "There is no tea."; the number of its errors; the key of the first, which is a NotFound.
  "an AggregateError has a message and its errors": [true, 2, "tea"],
  // The keys of problemsOf(["a", "b"]); messageOf(the first); messageOf(an error of the language's own, "mine").
  "an error is a value": [["a", "b"], "There is no a.", "mine"],
  // attempt(a callback that fails with an error of the program's own) fails with that very error.
  "an exception from a callback comes back as itself": true,

  // Closing, text and iteration

  // Lock().isHeld before and after it is closed in the language's way; Feed().isOpen likewise.
  "objects are closed in the language's own way": [true, false, true, false],
  // Cart.parse("Cy:a,b") as text; the names of its items, by looping over it; the items of a loop over Feed().
  "objects are printed and iterated in the language's own way": ["Cy's cart of 2", ["a", "b"], ["tick 0", "tick 1"]],

  // Plain objects with methods, and functions as results

  // With createTally(): bump(); bumpTwice(it); count.
  "an object with no class is a handle of its interface": [1, 3, 3],
  // adder(2)(3); formatter("> ")("hi"); its prefix.
  "a function is a result, with or without properties": [5, "> hi", "> "],
};
