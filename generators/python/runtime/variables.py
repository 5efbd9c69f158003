"""Attributes of modules and classes whose values stay in the library."""

from collections.abc import Callable
from typing import Any


class Variable:
    def __init__(self, read: Callable[[], object], write: Callable[[Any], None] | None) -> None:
        self.read = read
        self._write = write

    def write(self, name: str, value: object) -> None:
        if self._write is None:
            raise AttributeError(f"'{name}' is read-only.")
        self._write(value)

    def __get__(self, instance: object, owner: type | None = None) -> object:
        return self.read()


def variable(read: Callable[[], object], write: Callable[[Any], None] | None = None) -> Any:
    """To a type checker it is the value itself."""
    return Variable(read, write)


class HasVariables(type):
    """The metaclass of a class with static properties. An assignment would otherwise replace one in silence."""

    def __setattr__(cls, name: str, value: object) -> None:
        found = next((vars(owner)[name] for owner in cls.__mro__ if name in vars(owner)), None)
        if isinstance(found, Variable):
            found.write(name, value)
        else:
            super().__setattr__(name, value)
