"""From the wire's values to Python's."""

from binascii import a2b_base64
from collections.abc import Sequence
from datetime import datetime
from typing import Any

from .errors import CapabilityError, blank_error, error_for
from .fields import Fields, MapCopy
from .handle import Handle, make_handle
from .iterators import LiveStream
from .live import Caller, Live, LiveDict, LiveFunction, LiveList
from .references import References
from .scalars import MAX_SAFE_INTEGER, EnumMember, WholeFloat, decode_bigint, holds_text_and_enum
from .schema import Schema, Shape, elements_of, item_of, key_of, members_of

_LIVE: dict[str, type[Live]] = {
    "Aspire.Hosting/List": LiveList,
    "Aspire.Hosting/Dict": LiveDict,
    "callback": LiveFunction,
    "Stream": LiveStream,
}
_UNTYPED: dict[str, Shape] = {"Set<any>": ("set", None), "Map<any,any>": ("map", None, None)}


class Decoder:
    def __init__(self, schema: Schema, references: References, call: Caller) -> None:
        self._schema = schema
        self._references = references
        self._call = call

    def decode(self, value: Any, shape: Shape) -> Any:
        if type(value) is list:
            return self._decode_list(value, shape)
        if type(value) is int and abs(value) > MAX_SAFE_INTEGER:
            # JavaScript prints only the digits that tell a float from its neighbours, and zeros for the rest.
            return WholeFloat(float(value))
        if type(value) is not dict:
            return value
        if "$handle" in value:
            return self._decode_handle(value["$handle"], value["$type"], shape)
        if "$as" in value:
            return self._decode_marked(value["$as"], value["value"], shape)
        return self._decode_data(value.get("$data", value), shape)

    def failure(self, failure: dict[str, Any], capability: str) -> BaseException:
        """What a failed call raises."""
        error = error_for(failure["code"], failure["message"], capability, failure.get("details"))
        thrown = failure.get("thrown")
        if thrown is None:
            return error
        if (own := self._references.exceptions.get(thrown.get("ref"))) is not None:
            if self._schema.exports_all or self._schema.error_type_of(own):
                return own
            # A program of a tagged library catches CALLBACK_ERROR.
            error.__cause__ = error.cause = own
            return error
        if dto := self._schema.errors.get(thrown.get("type")):
            error = blank_error(self._schema.class_named(dto.name), thrown["message"])
            error.code, error.capability = failure["code"], capability
        return self._filled(error, thrown)

    def _decode_error(self, thrown: dict[str, Any]) -> BaseException:
        if (own := self._references.exceptions.get(thrown.get("ref", ""))) is not None:
            return own
        dto = self._schema.errors.get(thrown.get("type", ""))
        error_type = self._schema.class_named(dto.name) if dto else CapabilityError
        return self._filled(blank_error(error_type, thrown["message"]), thrown)

    def _filled(self, error: CapabilityError, thrown: dict[str, Any]) -> CapabilityError:
        error.name, error._thrown_message = thrown["name"], thrown["message"]
        error.cause = self.decode(thrown.get("cause"), None)
        if isinstance(error.cause, BaseException):
            error.__cause__ = error.cause
        error.errors = self.decode(thrown.get("errors", []), None)
        given = thrown.get("fields", {})
        given = dict(given.get("$data", given))
        dto = self._schema.errors.get(thrown.get("type", ""))
        declared = {
            field.keys[0]: self.decode(given.pop(field.wire_name, None), field.shape)
            for field in (dto.fields if dto else ())
        }
        vars(error).update({"fields": self._decode_data(given, None), **declared})
        return error

    def _decode_list(self, items: list[Any], shape: Shape) -> Any:
        kind = shape[0] if type(shape) is tuple else None
        if kind == "tuple":
            return tuple(map(self.decode, items, elements_of(shape)))
        item_shape = item_of(shape)
        if kind == "map":
            key_shape = key_of(shape)
            return _hashed(MapCopy, [(self.decode(key, key_shape), self.decode(one, item_shape)) for key, one in items])
        decoded = [self.decode(item, item_shape) for item in items]
        return _hashed(set, decoded) if kind == "set" else decoded

    def _decode_handle(self, handle_id: str, type_id: str, shape: Shape) -> Any:
        reference = self._references.of_handle(handle_id)
        name = self._schema.handles.get(type_id)
        if name is None and (live_type := _LIVE.get(type_id.partition("<")[0])):
            live = make_handle(live_type, reference)
            live._call, live._shape = self._call, shape
            live._open()
            return live
        # A class from a library that this SDK was not generated for stands in as the declared type.
        name = name or (shape if isinstance(shape, str) else None)
        return make_handle(self._schema.class_named(name) if name else Handle, reference)

    def _decode_marked(self, tag: str, value: Any, shape: Shape) -> Any:
        if tag == "datetime":
            return datetime.fromisoformat(value)
        if tag == "cancellationToken":
            return self._references.server_token(value)
        if tag == "number" and type(value) is str:
            return float(value)
        if tag == "bigint":
            return decode_bigint(value)
        if tag == "bytes":
            return a2b_base64(value)
        if tag == "regexp":
            from .patterns import to_pattern

            return to_pattern(value["source"], value["flags"])
        member = dict(members_of(shape)).get(tag) or _UNTYPED.get(tag)
        if tag == "error" or tag in self._schema.errors or shape == "error":
            return self._decode_error(value)
        if member == "enum" and holds_text_and_enum(shape):
            name = EnumMember(value)
            name.tag = tag
            return name
        return self.decode(value, member)

    def _decode_data(self, data: dict[str, Any], shape: Shape) -> dict[str, Any]:
        dto = self._schema.dto(shape)
        if dto is None:
            item_shape = item_of(shape)
            return {key: self.decode(item, item_shape) for key, item in data.items()}
        fields = {}
        for wire_name, item in data.items():
            # A newer version of the library may have more fields.
            if field := dto.by_wire_name.get(wire_name):
                fields[field.keys[0]] = self.decode(item, field.shape)
        return Fields(fields, dto.first_keys) if dto.first_keys else fields


def _hashed(kind: type, items: Sequence[Any]) -> Any:
    """A set or a dict, or the list itself if Python cannot hash its keys, or would take two of them for one."""
    try:
        hashed = kind(items)
    except TypeError:
        return items
    return hashed if len(hashed) == len(items) else items
