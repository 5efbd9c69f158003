"""Numbers and text whose meaning JSON alone would lose."""

import math

from .errors import mismatch
from .schema import Shape, members_of

MAX_SAFE_INTEGER = 2**53 - 1


class WholeFloat(int):
    """A number of the library's beyond 2**53. It goes back as a number, where another int would be a bigint."""


def encode_long(number: int, shape: Shape, name: str) -> object:
    """An int beyond 2**53."""
    kinds = [member for _, member in members_of(shape)] or [shape]
    if "bigint" in kinds or (None in kinds and not isinstance(number, WholeFloat)):
        from decimal import Decimal

        # `str` refuses a number of more than 4,300 digits.
        return {"$as": "bigint", "value": str(Decimal(number))}
    if not _is_exact(number):
        raise mismatch(f"'{name}' holds a whole number that the library would round. float() accepts that.")
    return number


def decode_bigint(digits: str) -> int:
    try:
        return int(digits)
    except ValueError:
        from decimal import Decimal

        return int(Decimal(digits))


def encode_float(number: float) -> object:
    """Marks the four numbers that JSON lacks."""
    if math.isfinite(number):
        return number if number or math.copysign(1, number) > 0 else {"$as": "number", "value": "-0"}
    return {"$as": "number", "value": "NaN" if math.isnan(number) else "Infinity" if number > 0 else "-Infinity"}


def _is_exact(number: int) -> bool:
    """Whether the library, whose numbers are 64-bit floats, can hold it."""
    try:
        return float(number) == number
    except OverflowError:
        return False


class EnumMember(str):
    """The name of an enum's member, from a union that also holds text. It goes back to the library as that member."""

    tag: str


def holds_text_and_enum(shape: Shape) -> bool:
    members = dict(members_of(shape))
    return "string" in members and "enum" in members.values()


def mark_text(text: str, shape: Shape) -> object:
    """Keeps the server from taking text for the enum member of that name."""
    if not holds_text_and_enum(shape):
        return text
    if isinstance(text, EnumMember) and text.tag in dict(members_of(shape)):
        return {"$as": text.tag, "value": text}
    return {"$as": "string", "value": text}
