import * as sdk from "./sdk/awkward.mjs";
import { CapabilityError, createDog, Mode, refExpr, Sentence, type Dog, type Profile } from "./sdk/awkward.mjs";

async function scenario(name: string, run: () => unknown): Promise<void> {
  try {
    const result = await run();
    console.log(`${name}=${JSON.stringify(Array.isArray(result) ? await Promise.all(result) : result)}`);
  } catch (error) {
    console.log(`${name}=${JSON.stringify({ unexpected: String(error) })}`);
  }
}

async function errorOf(call: PromiseLike<unknown>): Promise<CapabilityError> {
  try {
    await call;
  } catch (error) {
    if (error instanceof CapabilityError) return error;
    throw error;
  }
  throw new Error("The call did not fail.");
}

const codeOf = async (call: PromiseLike<unknown>) => (await errorOf(call)).code;

function profile(): Profile {
  const address = { street: "Main", zipCode: 7 };
  return { title: "Dr", mode: Mode.Fast, address, tags: ["a"], ratings: { x: 4.5 }, note: null };
}

await scenario("properties are read and written", async () => {
  const dog = await createDog("Rex");
  const before = await dog.weight.get();
  await dog.weight.set(4.25);
  return [dog.name(), before, dog.weight()];
});
await scenario("a nullable property takes a value and null", async () => {
  const dog = await createDog("Rex");
  const first = await dog.label();
  await dog.label.set("good");
  const second = await dog.label();
  await dog.label.set(null);
  return [first, second, dog.label()];
});
await scenario("inherited and interface methods work on a subclass", () => {
  const dog = createDog("Rex");
  return [dog.sound(), dog.greet(), dog.greet({ greeting: "Hi" })];
});
await scenario("a fluent chain keeps the concrete type, across libraries", () => {
  const dog = createDog("Rex").feed().groom({ style: "neat" }).feed({ amount: 2 });
  return [dog.fetch("ball"), dog.weight(), dog.summary(), dog.initial()];
});
await scenario("a fluent result may be another object", () => {
  const dog = createDog("Rex");
  return [dog.name(), dog.twin().name()];
});
await scenario("a result declared as the base class can be used as its own class", async () =>
  ((await sdk.adopt("Ace")) as Dog).fetch("stick"),
);
await scenario("a class is accepted for its interface", () =>
  sdk.introduce("Yo", [createDog("Rex"), sdk.adopt("Ace")]),
);
await scenario("an interface that no class implements has its methods", () => createDog("Rex").addProbe().measure());
await scenario("a missing handle is null", async () => [sdk.findDog("nobody"), (await sdk.findDog("Rex"))?.name()]);
await scenario("the same object compares equal", async () => {
  const dog = await createDog("Rex");
  const echoed = await sdk.echoProfile({ ...profile(), pet: dog });
  return [echoed.pet === dog, (await createDog("Rex")) === dog];
});
await scenario("a deprecated method and its older name still work", () => {
  const dog = createDog("Rex");
  return [dog.noise(), dog.makeNoise()];
});

await scenario("text arrives unchanged", () => sdk.echoText('quote" back\\slash \n\t\u0000 é 中 𝄞 $x {y} %s'));
await scenario("a megabyte of text arrives whole", async () => (await sdk.echoText("x".repeat(1_000_000))).length);
await scenario("whole numbers are exact up to 2^53", () => sdk.addInts(9_007_199_254_740_990, 1));
await scenario("a number crosses exactly or is refused", async () => [
  String(await sdk.echoAny(1234567890123456789n)),
  String(((await sdk.echoAny({ ids: [1234567890123456789n] })) as { ids: unknown[] }).ids[0]),
  (await sdk.echoAny(2 ** 63)) === 2 ** 63,
  refExpr`${String(1234567890123456789n)}`.say(),
]);
await scenario("dates and URLs are the language's own", async () => [
  (await sdk.later(new Date(1_700_000_000_000), 3000)).getTime(),
  (await sdk.resolveUrl(new URL("https://example.test/a/b"), "c?d=1")).href,
]);
await scenario("a duration is in milliseconds, as an argument and as a field", () =>
  sdk.describeRetry(3000, { attempts: 2, delay: 3000 }),
);
await scenario("null is a value where the type allows it", () => [sdk.orNull(null), sdk.orNull("x")]);
await scenario("optional parameters take their defaults, and false and zero are values", () => [
  sdk.describeOptional("h"),
  sdk.describeOptional("h", { port: 0, secure: false, path: "" }),
  sdk.describeOptional("h", { path: "/p" }),
]);
await scenario("any JSON passes as unknown", () =>
  sdk.echoAny({ a: [1, 2.5, "x", true, null], $handle: "1", nested: { $error: {} } }),
);
await scenario("a record's keys are data", async () =>
  Object.entries(await sdk.echoRecord({ $error: "e", ["__proto__"]: "p", constructor: "c" })),
);
await scenario("arrays nest", () =>
  sdk.transpose([
    [1, 2],
    [3, 4],
  ]),
);
await scenario("enums travel by name and reach the library as values", async () => [
  sdk.describeEnums(Mode.VerySlow, sdk.Access.ReadOnly, "only"),
  (await sdk.otherMode()) === Mode.VerySlow,
  (await sdk.otherMode({ mode: Mode.VerySlow })) === Mode.Fast,
]);
await scenario("constants need no call", () => {
  const { Greeting, Ratio, Nested } = sdk.Defaults;
  return [
    sdk.ANSWER,
    Greeting,
    Ratio,
    Nested.Enabled,
    Nested.Mode === Mode.VerySlow,
    Nested.Tags,
    sdk.HOME.street,
    sdk.HOME.zipCode,
  ];
});

