import * as sdk from "./sdk/ordinary.mjs";
import { CapabilityError, Cart, CartFull, geometry, NotFound, ShopError } from "./sdk/ordinary.mjs";

async function scenario(name: string, run: () => unknown): Promise<void> {
  try {
    const result = await run();
    console.log(`${name}=${JSON.stringify(Array.isArray(result) ? await Promise.all(result) : result)}`);
  } catch (error) {
    console.log(`${name}=${JSON.stringify({ unexpected: String(error) })}`);
  }
}

function asA<T>(type: new (...args: never) => T, value: unknown): T {
  if (value instanceof type) return value;
  throw new Error(`Expected a ${type.name}, but got ${String(value)}`);
}

async function failureOf(call: PromiseLike<unknown>): Promise<unknown> {
  try {
    await call;
  } catch (error) {
    return error;
  }
  throw new Error("The call did not fail.");
}

async function all<T>(items: AsyncIterable<T>): Promise<T[]> {
  const found: T[] = [];
  for await (const item of items) found.push(item);
  return found;
}

const tea = { name: "tea", price: 2.5 };

await scenario("a class is constructed, with or without its optional arguments", async () => {
  const cart = await new Cart("Ann");
  return [cart.owner(), cart.currency(), new Cart("Bob", { currency: "usd" }).currency()];
});
await scenario("static members are called, read and written", async () => {
  const total = await Cart.parse("Cy:a,b").total();
  await Cart.made.set(10);
  await new Cart("Ann");
  return [total, Cart.LIMIT(), Cart.made()];
});
await scenario("a subclass has its own constructor, and passes for its base", async () => {
  const cart = await new sdk.GiftCart("Ann", "Bob").add(tea);
  return cart instanceof Cart && [cart.recipient(), cart.owner(), sdk.pay(cart).print()];
});
await scenario("a class with a private constructor comes from a static method", () => {
  const square = sdk.Square.of(3);
  return [square.area(), square.describe()];
});
await scenario("the default export has its declared name", () => sdk.greet("Ann"));
await scenario("a DTO that extends another is accepted for it", async () => {
  const gift = await sdk.wrap(tea, "Bob");
  return [gift.to, sdk.labelOf(gift)];
});

await scenario("a namespace holds functions, classes, constants and namespaces", () => {
  const from: geometry.Point = { x: 0, y: 0 };
  const to = { x: 3, y: 4 };
  const path = new geometry.Path([from, to]);
  return [geometry.distance(from, to), path.count(), geometry.units.toInches(5.08), geometry.SIDES];
});

await scenario("a rest parameter takes any number of arguments", () => [
  sdk.sum(),
  sdk.sum(1, 2, 3),
  sdk.joinAll("-", "a", "b"),
  new Cart("Ann").add(tea, tea).total(),
]);
await scenario("each overload is called", async () => {
  const text: string = await sdk.double("ab");
  const amount: number = await sdk.double(4);
  return [text, amount, sdk.double(4, 3), new sdk.Span("2-5").end(), new sdk.Span(1, 9).end()];
});

await scenario("types written in place are DTOs and enums", async () => {
  const { area, unit } = await sdk.measure({ width: 2, height: 3 }, "cm");
  const grown = await sdk.grow({ kind: "circle", radius: 2 });
  return [area, unit, "radius" in grown && grown.radius];
});
await scenario("a tuple crosses both ways", () => sdk.swap(["a", 1]));
await scenario("applied types are resolved", async () => {
  const { entries, hasMore } = await sdk.firstPage(Cart.parse("Cy:a,b"));
  return [entries[0]?.name, hasMore, (await sdk.withDefaults({ price: 2 })).name];
});
await scenario("a type parameter, a recursive type and `object` take any data", () => [
  sdk.identity("x"),
  new sdk.Box(7).content(),
  sdk.depthOf([1, [2, [3]]]),
  sdk.keysOf({ a: 1 }),
]);
await scenario("a computed constant is fetched", () => [sdk.VERSION, sdk.PRIMES(), sdk.UNIT_SQUARE().side()]);

