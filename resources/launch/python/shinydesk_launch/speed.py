"""What only saves time. The app works without any of it."""

from __future__ import annotations

import gc
import importlib.util
import os
import re
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from types import ModuleType
from typing import Any

from .deferred_chat import chat_deferred
from .patching import do_nothing, step_aside

PACKAGES_HEADER = b"shinydesk-packages"
OBJECTS_PER_COLLECTION = 200_001


@contextmanager
def collector_paused() -> Iterator[None]:
    """Importing makes a great many objects and no garbage, so collecting meanwhile is lost time."""
    gc.disable()
    try:
        yield
    finally:
        gc.freeze()
        gc.enable()


def collect_seldom() -> Callable[[], None]:
    """For the app's own imports, which may make garbage too. Gives the way back."""
    usual = gc.get_threshold()
    gc.set_threshold(OBJECTS_PER_COLLECTION)
    return lambda: gc.set_threshold(*usual) if gc.get_threshold()[0] == OBJECTS_PER_COLLECTION else None


def plot_without_windows() -> None:
    """On a desktop, pyplot makes a hidden Tk window for each figure. On a server it does not."""
    shows_windows = re.compile(rb"\b(plt|pyplot|pylab|fig\w*)\.(show|ion|pause|ginput)\(")
    with suppress(OSError):
        sources = [file for pattern in ("*.py", "*/*.py") for file in Path().glob(pattern)]
        if not any(shows_windows.search(file.read_bytes()) for file in sources):
            os.environ.setdefault("MPLBACKEND", "agg")


def import_shiny() -> None:
    """Shiny imports its command line, a fifth of its loading time, only to offer run_app."""
    with chat_deferred():
        if not (takes_only_run_app() and import_with_stand_in()):
            importlib.import_module("shiny")
            step_aside("Shiny", "it uses its command line in an unknown way")
    # The server would import these as it starts, which a spare interpreter can do before.
    for name in ("protocols.http.auto", "protocols.websockets.auto", "lifespan.on"):
        with suppress(ImportError):
            importlib.import_module(f"uvicorn.{name}")


def takes_only_run_app() -> bool:
    spec = importlib.util.find_spec("shiny")
    if spec is None or spec.origin is None or not spec.origin.endswith(".py"):
        return False
    imports = re.findall(rb"(?m)^ *((?:from|import) .*\b_main\b.*?)\s*$", Path(spec.origin).read_bytes())
    return imports == [b"from ._main import run_app"]


def import_with_stand_in() -> bool:
    stand_in = sys.modules["shiny._main"] = CommandLineStandIn("shiny._main")
    try:
        importlib.import_module("shiny")
    except ImportError:
        for name in [name for name in sys.modules if name.startswith("shiny.")]:
            del sys.modules[name]
        return False
    stand_in.withdraw()
    return True


class CommandLineStandIn(ModuleType):
    run_app = staticmethod(do_nothing)

    def __getattr__(self, name: str) -> Any:
        if name.startswith("__"):
            raise AttributeError(name)
        # A Shiny that wants more gets the real module.
        self.withdraw()
        return getattr(importlib.import_module(self.__name__), name)

    def withdraw(self) -> None:
        if sys.modules.get(self.__name__) is self:
            del sys.modules[self.__name__]


def is_of_a_package(file: str) -> bool:
    """As against the app's own files. A bundle keeps its packages in a folder of another name."""
    library = Path(sys.modules["shiny"].__path__[0]).parent
    return "site-packages" in Path(file).parts or library in Path(file).parents


def cache_package_files() -> None:
    """Spares a launch a dozen requests. The header's value changes when the packages do."""
    import inspect

    try:
        from starlette.staticfiles import StaticFiles

        file_response = StaticFiles.file_response
        parameters = list(inspect.signature(file_response).parameters)
    except (ImportError, AttributeError):
        parameters = []
    if parameters[:4] != ["self", "full_path", "stat_result", "scope"]:
        return step_aside("Starlette", "it serves files in an unknown way")

    def cached(self: Any, full_path: Any, stat_result: Any, scope: Any, *args: Any, **more: Any) -> Any:
        response = file_response(self, full_path, stat_result, scope, *args, **more)
        if is_of_a_package(full_path) and PACKAGES_HEADER in dict(scope["headers"]):
            response.headers.setdefault("cache-control", "private, max-age=31536000")
            response.headers.add_vary_header(PACKAGES_HEADER.decode())
        return response

    StaticFiles.file_response = cached  # type: ignore[method-assign]
