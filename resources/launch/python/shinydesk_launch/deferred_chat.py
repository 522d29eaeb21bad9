"""Shiny imports its chat, a third of its loading time, whether or not the app has one."""

from __future__ import annotations

import importlib
import importlib.util
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from types import ModuleType
from typing import Any

CHAT_MODULES = ("shiny.ui._chat", "shiny.ui._markdown_stream")


class Later:
    """Stands for a name of a module that has not been imported."""

    def __init__(self, module: str, name: str) -> None:
        self.source = (module, name)

    def resolve(self) -> Any:
        withdraw_stand_ins()
        return getattr(importlib.import_module(self.source[0]), self.source[1])

    # A Shiny that uses the name while it loads gets the real thing.
    def __call__(self, *args: object, **more: object) -> Any:
        return self.resolve()(*args, **more)

    def __getattr__(self, name: str) -> Any:
        return getattr(self.resolve(), name)


class StandIn(ModuleType):
    def __getattr__(self, name: str) -> Later:
        if name.startswith("__"):
            raise AttributeError(name)
        return Later(self.__name__, name)


def is_deferring() -> bool:
    return any(type(sys.modules.get(name)) is StandIn for name in CHAT_MODULES)


def withdraw_stand_ins() -> None:
    for name in CHAT_MODULES:
        if type(sys.modules.get(name)) is StandIn:
            del sys.modules[name]


@contextmanager
def chat_deferred() -> Iterator[None]:
    """Around an import of a part of Shiny. Afterwards, the chat's names load on their first use."""
    if "shinychat" not in sys.modules and importlib.util.find_spec("shinychat"):
        for name in CHAT_MODULES:
            sys.modules.setdefault(name, StandIn(name))
    try:
        yield
    finally:
        withdraw_stand_ins()
    for name, module in list(sys.modules.items()):
        if name.partition(".")[0] == "shiny":
            load_on_first_use(module)


def load_on_first_use(module: ModuleType) -> None:
    names = vars(module)
    held = {name: value for name, value in names.items() if type(value) is Later}
    if not held:
        return
    # Only a package hands names on. Other code uses them, and passes __getattr__ by.
    if "__path__" not in names or "__getattr__" in names:
        names.update({name: later.resolve() for name, later in held.items()})
        return

    def fetch(name: str) -> Any:
        if name not in held:
            raise AttributeError(f"module {module.__name__!r} has no attribute {name!r}")
        return held[name] if is_deferring() else names.setdefault(name, held[name].resolve())

    for name in held:
        del names[name]
    names.update(__getattr__=fetch, __dir__=lambda: sorted({*names, *held}))
