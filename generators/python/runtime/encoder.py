"""From Python's values to the wire's."""

import math
import os
from collections.abc import Iterable, Mapping
from datetime import UTC, datetime, timedelta
from typing import Any

from .errors import connection_failed, error_for, mismatch
from .handle import Handle
from .live import LiveDict, LiveList
from .references import Reference, References
from .scalars import MAX_SAFE_INTEGER, is_exact, mark_text
from .schema import Dto, Schema, Shape, item_of, kind_of, members_of
from .tokens import CancellationToken
from .unions import member_for

UNSET: Any = ...
"""The default of a parameter for which None is a value."""

_AS_THEY_ARE = frozenset({bool, type(None)})
_MARKERS = frozenset({"$handle", "$expr", "$as", "$data", "$error"})
_MAX_DEPTH = 240


class Encoder:
    """Encodes one message."""

    def __init__(self, schema: Schema, references: References) -> None:
        self._schema = schema
        self._references = references
        self._callback_ids: list[str] = []

    def abandon(self) -> None:
        """Drops the callbacks of a message that will not be sent, which the server could never release."""
        self._references.forget({"callbacks": self._callback_ids})

    def arguments(self, args: Mapping[str, object], shapes: Mapping[str, Shape] | None) -> dict[str, object]:
        encoded = {}
        for name, value in args.items():
            if type(value) in _AS_THEY_ARE or (type(value) is str and not shapes):
                encoded[name] = value
            elif not shapes and isinstance(value, Handle):
                encoded[name] = self._encode_handle(value, name, 0)
            elif value is not UNSET:
                encoded[name] = self.encode(value, shapes.get(name) if shapes else None, name)
        return encoded

    def encode(self, value: object, shape: Shape, name: str, depth: int = 0) -> object:
        """`name` is what a complaint calls the value."""
        if type(value) in _AS_THEY_ARE:
            return value
        if isinstance(value, str):
            return mark_text(value, shape) if type(shape) is tuple else value
        if isinstance(value, int):
            if abs(value) > MAX_SAFE_INTEGER and not is_exact(value):
                raise mismatch(f"'{name}' holds a whole number that the library would round. Send it as a str.")
            return value
        if depth > _MAX_DEPTH:
            raise error_for("INVALID_ARGUMENT", f"'{name}' is nested too deeply, or holds itself.")
        if isinstance(value, Handle) and not (shape and self._is_copied(value, shape)):
            return self._encode_handle(value, name, depth)
        if isinstance(value, float) and not math.isfinite(value):
            raise mismatch(f"'{name}' holds {value}, which cannot be sent.")
        if isinstance(value, float):
            return value
        if isinstance(value, Mapping):
            return self._encode_mapping(value, member_for(shape, value, self._schema), name, depth)
        if isinstance(value, Iterable) and not isinstance(value, bytes | bytearray | type):
            items = list(value)
            item_shape = item_of(member_for(shape, items, self._schema))
            return [self.encode(item, item_shape, name, depth + 1) for item in items]
        return self._encode_other(value, shape, name)

    def _is_copied(self, handle: Handle, shape: Shape) -> bool:
        """Whether it is a live collection, given where the library takes only a plain one."""
        if not isinstance(handle, LiveList | LiveDict):
            return False
        members = [member for _, member in members_of(shape)] or [shape]
        return all(kind_of(member) not in ("list", "dict") for member in members)

    def _encode_handle(self, handle: Handle, name: str, depth: int) -> object:
        wire = handle._wire
        if not isinstance(wire, Reference):
            return {"$expr": self.encode(wire["$expr"], None, name, depth + 1)}
        if wire.owner is not self._references:
            raise connection_failed(f"{type(handle).__name__} is from a connection that has been closed.")
        return wire

    def _encode_mapping(self, value: Mapping[Any, object], shape: Shape, name: str, depth: int) -> object:
        if dto := self._schema.dto(shape):
            data = self._encode_fields(value, dto, name, depth)
        else:
            item_shape = item_of(shape)
            data = {_key(key, name): self.encode(item, item_shape, name, depth + 1) for key, item in value.items()}
        return data if _MARKERS.isdisjoint(data) else {"$data": data}

    def _encode_fields(self, value: Mapping[Any, object], dto: Dto, name: str, depth: int) -> dict[str, object]:
        if not value.keys() <= dto.by_key.keys():
            dto = self._schema.wider_dto(dto, value.keys()) or dto
        data = {}
        for key, item in value.items():
            field = dto.by_key.get(key)
            if field is None:
                known = ", ".join(field.keys[0] for field in dto.fields) or "none"
                raise error_for("INVALID_ARGUMENT", f"'{name}' has no field {key!r} ({dto.name} has {known}).")
            data[field.wire_name] = self.encode(item, field.shape, name, depth + 1)
        return data

    def _encode_other(self, value: object, shape: Shape, name: str) -> object:
        if isinstance(value, datetime):
            text = value.astimezone(UTC).isoformat(timespec="milliseconds")
            return {"$as": "datetime", "value": text.replace("+00:00", "Z")}
        if isinstance(value, timedelta):
            return value / timedelta(milliseconds=1)
        if isinstance(value, os.PathLike):
            return os.fsdecode(value)
        if isinstance(value, CancellationToken):
            return self._references.of_token(value)
        if callable(value):
            marked = self._references.of_callback(value, member_for(shape, value, self._schema))
            self._callback_ids.append(marked["value"])
            return marked
        raise mismatch(f"'{name}' holds a value of type {type(value).__name__}, which cannot be sent.")


def _key(key: object, name: str) -> str:
    if isinstance(key, str):
        return key
    if type(key) is int:
        return str(key)
    raise mismatch(f"'{name}' has a key of type {type(key).__name__}, which cannot be sent.")
