"""Dicts that remember more than their items."""

from collections.abc import Mapping
from typing import Any


class MapCopy(dict[Any, Any]):
    """A copy of one of the library's maps. Where any type will do, it goes back as a map, with its keys as they are."""


class Fields(dict[str, Any]):
    """A DTO whose keys have two spellings. It holds each field once, under its first spelling, and answers to the other too."""

    def __init__(self, fields: Mapping[str, Any], first_keys: Mapping[str, str]) -> None:
        super().__init__(fields)
        self._first_keys = first_keys

    def _first(self, key: Any) -> Any:
        # While one is being unpickled, its items are set before its attributes.
        return getattr(self, "_first_keys", {}).get(key, key)

    def __getitem__(self, key: str) -> Any:
        return super().__getitem__(self._first(key))

    def __setitem__(self, key: str, value: Any) -> None:
        super().__setitem__(self._first(key), value)

    def __delitem__(self, key: str) -> None:
        super().__delitem__(self._first(key))

    def __contains__(self, key: object) -> bool:
        return super().__contains__(self._first(key))

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Mapping):
            return NotImplemented
        return super().__eq__({self._first(key): value for key, value in other.items()})

    def __ne__(self, other: object) -> bool:
        return not self == other

    def get(self, key: str, default: Any = None, /) -> Any:
        return super().get(self._first(key), default)

    def pop(self, key: str, /, *default: Any) -> Any:
        return super().pop(self._first(key), *default)

    def setdefault(self, key: str, default: Any = None, /) -> Any:
        return super().setdefault(self._first(key), default)

    def update(self, other: Any = (), /, **more: Any) -> None:
        for key, value in dict(other, **more).items():
            self[key] = value

    def copy(self) -> "Fields":
        return Fields(self, self._first_keys)
