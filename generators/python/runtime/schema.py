"""What the runtime is told about a library.

A shape says as much of a type as it takes to convert a value. It is made of literals, which cost nothing to import:

    None                                      anything
    "str", "number", "bool", "other"          a value that needs no conversion
    "plain"                                   the same, or a live collection of such: the call has given no shape
    "bigint", "bytes", "regexp", "error"
    "enum"                                    the name of a member of an enum whose values are text
    "Dog", "Address"                          a handle type or a DTO, by its name in the SDK
    ("array", item), ("record", item)         a copy
    ("set", item), ("map", item, key), ("tuple", item, ...)
    ("stream", item, is_async)
    ("list", item), ("dict", item)            a live collection
    ("callback", (parameter, ...), result)
    ("union", (tag, member), ...)
"""

import importlib
from collections.abc import Collection, Mapping, Sequence
from typing import Any, NamedTuple

Shape = str | tuple[Any, ...] | None
Rows = Sequence[tuple[Any, ...]]

PLAIN = "plain"
_COLLECTIONS = frozenset({"array", "record", "list", "dict", "set", "map", "stream"})


class Field(NamedTuple):
    wire_name: str
    shape: Shape
    is_required: bool
    keys: tuple[str, ...]
    """Its spellings in Python. A result has the first."""


class Dto:
    def __init__(self, name: str, rows: Rows) -> None:
        self.name = name
        self.fields = fields = [Field(row[0], row[1], row[2], row[3:]) for row in rows]
        self.by_wire_name = {field.wire_name: field for field in fields}
        self.by_key = self.by_wire_name | {key: field for field in fields for key in field.keys}
        self.first_keys = {key: field.keys[0] for field in fields for key in field.keys[1:]}


class Schema:
    def __init__(
        self,
        package: str,
        launch: Sequence[str],
        handles: Mapping[str, str],
        dtos: Mapping[str, Rows],
        errors: Mapping[str, tuple[str, Rows]] | None = None,
        homes: Mapping[str, str] | None = None,
        exports_all: bool = False,
    ) -> None:
        """`handles` has each type's name by its id, and `dtos` the rows of each one's `Field`s by its name.

        `errors` has both by each one's id, and `homes` the module of each class that is in a namespace.
        """
        self.errors = {type_id: Dto(name, rows) for type_id, (name, rows) in (errors or {}).items()}
        self.exports_all = exports_all
        self._homes = homes or {}
        self.package = package
        self.launch = launch
        self.handles = handles
        self._rows = dtos
        self._dtos: dict[str, Dto] = {}
        self._classes: dict[str, Any] = {}

    def dto(self, shape: Shape) -> Dto | None:
        if not isinstance(shape, str) or shape not in self._rows:
            return None
        if shape not in self._dtos:
            self._dtos[shape] = Dto(shape, self._rows[shape])
        return self._dtos[shape]

    def wider_dto(self, dto: Dto, keys: Collection[str]) -> Dto | None:
        """One that has all of a DTO's fields and these keys. A type checker lets it stand for that DTO."""
        others = (other for name in self._rows if (other := self.dto(name)))
        wider = (other for other in others if other.by_wire_name.keys() > dto.by_wire_name.keys())
        fitting = (other for other in wider if all(key in other.by_key for key in keys))
        return min(fitting, key=lambda other: len(other.fields), default=None)

    def class_named(self, name: str) -> Any:
        """Imports the class when it is first needed."""
        if name not in self._classes:
            self._classes[name] = getattr(importlib.import_module(self._homes.get(name, "."), self.package), name)
        return self._classes[name]

    def error_type_of(self, error: BaseException) -> str | None:
        """The id of its most derived class among the library's."""
        ids = {self.class_named(dto.name): type_id for type_id, dto in self.errors.items()}
        return next((ids[kind] for kind in type(error).__mro__ if kind in ids), None)


def kind_of(shape: Shape) -> str | None:
    return shape[0] if isinstance(shape, tuple) else shape


def members_of(shape: Shape) -> Sequence[tuple[str, Shape]]:
    """The tag and shape of each member of a union."""
    return shape[1:] if isinstance(shape, tuple) and shape[0] == "union" else ()


def item_of(shape: Shape) -> Shape:
    """The shape of a collection's items."""
    if isinstance(shape, tuple):
        return shape[1] if shape[0] in _COLLECTIONS else None
    return PLAIN if shape == PLAIN else None


def key_of(shape: Shape) -> Shape:
    return shape[2] if isinstance(shape, tuple) and shape[0] == "map" else None


def elements_of(shape: Shape) -> Sequence[Shape]:
    """The shapes of a tuple's elements."""
    return shape[1:] if isinstance(shape, tuple) and shape[0] == "tuple" else ()


def signature_of(shape: Shape) -> tuple[Sequence[Shape], Shape]:
    """The shapes of a callback's parameters and result."""
    return (shape[1], shape[2]) if isinstance(shape, tuple) and shape[0] == "callback" else ((), None)
