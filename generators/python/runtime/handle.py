"""The base of every object that lives in the server."""

from typing import Any, Never, NoReturn, Self


class Handle:
    """An object that lives in the server. Two handles of one object are equal, and hash alike."""

    # Without a __dict__, assigning to a misspelt property is an error.
    __slots__ = ("__weakref__", "_wire")
    _wire: dict[str, Any]

    def __init__(self, *args: Never, **keywords: Never) -> None:
        raise TypeError(f"Only the library can make a {type(self).__name__}: call a function that returns one.")

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Handle):
            return NotImplemented
        owner, other_owner = getattr(self._wire, "owner", None), getattr(other._wire, "owner", None)
        return self._wire == other._wire and owner is other_owner

    def __hash__(self) -> int:
        return hash(self._wire.get("$handle"))

    def __repr__(self) -> str:
        # The server refuses text that holds the last word, since a program that formats a handle means its value.
        return f"<{type(self).__name__} {self._wire.get('$handle', 'expression')} polyhost-python-handle>"

    def __copy__(self) -> Self:
        return self

    def __deepcopy__(self, memo: object) -> Self:
        return self

    def __reduce__(self) -> NoReturn:
        raise TypeError(f"A {type(self).__name__} lives in the server, and cannot be pickled.")


def make_handle(handle_type: type[Handle], wire: dict[str, Any]) -> Any:
    handle = object.__new__(handle_type)
    handle._wire = wire
    return handle