await scenario("a DTO comes back whole", async () => {
  const back = await sdk.echoProfile({ ...profile(), active: false, timeout: 3000, pet: await createDog("Rex") });
  const { title, mode, address, tags, ratings, note, active, timeout, pet } = back;
  return [
    title,
    mode === Mode.Fast,
    address.street,
    address.zipCode,
    tags,
    ratings["x"],
    note,
    active,
    timeout,
    pet?.name(),
  ];
});
await scenario("unset fields stay unset", () => sdk.describeProfile(profile()));
await scenario("a DTO holds handles and callbacks", async () => {
  const format = (title: string) => `<${title}>`;
  const full = { ...profile(), active: false, timeout: 3000, pet: await createDog("Rex"), format };
  return [sdk.describeProfile(full), (await sdk.echoProfile(full)).format?.("echoed")];
});
await scenario("a method of a DTO keeps its object", async () => {
  const ticker = await sdk.makeTicker();
  return [await ticker.tick(), await ticker.tick()];
});
await scenario("a DTO may be recursive", async () => {
  const tree = await sdk.doubleTree({
    value: 1,
    children: [{ value: 2, children: [] }],
    next: { value: 3, children: [] },
  });
  return [tree.value, tree.children[0]?.value, tree.next?.value];
});

await scenario("each member of a union is accepted", () =>
  ["x", 7, createDog("Rex"), { street: "Main" }, ["a", "b"]].map((thing) => sdk.describeThing(thing)),
);
await scenario("a union's result arrives as its real member", () =>
  [0, 1, 2, 3, 4].map(async (index) => {
    const thing = await sdk.makeThing(index);
    if (typeof thing === "string") return `string ${thing}`;
    if (typeof thing === "number") return `int ${thing}`;
    if (Array.isArray(thing)) return `array ${thing.join("+")}`;
    return "street" in thing ? `address ${thing.street}` : `dog ${await thing.sound()}`;
  }),
);
await scenario("the shape that fits the given fields is chosen", () => [
  sdk.describeFilter({ colour: "red" }),
  sdk.describeFilter({ size: 3 }),
]);
await scenario("text that reads like a date stays text", () => sdk.describeTime("2024-01-01"));

await scenario("a live list is changed in place", async () => {
  const dog = await createDog("Rex");
  const tricks = await dog.tricks();
  await tricks.add("sit");
  await tricks.add("roll");
  await tricks.insert(0, "jump");
  await tricks.set(0, "beg");
  const before = [await tricks.count(), await tricks.get(1)];
  await tricks.removeAt(2);
  const after = [await tricks.toArray(), await dog.summary()];
  await tricks.clear();
  return [...before, ...after, tricks.count()];
});
await scenario("a live list holds handles", async () => {
  const friends = createDog("Rex").friends();
  await friends.add(createDog("Ace"));
  return (await friends.get(0))?.name();
});
await scenario("a live dictionary is changed in place", async () => {
  const dog = await createDog("Rex");
  await dog.scores.set("a", 1);
  await dog.scores.set("b", 2);
  const before = [await dog.scores.count(), await dog.scores.get("a"), await dog.scores.containsKey("a")];
  await dog.scores.remove("a");
  const scores = await dog.scores;
  return [...before, scores.containsKey("a"), scores.keys(), scores.values(), scores.toObject(), dog.summary()];
});
await scenario("a list parameter takes a live list or a copy", async () => {
  const tricks = createDog("Rex").tricks();
  await tricks.add("sit");
  return [sdk.joinList("-", tricks), sdk.joinList("-", ["a", "b"])];
});
await scenario("a write outside a list is refused", () => codeOf(createDog("Rex").tricks().set(5, "x")));

