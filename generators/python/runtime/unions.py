"""Chooses the member of a union by which to convert a mapping, a list or a function.

The server makes the final choice. This one only settles whose keys to spell and whose arguments to convert.
"""

from collections.abc import Mapping

from .handle import Handle
from .schema import Schema, Shape, elements_of, item_of, kind_of, members_of

_LOOKAHEAD = 4
_PLAIN: dict[str | None, type | tuple[type, ...]] = {
    "str": str,
    "enum": str,
    "number": (int, float),
    "bigint": int,
    "bool": bool,
}


def member_for(shape: Shape, value: object, schema: Schema) -> Shape:
    """The first member that fits, or else the nearest, which can say best what is wrong."""
    members = [member for _, member in members_of(shape)]
    if not members:
        return shape
    if isinstance(value, set | frozenset):
        members.sort(key=lambda member: kind_of(member) != "set")
    for member in members:
        if _fits(member, value, schema, _LOOKAHEAD):
            return member
    near = [member for member in members if _fits(member, value, schema, 0)]
    return min(near, key=lambda member: _unknown_keys(member, value, schema), default=None)


def async_stream_in(shape: Shape) -> Shape:
    """The shape itself or its member, if that is a stream whose items the library can wait for."""
    members = [member for _, member in members_of(shape)] or [shape]
    return next((one for one in members if isinstance(one, tuple) and one[0] == "stream" and one[2]), None)


def _unknown_keys(shape: Shape, value: object, schema: Schema) -> int:
    dto = schema.dto(shape)
    return len(value.keys() - dto.by_key.keys()) if dto and isinstance(value, Mapping) else 0


def _fits(shape: Shape, value: object, schema: Schema, levels: int) -> bool:
    def inside(inner: Shape, item: object) -> bool:
        return levels == 0 or _fits(inner, item, schema, levels - 1)

    kind = kind_of(shape)
    if shape is None or value is None:
        return True
    if kind == "union":
        return any(_fits(member, value, schema, levels) for _, member in members_of(shape))
    if isinstance(value, Mapping) and kind in ("record", "dict", "map"):
        return all(inside(item_of(shape), item) for item in value.values())
    if isinstance(value, Mapping):
        dto = schema.dto(shape)
        if dto is None or levels == 0:
            return dto is not None
        if _unknown_keys(shape, value, schema):
            return False
        given = {dto.by_key[key].wire_name: item for key, item in value.items()}
        return all(
            inside(field.shape, given[field.wire_name]) if field.wire_name in given else not field.is_required
            for field in dto.fields
        )
    if isinstance(value, list | tuple) and kind == "tuple":
        return len(value) <= len(elements_of(shape)) and all(map(inside, elements_of(shape), value))
    if isinstance(value, list | tuple | set | frozenset):
        return kind in ("array", "list", "set", "stream") and all(inside(item_of(shape), item) for item in value)
    if isinstance(value, str | int | float):
        return isinstance(value, _PLAIN.get(kind, ()))
    if callable(value) and not isinstance(value, Handle):
        return kind == "callback"
    return not isinstance(value, Handle) or (kind not in _PLAIN and schema.dto(shape) is None)
