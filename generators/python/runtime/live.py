"""Lists, dictionaries and functions that stay in the library."""

from collections.abc import Iterable, Iterator, Mapping, MutableMapping, MutableSequence
from typing import Any, Protocol, TypeVar, overload

from .errors import CapabilityError
from .handle import Handle
from .schema import Shape, item_of, signature_of

K = TypeVar("K")
T = TypeVar("T")


class Caller(Protocol):
    def __call__(self, capability: str, args: dict[str, Any], gives: Shape, takes: Mapping[str, Shape], /) -> Any: ...


class Live(Handle):
    __slots__ = ("_call", "_shape")
    _call: Caller
    _shape: Shape

    def _open(self) -> None:
        """Stands in for `__init__`, which is not run."""

    def _operate(self, family: str, operation: str, args: dict[str, Any]) -> Any:
        item = item_of(self._shape)
        gives = {"get": item, "toArray": ("array", item), "values": ("array", item)}.get(operation)
        args[family.lower()] = self
        return self._call(f"Aspire.Hosting/{family}.{operation}", args, gives, {"item": item, "value": item})


class LiveList(Live, MutableSequence[T]):
    """A list of the library's. Each operation is a call, and a loop runs over a copy."""

    __slots__ = ()

    def _do(self, operation: str, **args: object) -> Any:
        return self._operate("List", operation, args)

    def _position(self, index: int) -> int:
        length = len(self)
        if not -length <= index < length:
            raise _OutOfRange(f"Index {index} is outside a list of {length}.", "ARGUMENT_OUT_OF_RANGE")
        return index % length

    def _replace(self, items: list[T]) -> None:
        self.clear()
        self.extend(items)

    def __len__(self) -> int:
        return int(self._do("length"))

    def __iter__(self) -> Iterator[T]:
        items: list[T] = self._do("toArray")
        return iter(items)

    @overload
    def __getitem__(self, index: int) -> T: ...
    @overload
    def __getitem__(self, index: slice) -> list[T]: ...
    def __getitem__(self, index: int | slice) -> Any:
        return list(self)[index] if isinstance(index, slice) else self._do("get", index=self._position(index))

    @overload
    def __setitem__(self, index: int, value: T) -> None: ...
    @overload
    def __setitem__(self, index: slice, value: Iterable[T]) -> None: ...
    def __setitem__(self, index: int | slice, value: Any) -> None:
        if isinstance(index, slice):
            items = list(self)
            items[index] = value
            self._replace(items)
        else:
            self._do("set", index=self._position(index), value=value)

    def __delitem__(self, index: int | slice) -> None:
        positions = range(len(self))[index] if isinstance(index, slice) else [self._position(index)]
        for position in sorted(positions, reverse=True):
            self._do("removeAt", index=position)

    def __eq__(self, other: object) -> bool:
        return list(self) == list(other) if isinstance(other, list | LiveList) else NotImplemented

    def __repr__(self) -> str:
        return f"LiveList({list(self)!r})"

    def insert(self, index: int, value: T) -> None:
        self._do("insert", index=slice(index, None).indices(len(self))[0], item=value)

    def append(self, value: T) -> None:
        self._do("add", item=value)

    def clear(self) -> None:
        self._do("clear")


class _OutOfRange(CapabilityError, IndexError):
    pass


class LiveDict(Live, MutableMapping[K, T]):
    """A dictionary of the library's. Each operation is a call, and a loop runs over a copy of the keys."""

    __slots__ = ()

    def _do(self, operation: str, **args: object) -> Any:
        return self._operate("Dict", operation, args)

    def __len__(self) -> int:
        return int(self._do("count"))

    def __iter__(self) -> Iterator[K]:
        keys: list[K] = self._do("keys")
        return iter(keys)

    def __contains__(self, key: object) -> bool:
        return bool(self._do("has", key=key))

    def __getitem__(self, key: K) -> T:
        value: T = self._do("get", key=key)
        if value is None and key not in self:
            raise KeyError(key)
        return value

    def __setitem__(self, key: K, value: T) -> None:
        self._do("set", key=key, value=value)

    def __delitem__(self, key: K) -> None:
        if not self._do("remove", key=key):
            raise KeyError(key)

    def __eq__(self, other: object) -> bool:
        return dict(self) == dict(other) if isinstance(other, Mapping) else NotImplemented

    def __repr__(self) -> str:
        return f"LiveDict({dict(self)!r})"

    def clear(self) -> None:
        self._do("clear")


class LiveFunction(Live):
    """A function that the library handed out."""

    __slots__ = ()

    def __call__(self, *args: object) -> Any:
        parameters, result = signature_of(self._shape)
        return self._call("polyhost/invokeFunction", {"function": self, **numbered(args)}, result, numbered(parameters))


def numbered(items: Iterable[T]) -> dict[str, T]:
    """A function's arguments, as the wire names them."""
    return {f"p{index}": item for index, item in enumerate(items)}
