"""Finds the app in a module, whatever it is called and however the module would have run it."""

from __future__ import annotations

import ast
import inspect
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from types import ModuleType
from typing import Any

import uvicorn

from .mounts import is_shiny, shiny_path

FACTORIES = ("create_app", "make_app", "build_app", "get_app")


class Served(list[Any]):
    """The apps that the module has tried to serve itself."""

    # Set where the rest of the code is meant for after the server's end.
    stops_caller = False


class Caught(BaseException):
    pass


@contextmanager
def catching_servers() -> Iterator[Served]:
    import shiny

    served = Served()

    def catcher(plain: Any) -> Any:
        def run(app: object = None, *args: object, **more: object) -> object:
            if threading.current_thread() is not threading.main_thread():
                return plain(app, *args, **more)
            served.append(app)
            if served.stops_caller:
                raise Caught
            return None

        return run

    runners = [(shiny, "run_app"), (shiny.App, "run"), (uvicorn, "run")]
    before = [(owner, name, getattr(owner, name)) for owner, name in runners]
    for owner, name, plain in before:
        setattr(owner, name, catcher(plain))
    try:
        yield served
    finally:
        for owner, name, plain in before:
            setattr(owner, name, plain)


def app_in(module: ModuleType, file: Path, name: str | None, served: Served) -> Any:
    names = vars(module)
    if name is None and not hasattr(module, "app"):
        found = unnamed_app(names, served)
        if found is None:
            run_main_block(file, names, served)
            found = unnamed_app(names, served)
        if found is not None:
            return found
        name = next((each for each in FACTORIES if each in names), None)
    name = name or "app"
    app = getattr(module, name, None)
    if app is None:
        sys.exit(f"{file.name} defines no `{name}`. End it with: {name} = App(app_ui, server)")
    return app() if is_factory(app) else app


def unnamed_app(names: dict[str, Any], served: Served) -> Any:
    values = [*names.values(), *served]
    hosts = [each for each in values if shiny_path(each) is not None]
    apps = hosts or [each for each in values if is_shiny(each)]
    return apps[-1] if apps else None


def run_main_block(file: Path, names: dict[str, Any], served: Served) -> None:
    tree = ast.parse(file.read_bytes(), str(file))
    tree.body = [
        line
        for block in tree.body
        if isinstance(block, ast.If) and "'__main__'" in ast.unparse(block.test)
        for line in block.body
    ]
    served.stops_caller = True
    with suppress(Caught):
        exec(compile(tree, str(file), "exec", dont_inherit=True), names)


def is_factory(value: object) -> bool:
    if not inspect.isfunction(value) or inspect.iscoroutinefunction(value):
        return False
    return all(each.default is not each.empty for each in inspect.signature(value).parameters.values())
