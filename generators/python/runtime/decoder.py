"""From the wire's values to Python's."""

from datetime import datetime
from typing import Any

from .fields import Fields
from .handle import Handle, make_handle
from .live import Caller, Live, LiveDict, LiveFunction, LiveList
from .references import References
from .scalars import MAX_SAFE_INTEGER, EnumMember, holds_text_and_enum
from .schema import Schema, Shape, item_of, members_of

_LIVE: dict[str, type[Live]] = {
    "Aspire.Hosting/List": LiveList,
    "Aspire.Hosting/Dict": LiveDict,
    "callback": LiveFunction,
}


class Decoder:
    def __init__(self, schema: Schema, references: References, call: Caller) -> None:
        self._schema = schema
        self._references = references
        self._call = call

    def decode(self, value: Any, shape: Shape) -> Any:
        if type(value) is list:
            item_shape = item_of(shape)
            return [self.decode(item, item_shape) for item in value]
        if type(value) is int and abs(value) > MAX_SAFE_INTEGER:
            # JavaScript prints only the digits that tell a float from its neighbours, and zeros for the rest.
            return int(float(value))
        if type(value) is not dict:
            return value
        if "$handle" in value:
            return self._decode_handle(value["$handle"], value["$type"], shape)
        if "$as" in value:
            return self._decode_marked(value["$as"], value["value"], shape)
        return self._decode_data(value.get("$data", value), shape)

    def _decode_handle(self, handle_id: str, type_id: str, shape: Shape) -> Any:
        reference = self._references.of_handle(handle_id)
        name = self._schema.handles.get(type_id)
        if name is None and (live_type := _LIVE.get(type_id.partition("<")[0])):
            live = make_handle(live_type, reference)
            live._call, live._shape = self._call, shape
            return live
        # A class from a library that this SDK was not generated for stands in as the declared type.
        name = name or (shape if isinstance(shape, str) else None)
        return make_handle(self._schema.class_named(name) if name else Handle, reference)

    def _decode_marked(self, tag: str, value: Any, shape: Shape) -> Any:
        if tag == "datetime":
            return datetime.fromisoformat(value)
        if tag == "cancellationToken":
            return self._references.server_token(value)
        member = dict(members_of(shape)).get(tag)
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
