"""Puts the arguments of any overload under the names of the one call that covers them all."""

from collections.abc import Mapping, Sequence

from .encoder import UNSET

Overload = tuple[int, tuple[str, ...]]
"""How many parameters it requires, and the names of all but its rest parameter."""


def bind(
    name: str,
    args: Sequence[object],
    keywords: Mapping[str, object],
    overloads: Sequence[Overload],
    carriers: Sequence[str],
    rest: str | None = None,
) -> dict[str, object]:
    """`carriers` are the wire's names for the positions, and `rest` for all that follow."""
    values = _by_position(name, args, keywords, overloads) if keywords else args
    bound = dict(zip(carriers, values, strict=False))
    if rest is not None:
        bound[rest] = [None if value is UNSET else value for value in values[len(carriers) :]]
    elif len(values) > len(carriers):
        raise TypeError(f"{name}() takes at most {len(carriers)} arguments, but {len(values)} were given.")
    return bound


def _by_position(
    name: str, args: Sequence[object], keywords: Mapping[str, object], overloads: Sequence[Overload]
) -> list[object]:
    for required, names in overloads:
        remaining = names[len(args) :]
        if set(names[len(args) : required]) <= keywords.keys() <= set(remaining):
            last = max(remaining.index(keyword) for keyword in keywords)
            return [*args, *(keywords.get(parameter, UNSET) for parameter in remaining[: last + 1])]
    forms = " or ".join(f"({', '.join(names)})" for _, names in overloads)
    raise TypeError(f"No overload of {name}() takes these arguments with {', '.join(keywords)}. It takes {forms}.")
