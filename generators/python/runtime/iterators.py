"""Streams: the library's as generators, and the program's as callbacks that the server pulls from."""

from collections import deque
from collections.abc import AsyncIterable, Callable, Generator, Iterable
from typing import Any, NoReturn, TypeVar

from .live import Live
from .references import Reference
from .schema import item_of

T = TypeVar("T")


class LiveStream(Live, Generator[T, None, None]):
    """Items that are pulled from the library in batches. Like any generator, it is closed when it is dropped."""

    __slots__ = ("_is_done", "_items")
    _is_done: bool
    _items: deque[T] | None
    """None until the first item is asked for."""

    def _open(self) -> None:
        self._is_done, self._items = False, None

    def __next__(self) -> T:
        while not self._items:
            if self._is_done:
                raise StopIteration
            self._items = deque()
            batch = self._call(
                "polyhost/Stream.next", {"stream": self}, ("record", ("array", item_of(self._shape))), {}
            )
            self._is_done, self._items = batch["done"], deque(batch["items"])
        return self._items.popleft()

    def send(self, value: None, /) -> T:
        return next(self)

    def throw(self, error: Any, value: Any = None, trace: Any = None, /) -> NoReturn:
        self.close()
        raise error if value is None else value

    def close(self) -> None:
        """Runs the `finally` of the library's generator."""
        was_done, self._is_done, self._items = self._is_done, True, deque()
        if not was_done:
            self._call("polyhost/Stream.close", {"stream": self}, None, {})

    def __del__(self) -> None:
        if self._items is not None and not self._is_done and isinstance(self._wire, Reference):
            self._wire.owner.close_stream(self._wire)


def puller(source: Iterable[object] | AsyncIterable[object]) -> Callable[[int], object]:
    """Answers the server's requests for batches with one item each, since the next might be long in coming."""
    items = iter(source) if isinstance(source, Iterable) else _blocking(source)

    def pull(count: int) -> object:
        if count > 0:
            for item in items:
                return {"items": [item], "done": False}
        elif isinstance(items, Generator):
            items.close()
        return {"items": [], "done": True}

    return pull


def _blocking(source: AsyncIterable[T]) -> Generator[T, None, None]:
    """Uses a loop of its own, as a callback does."""
    import asyncio

    items = aiter(source)

    async def following() -> list[T]:
        async for item in items:
            return [item]
        return []

    loop = asyncio.new_event_loop()
    try:
        while batch := loop.run_until_complete(following()):
            yield batch[0]
    finally:
        loop.run_until_complete(loop.shutdown_asyncgens())
        loop.close()
