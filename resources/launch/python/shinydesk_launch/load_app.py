"""Turns the app's file into an ASGI app."""

from __future__ import annotations

import importlib.util
import re
import sys
from pathlib import Path

from .asgi import AsgiApp
from .deferred_chat import chat_deferred
from .find_app import app_in, catching_servers
from .mounts import opening_at_shiny
from .own_modules import import_entry, prepare_imports


def load_app(entry: Path) -> AsgiApp:
    """`entry` may end in the name of the app within the file, as in `main.py:site`."""
    stated = re.fullmatch(r"(?i)(.+\.py):(\w+)", entry.name)
    file, name = (entry.with_name(stated[1]), stated[2]) if stated else (entry, None)
    # Nothing may be written into an installed app: on macOS it would break the signature.
    sys.dont_write_bytecode = True
    with catching_servers() as served:
        module_name = prepare_imports(file, is_named_as_module=name is not None)
        # Importing shiny.express is slow, and only a file that names it can be an Express app.
        if b"express" in file.read_bytes() and importlib.util.find_spec("shiny.express"):
            with chat_deferred():
                from shiny.express import is_express_app, wrap_express_app

            if is_express_app(file.name, str(file.parent)):
                return wrap_express_app(file)
        return opening_at_shiny(app_in(import_entry(file, module_name), file, name, served))
