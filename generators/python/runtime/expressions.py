"""Text with slots that the library fills in later. It exists only here until it is passed to a call."""

import re
from collections.abc import Mapping, Sequence
from typing import TypeVar

from .errors import mismatch
from .handle import Handle, make_handle

H = TypeVar("H", bound=Handle)

Part = Handle | str | float | bool


def from_names(expression_type: type[H], text: str, values: Mapping[str, Part]) -> H:
    """Fills each `{name}` that has a value. All other braces are text."""
    pieces = re.split(r"\{(\w+)\}", text)
    parts = [values.get(piece, f"{{{piece}}}") if index % 2 else piece for index, piece in enumerate(pieces)]
    return _from_parts(expression_type, parts)


def from_positions(expression_type: type[H], text: str, values: Sequence[Part]) -> H:
    """Fills `{0}`, `{1}` and so on or, where there are none of those, a `%s` for each value."""
    pieces = text.split("%s")
    if len(pieces) == len(values) + 1 and not re.search(r"\{\d+\}", text):
        parts = [part for pair in zip(pieces, [*values, ""], strict=True) for part in pair]
        return _from_parts(expression_type, parts)
    return from_names(expression_type, text, {str(index): value for index, value in enumerate(values)})


def from_condition(
    expression_type: type[H], condition: Handle, match: str, when_true: H | str, when_false: H | str
) -> H:
    def branch(value: H | str) -> H:
        return _from_parts(expression_type, [value]) if isinstance(value, str) else value

    template = {
        "condition": condition,
        "matchValue": match,
        "whenTrue": branch(when_true),
        "whenFalse": branch(when_false),
    }
    expression: H = make_handle(expression_type, {"$expr": template})
    return expression


def _from_parts(expression_type: type[H], parts: Sequence[object]) -> H:
    for part in parts:
        if not isinstance(part, Handle | str | int | float):
            raise mismatch(f"An expression holds text, numbers and handles, not {type(part).__name__}.")
    # As a number, a long one would lose its last digits.
    exact = [str(part) if type(part) is int else part for part in parts if part != ""]
    expression: H = make_handle(expression_type, {"$expr": {"parts": exact}})
    return expression