await scenario("a bigint is exact, also as unknown", async () =>
  (await Promise.all([sdk.square(2n ** 64n), sdk.square(-3n), sdk.identity(2n ** 64n)])).map(String),
);
await scenario("NaN, the infinities and -0 cross", async () => [
  Number.isNaN(await sdk.divide(0, 0)),
  (await sdk.divide(1, 0)) === Infinity,
  Object.is(await sdk.divide(0, -1), -0),
  (await sdk.divide(1, -0)) === -Infinity,
  Number.isNaN(await sdk.identity(NaN)),
]);
await scenario("bytes cross as each of their classes", async () => [
  [...(await sdk.reverseBytes(Uint8Array.of(0, 1, 255)))],
  sdk.toHex(Buffer.of(1, 171)),
  [...(await sdk.firstHalf(Uint8Array.of(1, 2, 3, 4).buffer))],
  asA(Uint8Array, await sdk.identity(Uint8Array.of(9))).length === 1,
]);
await scenario("megabytes arrive whole", async () => {
  const bytes = await sdk.reverseBytes(new Uint8Array(3_000_000).map((_byte, index) => index % 251));
  return [bytes.length, bytes[0], bytes.at(-1)];
});
await scenario("sets and read-only maps are the language's own", async () => [
  [...asA(Set, await sdk.common(new Set("abc"), new Set("bcd")))],
  [...asA(Map, await sdk.invert(new Map(Object.entries({ a: 1, b: 2 }))))],
]);
await scenario("a regular expression keeps its flags", async () => [
  sdk.matches(/^a+$/i, "AAA"),
  sdk.matches(/^a+$/, "AAA"),
  sdk.matches(await sdk.wordPattern("tea"), "TEA"),
]);

await scenario("generators are iterated", async () => [
  all(sdk.countUp({ end: 5 })),
  (await all(await sdk.countUp({ end: 10_000 }))).reduce((sum, item) => sum + item),
  all(sdk.ticks(3)),
]);
await scenario("leaving an endless stream runs its finally", async () => {
  const items: number[] = [];
  let during = 0;
  for await (const item of sdk.countUp()) {
    during = await sdk.openStreams();
    if (items.push(item) === 3) break;
  }
  return [items, during, sdk.openStreams()];
});
await scenario("a slow stream gives each item as it comes", async () => {
  let first: string | undefined;
  for await (first of sdk.ticks(100_000, { milliseconds: 20 })) break;
  return [first, sdk.openStreams()];
});
await scenario("a stream that fails gives its items first", async () => {
  const items: number[] = [];
  async function read(): Promise<void> {
    for await (const item of sdk.failAfter(3)) items.push(item);
  }
  return [items, asA(NotFound, await failureOf(read())).key];
});
await scenario("an iterable is an argument", () => {
  async function* letters() {
    yield* "abc";
  }
  const counted = sdk.countUp({ end: 4 });
  return [
    sdk.totalOf([1, 2, 3].values()),
    sdk.totalOf(counted),
    sdk.concatenate(letters()),
    sdk.concatenate(sdk.ticks(2)),
  ];
});

await scenario("an error has its class and its fields", async () => {
  const error = await failureOf(new Cart("Ann").find("milk"));
  const { key, isRetryable, message } = asA(NotFound, error);
  const { limit } = asA(CartFull, await failureOf(new Cart("Ann").add(tea, tea, tea, tea)));
  return [
    error instanceof NotFound,
    error instanceof ShopError,
    key,
    isRetryable,
    message === "There is no milk.",
    limit,
  ];
});
await scenario("an error keeps its cause", async () => {
  const error = await failureOf(sdk.failWithCause());
  return [error instanceof ShopError, asA(NotFound, asA(Error, error).cause).key];
});
await scenario("an AggregateError has a message and its errors", async () => {
  const { message, thrown } = asA(CapabilityError, await failureOf(sdk.failTwice()));
  const { errors } = asA(AggregateError, thrown);
  return [message.includes("There is no tea."), errors.length, asA(NotFound, errors[0]).key];
});
await scenario("an error is a value", async () => {
  const problems = await sdk.problemsOf(["a", "b"]);
  return [problems.map(({ key }) => key), sdk.messageOf(asA(Error, problems[0])), sdk.messageOf(new Error("mine"))];
});
await scenario("an exception from a callback comes back as itself", async () => {
  const mine = new RangeError("mine");
  return (await failureOf(sdk.attempt(() => Promise.reject(mine)))) === mine;
});

await scenario("objects are closed in the language's own way", async () => {
  const [lock, feed] = [await new sdk.Lock(), await new sdk.Feed()];
  async function use(): Promise<boolean[]> {
    await using held = lock;
    await using open = feed;
    return [await held.isHeld(), await open.isOpen()];
  }
  const [wasHeld, wasOpen] = await use();
  return [wasHeld, lock.isHeld(), wasOpen, feed.isOpen()];
});
await scenario("objects are printed and iterated in the language's own way", async () => {
  const cart = await Cart.parse("Cy:a,b");
  return [cart.toString(), (await all(cart)).map(({ name }) => name), all(new sdk.Feed())];
});

await scenario("an object with no class is a handle of its interface", () => {
  const tally = sdk.createTally();
  return [tally.bump(), sdk.bumpTwice(tally), tally.count()];
});
await scenario("a function is a result, with or without properties", async () => {
  const quote = sdk.formatter("> ");
  return [(await sdk.adder(2))(3), quote.call("hi"), quote.prefix()];
});
