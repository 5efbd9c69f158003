"""JSON-RPC messages as frames with a Content-Length header, and the bytes that may be attached to them."""

import json
from collections.abc import Callable, Iterable, Sequence
from typing import Any

from .errors import error_for

Message = dict[str, Any]
Attachment = Sequence[bytes]

_HEADER = b"Content-Length:"
_ATTACHMENT_HEADER = b"\r\nAttachment-Length:"
_MAX_FRAME_BYTES = 64 * 1024 * 1024


def _json_writer() -> Callable[[object, int], Iterable[str]]:
    """JSONEncoder sets up CPython's encoder anew for each value, which takes as long as encoding a call does."""
    plain = json.JSONEncoder(separators=(",", ":"), check_circular=False)
    try:
        make, quote = json.encoder.c_make_encoder, json.encoder.encode_basestring_ascii  # type: ignore[attr-defined]
        writer: Callable[[object, int], Iterable[str]] = make(
            None, plain.default, quote, None, ":", ",", False, False, True
        )
    except (AttributeError, TypeError):
        return lambda value, _: plain.iterencode(value)
    return writer


_json_parts = _json_writer()
_from_json = json.JSONDecoder().raw_decode


def frame(message: Message, attachment: Attachment = ()) -> bytes:
    """All that comes before the attachment."""
    message["jsonrpc"] = "2.0"
    # The text is ASCII, so its length is its size.
    body = "".join(_json_parts(message, 0))
    attached = sum(map(len, attachment)) if attachment else 0
    if len(body) + attached > _MAX_FRAME_BYTES:
        raise error_for("LIMIT_EXCEEDED", f"A message of {len(body) + attached} bytes is too large to send.")
    if attached:
        return f"Content-Length: {len(body)}\r\nAttachment-Length: {attached}\r\n\r\n{body}".encode()
    return f"Content-Length: {len(body)}\r\n\r\n{body}".encode()


def take_message(buffer: bytearray) -> Message | None:
    """Removes the first frame if all of it has arrived. Raises ValueError if it is not one."""
    header_end = buffer.find(b"\r\n\r\n")
    if header_end < 0:
        return None
    start = header_end + 4
    try:
        body_end = end = start + int(buffer[len(_HEADER) : header_end])
    except ValueError:
        length, _, attached = buffer[len(_HEADER) : header_end].partition(_ATTACHMENT_HEADER)
        body_end = start + int(length)
        end = body_end + int(attached)
    if len(buffer) < end:
        return None
    message = _from_json(buffer[start:body_end].decode())[0]
    if end > body_end:
        with memoryview(buffer) as whole, whole[body_end:end] as attachment:
            message = _with_bytes(message, attachment)
    if not isinstance(message, dict):
        raise ValueError("A message has to be an object.")  # noqa: TRY004
    del buffer[:end]
    return message


def _with_bytes(value: Any, attachment: memoryview) -> Any:
    """Puts each part of the attachment in the place that refers to it."""
    if type(value) is list:
        return [_with_bytes(item, attachment) for item in value]
    if type(value) is not dict:
        return value
    if "$data" in value:
        return {"$data": {key: _with_bytes(item, attachment) for key, item in value["$data"].items()}}
    if value.get("$as") == "bytes" and type(value["value"]) is list:
        offset, length = value["value"]
        return bytes(attachment[offset : offset + length])
    return {key: _with_bytes(item, attachment) for key, item in value.items()}
