import json
import math
import re
from collections.abc import Callable
from typing import TypeVar

import ordinary as sdk
from ordinary import CapabilityError, Cart, CartFull, Item, NotFound, ShopError, geometry

Run = Callable[[], object]
E = TypeVar("E", bound=Exception)

TEA: Item = {"name": "tea", "price": 2.5}


def report(name: str, run: Run) -> None:
    try:
        result = json.dumps(run())
    except Exception as error:  # noqa: BLE001
        result = json.dumps({"unexpected": repr(error)})
    print(f"{name}={result}")


def scenario(name: str) -> Callable[[Run], None]:
    return lambda run: report(name, run)


def error_of(kind: type[E], call: Run) -> E:
    try:
        call()
    except kind as error:
        return error
    raise AssertionError("The call did not fail.")


@scenario("a class is constructed, with or without its optional arguments")
def _() -> object:
    cart = Cart("Ann")
    return cart.owner, cart.currency, Cart("Bob", "usd").currency


@scenario("static members are called, read and written")
def _() -> object:
    total = Cart.parse("Cy:a,b").total
    Cart.made = 10
    Cart("Ann")
    return total, Cart.LIMIT, Cart.made


@scenario("a subclass has its own constructor, and passes for its base")
def _() -> object:
    cart = sdk.GiftCart("Ann", "Bob")
    return cart.recipient, cart.owner, sdk.pay(cart.add(TEA)).print()


@scenario("a class with a private constructor comes from a static method")
def _() -> object:
    error_of(TypeError, sdk.Square)
    square = sdk.Square.of(3)
    return square.area(), square.describe()


@scenario("the default export has its declared name")
def _() -> object:
    return sdk.greet("Ann")


@scenario("a DTO that extends another is accepted for it")
def _() -> object:
    gift = sdk.wrap(TEA, "Bob")
    return gift["to"], sdk.label_of(gift)


@scenario("a namespace holds functions, classes, constants and namespaces")
def _() -> object:
    start: geometry.Point = {"x": 0, "y": 0}
    end: geometry.Point = {"x": 3, "y": 4}
    count = geometry.Path([start, end]).count()
    return geometry.distance(start, end), count, geometry.units.to_inches(5.08), geometry.SIDES


@scenario("a rest parameter takes any number of arguments")
def _() -> object:
    return sdk.sum(), sdk.sum(1, 2, 3), sdk.join_all("-", "a", "b"), Cart("Ann").add(TEA, TEA).total


@scenario("each overload is called")
def _() -> object:
    text: str = sdk.double("ab")
    return text, sdk.double(4), sdk.double(4, times=3), sdk.Span("2-5").end, sdk.Span(end=9, start=1).end


@scenario("types written in place are DTOs and enums")
def _() -> object:
    measured = sdk.measure({"width": 2, "height": 3}, "cm")
    grown = sdk.grow({"kind": "circle", "radius": 2})
    return measured["area"], measured["unit"], grown["radius"] if grown["kind"] == "circle" else None


@scenario("a tuple crosses both ways")
def _() -> object:
    swapped = sdk.swap(("a", 1))
    return swapped if isinstance(swapped, tuple) else None


@scenario("applied types are resolved")
def _() -> object:
    page = sdk.first_page(Cart.parse("Cy:a,b"))
    return page["entries"][0]["name"], page["has_more"], sdk.with_defaults({"price": 2})["name"]


@scenario("a type parameter, a recursive type and `object` take any data")
def _() -> object:
    return sdk.identity("x"), sdk.Box(7).content, sdk.depth_of([1, [2, [3]]]), sdk.keys_of({"a": 1})


@scenario("a computed constant is fetched")
def _() -> object:
    return sdk.VERSION, sdk.PRIMES, sdk.UNIT_SQUARE.side


@scenario("a bigint is exact, also as unknown")
def _() -> object:
    return str(sdk.square(2**64)), str(sdk.square(-3)), str(sdk.identity(2**64))


@scenario("NaN, the infinities and -0 cross")
def _() -> object:
    return (
        math.isnan(sdk.divide(0, 0)),
        sdk.divide(1, 0) == math.inf,
        repr(sdk.divide(0, -1)) == "-0.0",
        sdk.divide(1, -0.0) == -math.inf,
        math.isnan(sdk.identity(math.nan)),
    )


