"""Numbers and text whose meaning JSON alone would lose."""

from .schema import Shape, members_of

MAX_SAFE_INTEGER = 2**53 - 1


def is_exact(number: int) -> bool:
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
