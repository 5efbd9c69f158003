"""What generated code calls. It connects at the first call."""

import atexit
import contextlib
import os
import sys
import threading
from collections.abc import Callable, Generator, Mapping
from typing import Any, TypeVar

from .errors import CapabilityError
from .fields import Fields
from .handle import Handle
from .reporting import report_plainly
from .schema import Schema, Shape
from .session import Session

H = TypeVar("H", bound=Handle)
T = TypeVar("T")


class Client:
    _session: Session | None
    _lock: "threading.RLock"
    _programs: int

    def __init__(self, schema: Schema) -> None:
        self.schema = schema
        self._log: Callable[[str], None] | None = None
        self._reset()
        atexit.register(self.disconnect)
        if sys.platform != "win32":
            # Two processes on one connection would take each other's replies.
            os.register_at_fork(after_in_child=self._reset)

    def call(  # type: ignore[type-var]  # The generated signature supplies the result's type.
        self, capability: str, args: dict[str, Any], *, gives: Shape = None, takes: Mapping[str, Shape] | None = None
    ) -> T:
        session = self._session or self._connected()
        result: T
        if self._log is None:
            result = session.call(capability, args, gives, takes)
        else:
            with _logged(self._log, capability):
                result = session.call(capability, args, gives, takes)
        return result

    def do(self, capability: str, args: dict[str, Any], *, takes: Mapping[str, Shape] | None = None) -> None:
        """A call without a result."""
        _: object = self.call(capability, args, takes=takes)

    def chain(
        self, receiver: H, capability: str, args: dict[str, Any], *, takes: Mapping[str, Shape] | None = None
    ) -> H:
        """A fluent call, whose result is null when it is the receiver itself."""
        result: H | None = self.call(capability, args, gives=type(receiver).__name__, takes=takes)
        return receiver if result is None else result

    def construct(
        self, handle: Handle, capability: str, args: dict[str, Any], *, takes: Mapping[str, Shape] | None = None
    ) -> None:
        """Calls a constructor, and makes the handle stand for the new object."""
        made: Handle = self.call(capability, args, takes=takes)
        handle._wire = made._wire

    def fetch(self, capability: str, *, gives: Shape = None) -> Any:
        """A constant that the library has to compute."""
        constants = (self._session or self._connected()).constants
        if capability not in constants:
            constants[capability] = self.call(capability, {}, gives=gives)
        return constants[capability]

    def constant(self, name: str, fields: Mapping[str, object]) -> Any:
        """A DTO that can be read by either spelling of its keys."""
        dto = self.schema.dto(name)
        return Fields(fields, dto.first_keys if dto else {})

    def connect(self) -> None:
        """Connects now, rather than at the first call. After a connection has ended, this makes a new one."""
        self._connected()

    def disconnect(self) -> None:
        """Closes the connection, and stops a server that the SDK started. A program that simply ends need not."""
        if self._session:
            self._session.close()

    @contextlib.contextmanager
    def program(
        self, enter: Callable[[], T], debug: bool | None, heartbeat_interval: float | None
    ) -> Generator[T, None, None]:
        """The connection for the `with` block of an entry function."""
        if heartbeat_interval is not None and heartbeat_interval <= 0:
            raise ValueError("heartbeat_interval has to be a positive number of seconds.")
        report_plainly()
        if debug or (debug is None and os.environ.get("ASPIRE_DEBUG", "").lower() == "true"):
            self._log = _debug_log(self.schema.package)
        with self._lock:
            session = self._connected()
            self._programs += 1
        try:
            if heartbeat_interval is not None:
                session.start_heartbeat(heartbeat_interval)
            yield enter()
        finally:
            with self._lock:
                self._programs -= 1
                if self._programs == 0:
                    self._log = None
                    self.disconnect()

    def _connected(self) -> Session:
        with self._lock:
            if self._session is None or self._session.transport.failure is not None:
                self.disconnect()
                self._session = Session(self.schema)
            return self._session

    def _reset(self) -> None:
        self._session = None
        self._lock = threading.RLock()
        self._programs = 0


def with_fields(options: Any, fields: Mapping[str, object]) -> object:
    """An entry function's options, with those that were given as keywords on top."""
    given = {key: value for key, value in fields.items() if value is not None}
    if given and not isinstance(options, Mapping | None):
        raise TypeError(f"'options' has to be a dict, since there are also the keywords {', '.join(given)}.")
    return {**(options or {}), **given} if given else options


def _debug_log(name: str) -> Callable[[str], None]:
    import logging

    logger = logging.getLogger(name)
    logger.setLevel(logging.INFO)
    if not logger.hasHandlers():
        logger.addHandler(logging.StreamHandler())
    return logger.info


@contextlib.contextmanager
def _logged(log: Callable[[str], None], capability: str) -> Generator[None, None, None]:
    """Arguments and results are left out, since they may be secrets."""
    log(f"-> {capability}")
    try:
        yield
    except CapabilityError as error:
        log(f"<- {capability} [{error.code}]")
        raise
    log(f"<- {capability}")
