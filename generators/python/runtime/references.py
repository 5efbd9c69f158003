"""What this program and the server hold of each other: handles, callbacks and cancellation tokens."""

import contextlib
import itertools
import threading
from collections import Counter, deque
from collections.abc import Callable
from typing import Any
from weakref import WeakKeyDictionary

from .errors import CapabilityError
from .schema import Shape
from .tokens import CancellationToken
from .transport import Transport

Callback = tuple[Callable[..., object], Shape]

_CANCELLED_TOKEN = "cancelled"
_SMALLEST_RELEASE = 256
_LARGEST_RELEASE = 10_000


class Reference(dict[str, Any]):
    """A handle or token as it is sent, which is due for release once nothing refers to it.

    Each message that uses it refers to it too, so the release cannot overtake the message. Each time that the server
    sends a handle makes a new one of these, so the counts agree.
    """

    __slots__ = ("owner",)
    owner: "References"

    def __del__(self) -> None:
        # This can run anywhere, even while a lock is held, so it only takes note.
        if "$handle" in self:
            self.owner.dropped_handles.append(self["$handle"])
        else:
            self.owner.dropped_tokens.append(self["value"])


class References:
    def __init__(self, transport: Transport) -> None:
        self.dropped_handles: deque[str] = deque()
        self.dropped_tokens: deque[str] = deque()
        self.callbacks: dict[str, Callback] = {}
        self.exceptions: dict[str, BaseException] = {}
        self.closing: deque[int] = deque()
        """The ids of the requests that `close_stream` has made."""
        self._transport = transport
        self._ids = itertools.count(1)
        self._server_tokens: dict[str, CancellationToken] = {}
        self._sent_tokens: WeakKeyDictionary[CancellationToken, dict[str, Any]] = WeakKeyDictionary()
        self._tokens_lock = threading.RLock()
        self._releasing = threading.Lock()

    def of_handle(self, handle_id: str) -> Reference:
        reference = Reference({"$handle": handle_id})
        reference.owner = self
        return reference

    def of_callback(self, callback: Callable[..., object], shape: Shape) -> dict[str, Any]:
        callback_id = f"callback_{next(self._ids)}"
        self.callbacks[callback_id] = (callback, shape)
        self._transport.listen()
        return {"$as": "callback", "value": callback_id}

    def of_exception(self, error: BaseException) -> str:
        """The id under which the library may hand it back."""
        exception_id = f"callback_{next(self._ids)}"
        self.exceptions[exception_id] = error
        return exception_id

    def close_stream(self, stream: Reference) -> None:
        """For a finalizer, which can run anywhere and so must not wait."""
        with contextlib.suppress(CapabilityError):
            params = ("polyhost/Stream.close", {"stream": stream})
            self.closing.append(self._transport.start("invokeCapability", params))

    def await_closing(self) -> None:
        """Lets the streams that the program has left finish, before its next call can see that they have not."""
        with contextlib.suppress(CapabilityError, IndexError):
            while True:
                self._transport.finish(self.closing.popleft())

    def of_token(self, token: CancellationToken) -> dict[str, Any]:
        if token.is_cancelled:
            return _marked_token(_CANCELLED_TOKEN)
        with self._tokens_lock:
            if known := self._sent_tokens.get(token):
                return known
            token_id = f"token_{next(self._ids)}"
            reference = self._sent_tokens[token] = Reference(_marked_token(token_id))
            reference.owner = self
        token.on_cancel(lambda: self._transport.notify("cancelToken", [token_id]))
        return reference

    def server_token(self, token_id: str) -> CancellationToken:
        """Its cancellation may arrive before the token itself is decoded."""
        token = CancellationToken()
        if token_id == _CANCELLED_TOKEN:
            token.cancel()
            return token
        with self._tokens_lock:
            token = self._server_tokens.setdefault(token_id, token)
            self._sent_tokens[token] = _marked_token(token_id)
        self._transport.listen()
        return token

    def forget(self, released: dict[str, list[str]]) -> None:
        """The server has dropped these."""
        for callback_id in released.get("callbacks", ()):
            self.callbacks.pop(callback_id, None)
            self.exceptions.pop(callback_id, None)
        for token_id in released.get("tokens", ()):
            self._server_tokens.pop(token_id, None)

    def release_dropped(self) -> None:
        """Tells the server what the program has dropped, once that is worth a message."""
        while len(self.dropped_handles) + len(self.dropped_tokens) >= _SMALLEST_RELEASE:
            with self._releasing:
                released = {"handles": Counter(_take(self.dropped_handles)), "tokens": _take(self.dropped_tokens)}
            self._transport.notify("release", released)


def _marked_token(token_id: str) -> dict[str, Any]:
    return {"$as": "cancellationToken", "value": token_id}


def _take(ids: deque[str]) -> list[str]:
    return [ids.popleft() for _ in range(min(len(ids), _LARGEST_RELEASE))]
