"""One connection: makes calls on it, and answers the server's."""

import contextlib
import threading
from collections.abc import Awaitable, Mapping
from typing import Any

from .decoder import Decoder
from .encoder import Encoder
from .errors import CapabilityError, connection_failed
from .framing import Message
from .launch import find_server
from .live import numbered
from .references import Callback, References
from .reporting import describe
from .schema import Schema, Shape, signature_of
from .stream import open_stream
from .transport import Transport
from .workers import Workers

_CLIENT = {"protocol": 2, "attachments": True}
_ANSWER_SECONDS = 10


class Session:
    def __init__(self, schema: Schema) -> None:
        self._server = find_server(schema.launch)
        self._silence = f"The server at {self._server.socket} does not answer."
        try:
            self.transport = Transport(open_stream(self._server.socket), self._on_request)
        except OSError as error:
            self._server.stop()
            raise connection_failed(f"Cannot connect to the server at {self._server.socket}: {error}") from None
        self._references = References(self.transport)
        self._schema = schema
        self._decoder = Decoder(schema, self._references, self.call)
        self._workers = Workers()
        self.constants: dict[str, Any] = {}
        """Those that have been fetched, by their ids. They may hold handles, so they go with the connection."""
        try:
            self._authenticate()
        except BaseException:
            self.close()
            raise

    def call(self, capability: str, args: dict[str, Any], gives: Shape, takes: Mapping[str, Shape] | None) -> Any:
        try:
            if self._references.closing:
                self._references.await_closing()
            self._references.release_dropped()
            encoder = Encoder(self._schema, self._references)
            encoded = encoder.arguments(args, takes)
            result = self.transport.request("invokeCapability", (capability, encoded), encoder.attachment)
        except CapabilityError as error:
            error.capability = error.capability or capability
            raise
        if type(result) is dict and "$error" in result:
            raise self._decoder.failure(result["$error"], capability)
        return self._decoder.decode(result, gives)

    def start_heartbeat(self, seconds: float) -> None:
        """Pings the server, so that open calls fail if it stops answering."""

        def beat() -> None:
            with contextlib.suppress(CapabilityError):
                while not self.transport.closed.wait(seconds):
                    self.transport.request_within(_ANSWER_SECONDS, self._silence, "ping", ())

        threading.Thread(target=beat, name="polyhost-heartbeat", daemon=True).start()

    def close(self) -> None:
        self.transport.close("The program closed its connection to the server.")
        self._server.stop()

    def _authenticate(self) -> None:
        params = (self._server.token, _CLIENT)
        if self.transport.request_within(_ANSWER_SECONDS, self._silence, "authenticate", params) is not True:
            raise connection_failed("The server refused the token in ASPIRE_REMOTE_APPHOST_TOKEN.")

    def _on_request(self, message: Message) -> None:
        """Runs on whichever thread is reading, so the program's own code has to run elsewhere."""
        method, params = message["method"], message.get("params", ())
        if method == "invokeCallback":
            # Looked up now, since the next message may release it.
            callback = self._references.callbacks.get(params[0])
            self._workers.run(lambda: self._answer(message["id"], callback, params[1], params[2]))
        elif method == "cancelToken":
            self._workers.run(self._references.server_token(params[0]).cancel)
        elif method == "release":
            self._references.forget(params)
        elif "id" in message:
            self._workers.run(lambda: self._refuse(message["id"], -32601, f"Unknown method: {method}"))

    def _answer(self, request_id: int, callback: Callback | None, args: Message, write_back: list[str] | None) -> None:
        if callback is None:
            return self._refuse(request_id, -32000, "The callback is unknown.")
        try:
            self._references.release_dropped()
            encoder = Encoder(self._schema, self._references)
            result = self._run(callback, args, write_back, encoder)
            self.transport.send({"id": request_id, "result": result}, encoder.attachment)
        except BaseException as error:  # noqa: BLE001 - even after sys.exit(), the library must get an answer
            self._fail(request_id, error)

    def _fail(self, request_id: int, error: BaseException) -> None:
        reason = describe(error)
        try:
            encoder = Encoder(self._schema, self._references)
            failure = {"code": -32000, "message": reason, "data": encoder.describe_error(error, "error")}
            self.transport.send({"id": request_id, "error": failure}, encoder.attachment)
        except Exception:  # noqa: BLE001 - whatever is wrong with its fields, the library must get an answer
            self._refuse(request_id, -32000, reason)

    def _refuse(self, request_id: int, code: int, reason: str) -> None:
        with contextlib.suppress(CapabilityError):
            self.transport.send({"id": request_id, "error": {"code": code, "message": reason}})

    def _run(self, callback: Callback, wire_args: Message, write_back: list[str] | None, encoder: Encoder) -> object:
        """`write_back` names the arguments whose changes to send back, if the callback has no result."""
        function, shape = callback
        parameters, result_shape = signature_of(shape)
        shapes = numbered(parameters)
        args = {name: self._decoder.decode(value, shapes.get(name)) for name, value in wire_args.items()}
        result = function(*args.values())
        if isinstance(result, Awaitable):
            result = _finish(result)
        if write_back is None:
            return encoder.arguments({"result": result}, {"result": result_shape}).get("result")
        return encoder.arguments({name: args[name] for name in write_back}, shapes)


def _finish(awaitable: Awaitable[object]) -> object:
    """Uses a loop of its own: the program's, if it has one, may be blocked in the very call that is waiting for this."""
    import asyncio

    async def wait() -> object:
        return await awaitable

    return asyncio.run(wait())