@scenario("bytes cross as each of their classes")
def _() -> object:
    backwards = sdk.reverse_bytes(bytes([0, 1, 255]))
    half = sdk.first_half(memoryview(bytes([1, 2, 3, 4])))
    return list(backwards), sdk.to_hex(bytearray([1, 171])), list(half), sdk.identity(b"\x09") == b"\x09"


@scenario("megabytes arrive whole")
def _() -> object:
    backwards = sdk.reverse_bytes(bytes(index % 251 for index in range(3_000_000)))
    return len(backwards), backwards[0], backwards[-1]


@scenario("sets and read-only maps are the language's own")
def _() -> object:
    shared = sdk.common({"a", "b", "c"}, frozenset("bcd"))
    return sorted(shared & {"b", "c", "d"}), sorted(sdk.invert({"a": 1, "b": 2}).items())


@scenario("a regular expression keeps its flags")
def _() -> object:
    return (
        sdk.matches(re.compile("^a+$", re.IGNORECASE), "AAA"),
        sdk.matches(re.compile("^a+$"), "AAA"),
        sdk.matches(sdk.word_pattern("tea"), "TEA"),
    )


@scenario("generators are iterated")
def _() -> object:
    return list(sdk.count_up(5)), sum(sdk.count_up(10_000)), list(sdk.ticks(3))


@scenario("leaving an endless stream runs its finally")
def _() -> object:
    seen = []
    for number in sdk.count_up():
        seen.append(number)
        during = sdk.open_streams()
        if len(seen) == 3:
            break
    return seen, during, sdk.open_streams()


@scenario("a slow stream gives each item as it comes")
def _() -> object:
    first = next(sdk.ticks(100_000, 20))
    return first, sdk.open_streams()


@scenario("a stream that fails gives its items first")
def _() -> object:
    seen: list[float] = []
    error = error_of(NotFound, lambda: seen.extend(sdk.fail_after(3)))
    return seen, error.key


@scenario("an iterable is an argument")
def _() -> object:
    totals = sdk.total_of([1, 2, 3]), sdk.total_of(sdk.count_up(4))
    return *totals, sdk.concatenate(letter for letter in "abc"), sdk.concatenate(sdk.ticks(2))


@scenario("an error has its class and its fields")
def _() -> object:
    error = error_of(NotFound, lambda: Cart("Ann").find("milk"))
    full = error_of(CartFull, lambda: Cart("Ann").add(TEA, TEA, TEA, TEA))
    classes = type(error) is NotFound, isinstance(error, ShopError)
    return *classes, error.key, error.is_retryable, "There is no milk." in str(error), full.limit


@scenario("an error keeps its cause")
def _() -> object:
    error = error_of(CapabilityError, sdk.fail_with_cause)
    return isinstance(error, ShopError), error.__cause__.key if isinstance(error.__cause__, NotFound) else None


@scenario("an AggregateError has a message and its errors")
def _() -> object:
    error = error_of(CapabilityError, sdk.fail_twice)
    return "There is no tea." in str(error), len(error.errors), error.errors[0].key


@scenario("an error is a value")
def _() -> object:
    problems = sdk.problems_of(["a", "b"])
    return [problem.key for problem in problems], sdk.message_of(problems[0]), sdk.message_of(ValueError("mine"))


@scenario("an exception from a callback comes back as itself")
def _() -> object:
    mine = ValueError("mine")

    def fail() -> str:
        raise mine

    return error_of(ValueError, lambda: sdk.attempt(fail)) is mine


@scenario("objects are closed in the language's own way")
def _() -> object:
    with sdk.Lock() as lock:
        was_held = lock.is_held
    feed = sdk.Feed()
    was_open = feed.is_open
    feed.close()
    return was_held, lock.is_held, was_open, feed.is_open


@scenario("objects are printed and iterated in the language's own way")
def _() -> object:
    cart = Cart.parse("Cy:a,b")
    return str(cart), [item["name"] for item in cart], list(sdk.Feed())


@scenario("an object with no class is a handle of its interface")
def _() -> object:
    tally = sdk.create_tally()
    return tally.bump(), sdk.bump_twice(tally), tally.count


@scenario("a function is a result, with or without properties")
def _() -> object:
    quote = sdk.formatter("> ")
    return sdk.adder(2)(3), quote("hi"), quote.prefix
