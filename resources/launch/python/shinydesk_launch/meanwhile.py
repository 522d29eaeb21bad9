"""Python idles while the window loads the page, so it then loads what the first outputs will need."""

from __future__ import annotations

import asyncio
import importlib
import inspect
import json
import sys
import warnings
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from pathlib import Path

from .asgi import AsgiApp, Message, Receive, Send
from .settings import setting
from .speed import is_of_a_package

# What is imported later than this was not needed for the first outputs.
FIRST_OUTPUTS_SECONDS = 3


class Meanwhile:
    def __init__(self, app: AsgiApp, when_open: Callable[[], None]) -> None:
        self.app = app
        self.when_open = when_open
        self.loaded_before: set[str] | None = None
        self.has_session = False
        folder = setting("LAUNCH_CACHE")
        self.file = Path(folder, "imports-1.json") if folder else None

    async def __call__(self, scope: Message, receive: Receive, send: Send) -> None:
        loop = asyncio.get_running_loop()
        if scope["type"] == "websocket" and not self.has_session:
            self.has_session = True
            loop.call_later(FIRST_OUTPUTS_SECONDS, self.finish)
        await self.app(scope, receive, send)
        if scope["type"] == "http" and self.loaded_before is None:
            self.loaded_before = set(sys.modules)
            imports = [partial(importlib.import_module, name) for name in self.last_imports()]
            # The first inspect.stack() indexes every module, and Shiny calls it for each reactive value.
            self.take_steps([*imports, inspect.stack, draw_some_text])

    def take_steps(self, steps: list[Callable[[], object]]) -> None:
        """One at a time, so that requests are answered in between."""
        if self.has_session or not steps:
            return
        with suppress(Exception), warnings.catch_warnings():
            warnings.simplefilter("ignore")
            steps[0]()
        asyncio.get_running_loop().call_soon(self.take_steps, steps[1:])

    def last_imports(self) -> list[str]:
        with suppress(OSError, ValueError, KeyError, TypeError):
            kept = json.loads(self.file.read_bytes()) if self.file else {}
            if kept["packages"] == setting("PACKAGES_VERSION"):
                return [name for name in kept["modules"] if is_part_of_loaded_package(str(name))]
        return []

    def finish(self) -> None:
        """Notes what the first outputs imported, for the next launch."""
        self.when_open()
        if not (self.file and self.has_session and self.loaded_before):
            return
        modules = [name for name in list(sys.modules) if name not in self.loaded_before]
        with suppress(OSError):
            self.file.parent.mkdir(parents=True, exist_ok=True)
            self.file.write_text(json.dumps({"packages": setting("PACKAGES_VERSION"), "modules": modules}))
        self.file = None


def is_part_of_loaded_package(name: str) -> bool:
    """An app may set things up before it imports a package, or its own code. Those wait for it."""
    return is_of_a_package(getattr(sys.modules.get(name.partition(".")[0]), "__file__", None) or "")


def draw_some_text() -> None:
    """Loads Matplotlib's font and renderer. The figure is not pyplot's, so the app never sees it."""
    if "matplotlib.figure" in sys.modules:
        figure = sys.modules["matplotlib.figure"].Figure(figsize=(0.2, 0.2))
        figure.text(0, 0, "0123456789")
        importlib.import_module("matplotlib.backends.backend_agg").FigureCanvasAgg(figure).draw()
