"""From Python's values to the wire's."""

import itertools
import os
import re
from binascii import b2a_base64
from collections.abc import AsyncIterable, Callable, Collection, Iterable, Mapping
from datetime import UTC, datetime, timedelta
from typing import Any

from .errors import CapabilityError, connection_failed, error_for, mismatch
from .fields import MapCopy
from .framing import Attachment
from .handle import Handle
from .iterators import LiveStream, puller
from .live import LiveDict, LiveList
from .references import Reference, References
from .scalars import MAX_SAFE_INTEGER, encode_float, encode_long, mark_text
from .schema import PLAIN, Dto, Schema, Shape, elements_of, item_of, key_of, kind_of, members_of
from .tokens import CancellationToken
from .unions import async_stream_in, member_for

UNSET: Any = ...
"""The default of a parameter for which None is a value."""

_AS_THEY_ARE = frozenset({bool, type(None)})
_MARKERS = frozenset({"$handle", "$expr", "$as", "$data", "$error"})
_MAX_DEPTH = 240
_MAX_CAUSES = 16
_SMALLEST_ATTACHED = 1024


class Encoder:
    """Encodes one message."""

    # Most messages have neither bytes nor callbacks, and so pay for neither.
    attachment: Attachment = ()
    _attached = 0
    _callback_ids: tuple[str, ...] = ()

    def __init__(self, schema: Schema, references: References) -> None:
        self._schema = schema
        self._references = references

    def arguments(self, args: Mapping[str, object], shapes: Mapping[str, Shape] | None) -> dict[str, object]:
        encoded = {}
        try:
            for name, value in args.items():
                if type(value) in _AS_THEY_ARE or (type(value) is str and not shapes):
                    encoded[name] = value
                elif not shapes and isinstance(value, Handle):
                    encoded[name] = self._encode_handle(value, name, 0)
                elif value is not UNSET:
                    encoded[name] = self.encode(value, shapes.get(name, PLAIN) if shapes else PLAIN, name)
        except BaseException:
            # The message will not be sent, so the server could never release its callbacks.
            self._references.forget({"callbacks": list(self._callback_ids)})
            raise
        return encoded

    def encode(self, value: object, shape: Shape, name: str, depth: int = 0) -> object:
        """`name` is what a complaint calls the value."""
        if type(value) in _AS_THEY_ARE:
            return value
        if isinstance(value, str):
            return mark_text(value, shape) if type(shape) is tuple else value
        if isinstance(value, int):
            return value if abs(value) <= MAX_SAFE_INTEGER else encode_long(value, shape, name)
        if isinstance(value, float):
            return encode_float(value)
        if depth > _MAX_DEPTH:
            raise error_for("INVALID_ARGUMENT", f"'{name}' is nested too deeply, or holds itself.")
        if isinstance(value, Handle) and not (shape and _is_copied(value, shape)):
            return self._encode_handle(value, name, depth)
        if isinstance(value, Mapping):
            return self._encode_mapping(value, shape, name, depth)
        if isinstance(value, bytes | bytearray | memoryview):
            return self._encode_bytes(bytes(value))
        if isinstance(value, Iterable | AsyncIterable) and not isinstance(value, type | BaseException):
            return self._encode_items(value, shape, name, depth)
        return self._encode_other(value, shape, name, depth)

    def describe_error(self, error: BaseException, name: str, depth: int = 0) -> dict[str, object]:
        described: dict[str, object] = {"name": type(error).__name__, "message": str(error)}
        if isinstance(error, CapabilityError) and error._thrown_message is not None:
            described = {"name": error.name, "message": error._thrown_message}
        if type_id := self._schema.error_type_of(error):
            dto = self._schema.errors[type_id]
            fields = {field.keys[0]: getattr(error, field.keys[0], None) for field in dto.fields}
            described |= {"type": type_id, "fields": self._encode_fields(fields, dto, name, depth)}
        cause = error.__cause__ or (error.cause if isinstance(error, CapabilityError) else None)
        if cause is not None and depth < _MAX_CAUSES:
            described["cause"] = self.encode(cause, None, name, depth + 1)
        if isinstance(error, BaseExceptionGroup):
            described |= {"message": error.message, "errors": self.encode(error.exceptions, None, name, depth + 1)}
        described["ref"] = exception_id = self._references.of_exception(error)
        self._callback_ids += (exception_id,)
        return described

    def _encode_bytes(self, data: bytes) -> object:
        if len(data) < _SMALLEST_ATTACHED:
            return {"$as": "bytes", "value": b2a_base64(data, newline=False).decode()}
        if not isinstance(self.attachment, list):
            self.attachment = []
        self.attachment.append(data)
        self._attached += len(data)
        return {"$as": "bytes", "value": [self._attached - len(data), len(data)]}

    def _encode_items(
        self, value: Iterable[object] | AsyncIterable[object], shape: Shape, name: str, depth: int
    ) -> object:
        if not isinstance(value, Collection) and (stream := async_stream_in(shape)):
            pulling = ("callback", ("number",), ("record", ("array", item_of(stream))))
            return _marked(shape, stream, self._encode_callback(puller(value), pulling)["value"])
        if not isinstance(value, Iterable):
            raise mismatch(f"'{name}' holds an asynchronous iterable, which the library does not take there.")
        items = value if isinstance(value, set | frozenset) else list(value)
        member = member_for(shape, items, self._schema)
        if kind_of(member) == "map":
            return _marked(shape, member, self._encode_pairs(items, member, name, depth))
        # The server says so if a tuple has too many elements.
        shapes = itertools.chain(elements_of(member), itertools.repeat(item_of(member)))
        encoded = [self.encode(item, one, name, depth + 1) for item, one in zip(items, shapes, strict=False)]
        # Programs of tagged libraries count on a set arriving as an array there.
        if shape is None and self._schema.exports_all and isinstance(value, set | frozenset):
            return {"$as": "Set<any>", "value": encoded}
        return encoded if member is shape else _marked(shape, member, encoded)

    def _encode_pairs(self, pairs: Iterable[Any], shape: Shape, name: str, depth: int) -> object:
        pair = ("tuple", key_of(shape), item_of(shape))
        return [self.encode(one, pair, name, depth) for one in pairs]

    def _encode_callback(self, function: Callable[..., object], shape: Shape) -> dict[str, Any]:
        marked = self._references.of_callback(function, shape)
        self._callback_ids += (marked["value"],)
        return marked

    def _encode_handle(self, handle: Handle, name: str, depth: int) -> object:
        wire = handle._wire
        if not isinstance(wire, Reference):
            return {"$expr": self.encode(wire["$expr"], None, name, depth + 1)}
        if wire.owner is not self._references:
            raise connection_failed(f"{type(handle).__name__} is from a connection that has been closed.")
        return wire

    def _encode_mapping(self, value: Mapping[Any, object], shape: Shape, name: str, depth: int) -> object:
        member = member_for(shape, value, self._schema)
        if kind_of(member) == "map":
            return _marked(shape, member, self._encode_pairs(value.items(), member, name, depth))
        if shape is None and (isinstance(value, MapCopy) or not all(map(_is_key, value))):
            return {"$as": "Map<any,any>", "value": self._encode_pairs(value.items(), None, name, depth)}
        if dto := self._schema.dto(member):
            data = self._encode_fields(value, dto, name, depth)
        else:
            item_shape = item_of(member)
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

    def _encode_other(self, value: object, shape: Shape, name: str, depth: int) -> object:
        if isinstance(value, datetime):
            text = value.astimezone(UTC).isoformat(timespec="milliseconds")
            return {"$as": "datetime", "value": text.replace("+00:00", "Z")}
        if isinstance(value, timedelta):
            return value / timedelta(milliseconds=1)
        if isinstance(value, os.PathLike):
            return os.fsdecode(value)
        if isinstance(value, CancellationToken):
            return self._references.of_token(value)
        if isinstance(value, re.Pattern):
            from .patterns import from_pattern

            return {"$as": "regexp", "value": from_pattern(value, name)}
        if isinstance(value, BaseException):
            described = self.describe_error(value, name, depth)
            return {"$as": "error", "value": described}
        if callable(value):
            return self._encode_callback(value, member_for(shape, value, self._schema))
        raise mismatch(f"'{name}' holds a value of type {type(value).__name__}, which cannot be sent.")


def _is_copied(handle: Handle, shape: Shape) -> bool:
    """Whether the library cannot take the object itself there, but can take its items."""
    if shape == PLAIN or not hasattr(handle, "__iter__"):
        return False
    kinds = {kind_of(member) for _, member in members_of(shape)} or {kind_of(shape)}
    if isinstance(handle, LiveList | LiveDict):
        return kinds.isdisjoint(("list", "dict"))
    if isinstance(handle, LiveStream):
        # The server no longer has the items that have been fetched.
        return "stream" not in kinds or handle._items is not None
    return kinds <= {"array", "set", "stream"}


def _marked(union: Shape, member: Shape, encoded: object) -> object:
    """Says which member of a union it is, where the server would take it for an array or for text."""
    if kind_of(member) in ("set", "map", "stream"):
        for tag, candidate in members_of(union):
            if candidate is member:
                return {"$as": tag, "value": encoded}
    return encoded


def _is_key(key: object) -> bool:
    return isinstance(key, str) or type(key) is int


def _key(key: object, name: str) -> str:
    if isinstance(key, str):
        return key
    if type(key) is int:
        return str(key)
    raise mismatch(f"'{name}' has a key of type {type(key).__name__}, which cannot be sent.")
