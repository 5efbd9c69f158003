import asyncio
import json
import threading
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from datetime import UTC, datetime, timedelta
from urllib.parse import quote

import awkward as sdk
from awkward import Address, CancellationToken, CapabilityError, Dog, Profile, create_dog, string_expr

Run = Callable[[], object]


def report(name: str, run: Run) -> None:
    try:
        result = json.dumps(run())
    except Exception as error:  # noqa: BLE001
        result = json.dumps({"unexpected": repr(error)})
    print(f"{name}={result}")


def scenario(name: str) -> Callable[[Run], None]:
    return lambda run: report(name, run)


def error_of(call: Run) -> CapabilityError:
    try:
        call()
    except CapabilityError as error:
        return error
    raise AssertionError("The call did not fail.")


def profile() -> Profile:
    address: Address = {"street": "Main", "zip_code": 7}
    return {"title": "Dr", "mode": "Fast", "address": address, "tags": ["a"], "ratings": {"x": 4.5}, "note": None}


def full_profile() -> Profile:
    return {**profile(), "active": False, "timeout": 3000, "pet": create_dog("Rex")}


@scenario("properties are read and written")
def _() -> object:
    dog = create_dog("Rex")
    before = dog.weight
    dog.weight = 4.25
    return dog.name, before, dog.weight


@scenario("a nullable property takes a value and null")
def _() -> object:
    dog = create_dog("Rex")
    first = dog.label
    dog.label = "good"
    second = dog.label
    dog.label = None
    return first, second, dog.label


@scenario("inherited and interface methods work on a subclass")
def _() -> object:
    dog = create_dog("Rex")
    return dog.sound(), dog.greet(), dog.greet(greeting="Hi")


@scenario("a fluent chain keeps the concrete type, across libraries")
def _() -> object:
    dog = create_dog("Rex").feed().groom(style="neat").feed(amount=2)
    return dog.fetch("ball"), dog.weight, dog.summary(), dog.initial()


@scenario("a fluent result may be another object")
def _() -> object:
    dog = create_dog("Rex")
    return dog.name, dog.twin().name


@scenario("a result declared as the base class can be used as its own class")
def _() -> object:
    animal = sdk.adopt("Ace")
    return isinstance(animal, Dog) and animal.fetch("stick")


report("a class is accepted for its interface", lambda: sdk.introduce("Yo", [create_dog("Rex"), sdk.adopt("Ace")]))
report("an interface that no class implements has its methods", lambda: create_dog("Rex").add_probe().measure())
report("a missing handle is null", lambda: [dog and dog.name for dog in map(sdk.find_dog, ["nobody", "Rex"])])


@scenario("the same object compares equal")
def _() -> object:
    dog = create_dog("Rex")
    return sdk.echo_profile({**profile(), "pet": dog})["pet"] in {dog}, create_dog("Rex") == dog


report(
    "a deprecated method and its older name still work",
    lambda: [create_dog("Rex").noise(), create_dog("Rex").make_noise()],
)

report("text arrives unchanged", lambda: sdk.echo_text('quote" back\\slash \n\t\0 é 中 𝄞 $x {y} %s'))
report("a megabyte of text arrives whole", lambda: len(sdk.echo_text("x" * 1_000_000)))
report("whole numbers are exact up to 2^53", lambda: sdk.add_ints(9_007_199_254_740_990, 1))


@scenario("a number crosses exactly or is refused")
def _() -> object:
    long = 1234567890123456789
    message = error_of(lambda: sdk.shout(long, "x")).message
    as_number = "refused" if "would round" in message else message
    return str(sdk.echo_any(long)), as_number, sdk.echo_any(2**63) == 2**63, string_expr("{id}", id=long).say()


@scenario("dates and URLs are the language's own")
def _() -> object:
    later = sdk.later(datetime.fromtimestamp(1_700_000_000, UTC), timedelta(seconds=3))
    return later.timestamp() * 1000, sdk.resolve_url("https://example.test/a/b", "c?d=1")


@scenario("a duration is in milliseconds, as an argument and as a field")
def _() -> object:
    return sdk.describe_retry(3000, options={"attempts": 2, "delay": 3000})


report("null is a value where the type allows it", lambda: [sdk.or_null(None), sdk.or_null("x")])


@scenario("optional parameters take their defaults, and false and zero are values")
def _() -> object:
    return [
        sdk.describe_optional("h"),
        sdk.describe_optional("h", port=0, secure=False, path=""),
        sdk.describe_optional("h", path="/p"),
    ]


