"""Turns the app's file into an ASGI app."""

from __future__ import annotations

import importlib.util
import sys
from pathlib import Path

from .asgi import AsgiApp


def load_app(file: Path) -> AsgiApp:
    sys.path.insert(0, str(file.parent))
    # Nothing may be written into an installed app: on macOS it would break the signature.
    sys.dont_write_bytecode = True
    # Importing shiny.express is slow, and only a file that names it can be an Express app.
    if b"express" in file.read_bytes() and importlib.util.find_spec("shiny.express"):
        from shiny.express import is_express_app, wrap_express_app

        if is_express_app(file.name, str(file.parent)):
            return wrap_express_app(file)
    spec = importlib.util.spec_from_file_location(file.stem, file)
    if spec is None or spec.loader is None:
        sys.exit(f"{file.name} is not a Python file.")
    module = sys.modules[file.stem] = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    if not hasattr(module, "app"):
        sys.exit(f"{file.name} defines no `app`. End it with: app = App(app_ui, server)")
    app: AsgiApp = module.app
    return app