await scenario("callbacks run, several at once", () => sdk.mapAll([1, 2, 3], (value) => `#${value}`));
await scenario("a callback can make calls, to any depth", async () => [
  await sdk.visit("Rex", (dog, index) => dog.feed({ amount: index })),
  await sdk.mapAll(
    [1],
    async (outer) => `${outer}:${(await sdk.mapAll([outer], (inner) => sdk.echoText(`inner ${inner}`)))[0]}`,
  ),
]);
await scenario("a callback's changes to a DTO are written back", async () => {
  const { street, zipCode } = await sdk.editAddress((address) => (address.street = "New"));
  return [street, zipCode];
});
await scenario("a failing callback fails the call with its message", async () => {
  const error = await errorOf(sdk.mapAll([1], () => Promise.reject(new Error("no thanks"))));
  return [error.code, error.message.includes("no thanks")];
});
await scenario("a function of the library's can be called", async () => (await sdk.makeAdder(5))(7));

await scenario("a call can be cancelled", () => {
  const controller = new AbortController();
  setTimeout(() => controller.abort(), 50);
  return codeOf(sdk.waitForever({ signal: controller.signal }));
});
await scenario("a call can be cancelled before it is made", () =>
  codeOf(sdk.waitForever({ signal: AbortSignal.abort() })),
);
await scenario("a callback sees the library cancel it", () =>
  sdk.cancelSoon(async (signal) => {
    if (!signal.aborted) await new Promise((resolve) => signal.addEventListener("abort", resolve));
    return "stopped";
  }),
);

await scenario("an error has the server's code, message and capability", async () => {
  const error = await errorOf(sdk.fail("boom"));
  return [error.code, error.message.includes("boom"), error.capability];
});
await scenario("a bad argument is INVALID_ARGUMENT, also through a chain", () => [
  codeOf(createDog("")),
  codeOf(createDog("").feed().sound()),
]);

await scenario("keywords work as names", () => {
  const [client, handle] = [sdk.createClient(), sdk.createHandle()];
  return [
    client.import(),
    client.lambda("a", "b", "c", "d", "e"),
    client.toString(),
    client.then_("x", "y"),
    handle.id(),
    handle.close(),
  ];
});
await scenario("keywords work as fields and enum members", async () => {
  const keywords = { self: "s", class: "c", type: "t", "content-type": "text/plain", größe: 3 };
  const back = await sdk.echoKeywords(keywords, sdk.Default.X2fast);
  return [back.self, back.class, back.type, back["content-type"], back.größe];
});

await scenario("an expression keeps its text, braces included", () => {
  const dog = createDog("Rex");
  return [refExpr`{"dog":"${dog}"} ${7} ${refExpr`(${dog})`}`.say(), sdk.shout(2, refExpr`hi ${dog}`)];
});
await scenario("a conditional expression picks a branch", () =>
  ["Rex", "Ace"].map((match) => Sentence.createConditional(createDog("Rex"), match, refExpr`yes`, refExpr`no`).say()),
);
await scenario("a handle formatted as text is refused, naming the expression helper", async () => {
  const dog: unknown = await createDog("Rex");
  const calls = [
    () => sdk.echoText(`${String(dog)}/v1`),
    () => sdk.echoAny({ urls: [JSON.stringify({ dog })] }),
    () => sdk.echoText(encodeURIComponent(String(refExpr`hi` as unknown))),
    () => sdk.mapAll([1], () => String(createDog("Ace") as unknown)),
  ];
  return calls.map(async (call) => (await errorOf(call())).message.includes("refExpr`"));
});
await scenario("a message may show a handle", async () =>
  codeOf(sdk.fail(String((await createDog("Rex")) as unknown))),
);

await scenario("twenty threads share one connection", async () => {
  const dog = await createDog("Rex");
  const work = async (worker: number) => {
    let isMatched = true;
    for (let step = 0; step < 50; step++) {
      await dog.feed();
      isMatched &&= (await sdk.echoText(`${worker}.${step}`)) === `${worker}.${step}`;
    }
    return isMatched;
  };
  const results = await Promise.all(Array.from({ length: 20 }, (_item, worker) => work(worker)));
  return [dog.weight(), results.every(Boolean)];
});
await scenario("open calls fail when the connection goes, and so do later ones", async () => [
  ...(await Promise.all([codeOf(sdk.waitForever()), codeOf(sdk.crash())])),
  codeOf(sdk.echoText("x")),
]);