@scenario("any JSON passes as unknown")
def _() -> object:
    return sdk.echo_any({"a": [1, 2.5, "x", True, None], "$handle": "1", "nested": {"$error": {}}})


@scenario("a record's keys are data")
def _() -> object:
    return list(sdk.echo_record({"$error": "e", "__proto__": "p", "constructor": "c"}).items())


report("arrays nest", lambda: sdk.transpose([(1, 2), range(3, 5)]))


@scenario("enums travel by name and reach the library as values")
def _() -> object:
    described = sdk.describe_enums("VerySlow", "read-only", "only")
    return described, sdk.other_mode() == "VerySlow", sdk.other_mode(mode="VerySlow") == "Fast"


@scenario("constants need no call")
def _() -> object:
    nested = sdk.Defaults.Nested
    grouped = [sdk.Defaults.Greeting, sdk.Defaults.Ratio, nested.Enabled, nested.Mode == "VerySlow", nested.Tags]
    return sdk.ANSWER, *grouped, sdk.HOME["street"], sdk.HOME["zip_code"]


@scenario("a DTO comes back whole")
def _() -> object:
    back = sdk.echo_profile(full_profile())
    return [
        back["title"],
        back["mode"] == "Fast",
        back["address"]["street"],
        back["address"]["zip_code"],
        back["tags"],
        back["ratings"]["x"],
        back["note"],
        back["active"],
        back["timeout"],
        back["pet"].name,
    ]


report("unset fields stay unset", lambda: sdk.describe_profile(profile()))


@scenario("a DTO holds handles and callbacks")
def _() -> object:
    full: Profile = {**full_profile(), "format": lambda title: f"<{title}>"}
    return sdk.describe_profile(full), sdk.echo_profile(full)["format"]("echoed")


@scenario("a method of a DTO keeps its object")
def _() -> object:
    ticker = sdk.make_ticker()
    return ticker["tick"](), ticker["tick"]()


@scenario("a DTO may be recursive")
def _() -> object:
    tree = sdk.double_tree(
        {"value": 1, "children": [{"value": 2, "children": []}], "next": {"value": 3, "children": []}}
    )
    return tree["value"], tree["children"][0]["value"], tree["next"]["value"]


@scenario("each member of a union is accepted")
def _() -> object:
    things: list[str | int | Dog | Address | list[str]] = ["x", 7, create_dog("Rex"), {"street": "Main"}, ["a", "b"]]
    return [sdk.describe_thing(thing) for thing in things]


@scenario("a union's result arrives as its real member")
def _() -> object:
    def describe(index: int) -> str:
        match thing := sdk.make_thing(index):
            case str():
                return f"string {thing}"
            case int():
                return f"int {thing}"
            case Dog():
                return f"dog {thing.sound()}"
            case list():
                return f"array {'+'.join(thing)}"
            case _:
                return f"address {thing['street']}"

    return [describe(index) for index in range(5)]


@scenario("the shape that fits the given fields is chosen")
def _() -> object:
    return sdk.describe_filter({"colour": "red"}), sdk.describe_filter({"size": 3})


report("text that reads like a date stays text", lambda: sdk.describe_time("2024-01-01"))


@scenario("a live list is changed in place")
def _() -> object:
    dog = create_dog("Rex")
    tricks = dog.tricks
    tricks.extend(["sit", "roll"])
    tricks.insert(0, "jump")
    tricks[0] = "beg"
    before = len(tricks), tricks[1]
    del tricks[-1]
    after = list(tricks), dog.summary()
    tricks.clear()
    return *before, *after, len(tricks)


@scenario("a live list holds handles")
def _() -> object:
    friends = create_dog("Rex").friends
    friends.append(create_dog("Ace"))
    return friends[0].name


@scenario("a live dictionary is changed in place")
def _() -> object:
    dog = create_dog("Rex")
    scores = dog.scores
    scores.update(a=1, b=2)
    before = len(scores), scores["a"], "a" in scores
    del scores["a"]
    return *before, "a" in scores, list(scores), list(scores.values()), dict(scores), dog.summary()


@scenario("a list parameter takes a live list or a copy")
def _() -> object:
    tricks = create_dog("Rex").tricks
    tricks.append("sit")
    return sdk.join_list("-", tricks), sdk.join_list("-", ["a", "b"])


@scenario("a write outside a list is refused")
def _() -> object:
    def write() -> None:
        create_dog("Rex").tricks[5] = "x"

    return error_of(write).code


@scenario("callbacks run, several at once")
def _() -> object:
    all_running = threading.Barrier(3, timeout=60)

    def label(value: int) -> str:
        all_running.wait()
        return f"#{value}"

    return sdk.map_all([1, 2, 3], label)


