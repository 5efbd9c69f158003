"""What a failed call raises."""

from collections.abc import Mapping, Sequence
from types import MappingProxyType
from typing import Any


class CapabilityError(Exception):
    """A call failed.

    Attributes:
        message: What went wrong.
        code: The server's code, or `CONNECTION_FAILED` if there is no server to ask.
        capability: The id of what was called, where it is known.
        details: The `parameter` at fault, with what was `expected` and what was `actual`, where they are known.
        name: The name of the error that the library threw, such as `RangeError`, if it threw one.
        cause: That error's cause. One that is an error too is also the `__cause__`.
        errors: The errors in an `AggregateError`.
        fields: That error's fields that no class of the SDK declares, such as the `code` of one of Node's.
    """

    name: str | None = None
    cause: Any = None
    errors: Sequence[Any] = ()
    fields: Mapping[str, Any] = MappingProxyType({})
    _thrown_message: str | None = None
    """The library's own words, where `message` also names the call."""

    def __init__(
        self,
        message: str,
        code: str = "INTERNAL_ERROR",
        capability: str | None = None,
        details: Mapping[str, str] | None = None,
    ) -> None:
        super().__init__(message)
        self.message = message
        self.code = code
        self.capability = capability
        self.details = details or {}

    def __reduce__(self) -> tuple[Any, ...]:
        # The class of one of the library's errors may need more arguments than `args` holds.
        return blank_error, (type(self), self.args[0]), vars(self)


def blank_error(error_type: type[CapabilityError], message: str) -> CapabilityError:
    """An error whose own fields have yet to be set."""
    error = error_type.__new__(error_type)
    CapabilityError.__init__(error, message)
    return error


class TypeMismatchError(CapabilityError, TypeError):
    """A value has the wrong type."""


class OperationCancelled(CapabilityError):
    """A call was cancelled, or ran out of time."""

    def __init__(
        self,
        message: str = "The operation was cancelled.",
        code: str = "CANCELLED",
        capability: str | None = None,
        details: Mapping[str, str] | None = None,
    ) -> None:
        super().__init__(message, code, capability, details)


_CLASSES: dict[str, type[CapabilityError]] = {"TYPE_MISMATCH": TypeMismatchError, "CANCELLED": OperationCancelled}


def error_for(
    code: str, message: str, capability: str | None = None, details: Mapping[str, str] | None = None
) -> CapabilityError:
    return _CLASSES.get(code, CapabilityError)(message, code, capability, details)


def mismatch(message: str) -> CapabilityError:
    return error_for("TYPE_MISMATCH", message)


def connection_failed(message: str) -> CapabilityError:
    return error_for("CONNECTION_FAILED", message)
