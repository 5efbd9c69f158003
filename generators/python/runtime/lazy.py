"""Imports each of a package's names when it is first used."""

import importlib
import sys
from collections.abc import Callable, Collection, Mapping
from types import ModuleType
from typing import Any


def lazy_exports(
    package: str, homes: Mapping[str, tuple[str, str]], variables: Collection[str] = ()
) -> tuple[Callable[[str], object], Callable[[], list[str]]]:
    """The package's `__getattr__` and `__dir__`.

    `homes` has each export's module, and its name there, which is empty for a namespace. Reading or writing one of
    `variables` goes to the library.
    """

    def find(name: str) -> Any:
        module, own_name = homes[name]
        home = importlib.import_module(module, package)
        return getattr(home, own_name) if own_name else home

    def load(name: str) -> object:
        if name not in homes:
            raise AttributeError(f"module '{package}' has no attribute '{name}'", name=name, obj=sys.modules[package])
        if name in variables:
            return find(name).read()
        value = find(name)
        setattr(sys.modules[package], name, value)
        return value

    class Package(ModuleType):
        def __setattr__(self, name: str, value: object) -> None:
            if name in variables:
                find(name).write(name, value)
            else:
                super().__setattr__(name, value)

    if variables:
        sys.modules[package].__class__ = Package
    return load, lambda: list(homes)