@scenario("a callback can make calls, to any depth")
def _() -> object:
    async def outer(value: int) -> str:
        await asyncio.sleep(0)
        return f"{value}:{sdk.map_all([value], lambda inner: sdk.echo_text(f'inner {inner}'))[0]}"

    return sdk.visit("Rex", lambda dog, index: dog.feed(amount=index)), sdk.map_all([1], outer)


@scenario("a callback's changes to a DTO are written back")
def _() -> object:
    address = sdk.edit_address(lambda address: address.update({"street": "New"}))
    return address["street"], address["zip_code"]


@scenario("a failing callback fails the call with its message")
def _() -> object:
    def refuse(value: int) -> str:
        raise ValueError("no thanks")

    error = error_of(lambda: sdk.map_all([1], refuse))
    return error.code, "no thanks" in error.message


report("a function of the library's can be called", lambda: sdk.make_adder(5)(7))


@scenario("a call can be cancelled")
def _() -> object:
    token = CancellationToken()
    threading.Timer(0.05, token.cancel).start()
    return error_of(lambda: sdk.wait_forever(signal=token)).code


@scenario("a call can be cancelled before it is made")
def _() -> object:
    token = CancellationToken()
    token.cancel()
    return error_of(lambda: sdk.wait_forever(signal=token)).code


@scenario("a callback sees the library cancel it")
def _() -> object:
    return sdk.cancel_soon(lambda token: "stopped" if token.wait(60) else "never told")


@scenario("an error has the server's code, message and capability")
def _() -> object:
    error = error_of(lambda: sdk.fail("boom"))
    return error.code, "boom" in str(error), error.capability


@scenario("a bad argument is INVALID_ARGUMENT, also through a chain")
def _() -> object:
    return error_of(lambda: create_dog("")).code, error_of(lambda: create_dog("").feed().sound()).code


@scenario("keywords work as names")
def _() -> object:
    client, handle = sdk.create_client(), sdk.create_handle()
    joined = client.lambda_(map="a", func="b", def_="c", match="d", context="e")
    return client.import_, joined, client.to_string(), client.then("x", "y"), handle.id, handle.close()


@scenario("keywords work as fields and enum members")
def _() -> object:
    keywords: sdk.Keywords = {"self": "s", "class": "c", "type": "t", "content_type": "text/plain", "größe": 3}
    back = sdk.echo_keywords(keywords, "2fast")
    return back["self"], back["class"], back["type"], back["content_type"], back["größe"]


@scenario("an expression keeps its text, braces included")
def _() -> object:
    dog = create_dog("Rex")
    text = string_expr('{"dog":"{dog}"} {n} {inner}', dog=dog, n=7, inner=string_expr("({dog})", dog=dog))
    return text.say(), sdk.shout(2, sdk.Sentence.format_string("hi {0}", dog))


@scenario("a conditional expression picks a branch")
def _() -> object:
    dog, yes = create_dog("Rex"), string_expr("yes")
    return [sdk.conditional_expr(dog, match=name, when_true=yes, when_false="no").say() for name in ["Rex", "Ace"]]


@scenario("a handle formatted as text is refused, naming the expression helper")
def _() -> object:
    dog = create_dog("Rex")
    calls: list[Run] = [
        lambda: sdk.echo_text(f"{dog}/v1"),
        lambda: sdk.echo_any({"urls": [str([dog])]}),
        lambda: sdk.echo_text(quote(str(string_expr("hi")))),
        lambda: sdk.map_all([1], lambda _: f"{dog}"),
    ]
    return ["string_expr(" in error_of(call).message for call in calls]


report("a message may show a handle", lambda: error_of(lambda: sdk.fail(f"{create_dog('Rex')}")).code)


@scenario("twenty threads share one connection")
def _() -> object:
    dog = create_dog("Rex")

    def work(worker: int) -> bool:
        texts = [f"{worker}.{step}" for step in range(50)]
        return all(dog.feed() == dog and sdk.echo_text(text) == text for text in texts)

    with ThreadPoolExecutor(20) as threads:
        is_matched = all(threads.map(work, range(20)))
    return dog.weight, is_matched


@scenario("open calls fail when the connection goes, and so do later ones")
def _() -> object:
    with ThreadPoolExecutor(2) as threads:
        errors = list(threads.map(error_of, [sdk.wait_forever, sdk.crash]))
    return [error.code for error in [*errors, error_of(lambda: sdk.echo_text("x"))]]
