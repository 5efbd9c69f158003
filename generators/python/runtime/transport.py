"""JSON-RPC over one stream, for any number of threads.

Handing each reply from a reader thread to its caller would cost more than the round trip. So a caller that finds
nobody reading reads for itself, as the leader, and delivers whatever is for the others, who follow.
"""

import contextlib
import itertools
import threading
import time
from collections.abc import Callable
from queue import SimpleQueue
from typing import Any

from .errors import CapabilityError, connection_failed, error_for
from .framing import Attachment, Message, frame, take_message
from .stream import Stream

_READ_BYTES = 64 * 1024
_LONG_READ_BYTES = 256 * 1024
_IDLE_SECONDS = 0.005


class Transport:
    def __init__(self, stream: Stream, on_request: Callable[[Message], None]) -> None:
        """`on_request` gets the server's requests and notifications, in order, and must not block."""
        self.failure: str | None = None
        self.closed = threading.Event()
        self._stream = stream
        self._on_request = on_request
        self._ids = itertools.count()
        self._last_id = 0
        self._buffer = bytearray()
        # Re-entrant, so that a signal handler can cancel a token.
        self._writing = threading.RLock()
        self._reading = threading.Lock()
        self._leader: int | None = None
        self._replies: dict[int, Message] = {}
        self._followers: dict[int, SimpleQueue[None]] = {}
        self._is_listening = threading.Lock()

    def request(self, method: str, params: object, attachment: Attachment = ()) -> Any:
        if self._leader == threading.get_ident():
            raise error_for("PROTOCOL_ERROR", "A signal handler or finalizer cannot make a call during another call.")
        self._last_id = request_id = next(self._ids)
        self.send({"id": request_id, "method": method, "params": params}, attachment)
        return self.finish(request_id)

    def start(self, method: str, params: object) -> int:
        """Sends a request without waiting. Its reply is kept until `finish` is given the id."""
        request_id = next(self._ids)
        self.send({"id": request_id, "method": method, "params": params})
        return request_id

    def finish(self, request_id: int) -> Any:
        if not self._try_to_lead(request_id):
            self._follow(request_id)
        reply = self._replies.pop(request_id, None)
        if reply is None:
            raise connection_failed(self.failure or "")
        if "error" in reply:
            raise error_for("PROTOCOL_ERROR", reply["error"]["message"])
        return reply.get("result")

    def request_within(self, seconds: float, complaint: str, method: str, params: object) -> Any:
        """Gives the connection up if the server does not answer in time."""
        timer = threading.Timer(seconds, self.close, [complaint])
        timer.daemon = True
        timer.start()
        try:
            return self.request(method, params)
        finally:
            timer.cancel()

    def notify(self, method: str, params: object) -> None:
        with contextlib.suppress(CapabilityError):
            self.send({"method": method, "params": params})

    def send(self, message: Message, attachment: Attachment = ()) -> None:
        data = frame(message, attachment)
        with self._writing:
            if self.failure is None:
                try:
                    self._stream.sendall(data)
                    for part in attachment:
                        self._stream.sendall(part)
                    return
                except OSError:
                    self.close("The server closed the connection.")
                except BaseException:
                    self.close("The program was interrupted in the middle of a message to the server.")
                    raise
        raise connection_failed(self.failure or "")

    def listen(self) -> None:
        """From now on the server may speak first, so someone has to read while no call is open."""
        if self._is_listening.acquire(blocking=False):
            threading.Thread(target=self._read_when_idle, name="polyhost-reader", daemon=True).start()

    def close(self, reason: str) -> None:
        """Fails every open request, and every later one, with the reason."""
        if self.failure is None:
            self.failure = reason
            self._stream.close()
            self.closed.set()
        for follower in self._followers.copy().values():
            follower.put(None)

    def _try_to_lead(self, request_id: int) -> bool:
        if not self._reading.acquire(False):
            return False
        try:
            self._leader = threading.get_ident()
            while request_id not in self._replies and self.failure is None:
                self._read()
        finally:
            self._step_down()
        return True

    def _follow(self, request_id: int) -> None:
        wake_up = self._followers[request_id] = SimpleQueue()
        try:
            while request_id not in self._replies and self.failure is None and not self._try_to_lead(request_id):
                wake_up.get()
        finally:
            del self._followers[request_id]
            # This thread may have been woken to lead, and no longer need to.
            if not self._reading.locked():
                self._wake_successor()

    def _step_down(self) -> None:
        self._leader = None
        self._reading.release()
        if self._followers:
            self._wake_successor()

    def _wake_successor(self) -> None:
        for follower in self._followers.copy().values():
            follower.put(None)
            break

    def _read_when_idle(self) -> None:
        """Leads only once calls have paused, and only until they resume."""
        while self.failure is None:
            seen = self._last_id
            time.sleep(_IDLE_SECONDS)
            if seen != self._last_id:
                continue
            self._reading.acquire()
            try:
                self._leader = threading.get_ident()
                while seen == self._last_id and self.failure is None:
                    self._read()
            finally:
                self._step_down()

    def _read(self) -> None:
        """Waits for bytes, and delivers each message that they complete."""
        try:
            data = self._stream.recv(_LONG_READ_BYTES if self._buffer else _READ_BYTES)
        except OSError as error:
            # One without a number is from a signal handler, such as an alarm's TimeoutError.
            if error.errno is None:
                raise
            data = b""
        if not data:
            return self.close("The server closed the connection.")
        self._buffer += data
        try:
            while self._buffer and (message := take_message(self._buffer)) is not None:
                self._deliver(message)
        except ValueError:
            self.close("The server sent something that is not JSON-RPC.")

    def _deliver(self, message: Message) -> None:
        request_id = message.get("id")
        if "method" in message:
            self._on_request(message)
        elif request_id is None:
            self.close(message.get("error", {}).get("message", "The server refused the connection."))
        else:
            self._replies[request_id] = message
            if follower := self._followers.get(request_id):
                follower.put(None)
