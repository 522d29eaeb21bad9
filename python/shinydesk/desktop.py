"""The desktop, for the server code of a Shiny app.

Each function also has a stated result in a plain browser, so one app serves both. The app gets
those results on the desktop too, unless shinydesk.yml has `desktop: {bridge: true}`.
"""

# A shipped app carries this one file and no other part of the package, so it must stand alone.

from __future__ import annotations

import os
import sys
import zlib
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any, Literal, Union, overload

__all__ = [
    "add_menu_item",
    "choose_file",
    "choose_folder",
    "choose_save_path",
    "data_dir",
    "forget_secret",
    "get_secret",
    "is_desktop",
    "notify",
    "open_externally",
    "opened_file",
    "remove_menu_item",
    "reveal_file",
    "set_taskbar_progress",
    "set_unsaved",
    "set_window_title",
]

AnyPath = Union[str, "os.PathLike[str]"]
Types = Union[str, Iterable[str], Mapping[str, Union[str, Iterable[str]]]]

# Set only where shinydesk has started the app.
_BRIDGE = os.environ.get("SHINYDESK_BRIDGE")
if _BRIDGE == "0":
    print("shinydesk's functions act as in a browser. Set desktop.bridge to true in shinydesk.yml.")


def is_desktop() -> bool:
    """Whether the app runs in shinydesk's window and can reach the desktop."""
    return _shell() is not None


@overload
def choose_file(
    title: str | None = None,
    start: AnyPath | None = None,
    types: Types | None = None,
    *,
    multiple: Literal[False] = False,
) -> Path | None: ...
@overload
def choose_file(
    title: str | None = None,
    start: AnyPath | None = None,
    types: Types | None = None,
    *,
    multiple: Literal[True],
) -> list[Path] | None: ...
def choose_file(
    title: str | None = None,
    start: AnyPath | None = None,
    types: Types | None = None,
    *,
    multiple: bool = False,
) -> Path | list[Path] | None:
    """Waits for the user to choose a file. None if they cancel, and in a browser.

    `types` holds extensions, as in `["csv", "txt"]` or `{"Tables": ["csv", "xlsx"]}`.
    """
    chosen = _ask("openFile", **_dialog_options(title, start, types), multiple=bool(multiple))
    return [Path(each) for each in chosen] if isinstance(chosen, list) else _path(chosen)


def choose_folder(title: str | None = None, start: AnyPath | None = None) -> Path | None:
    """Waits for the user to choose a folder. None if they cancel, and in a browser."""
    return _path(_ask("openFolder", **_dialog_options(title, start)))


def choose_save_path(
    title: str | None = None, start: AnyPath | None = None, types: Types | None = None
) -> Path | None:
    """Asks where to save. `start` suggests a name. None if the user cancels, and in a browser."""
    return _path(_ask("saveFile", **_dialog_options(title, start, types)))


def opened_file() -> Path | None:
    """The latest file that the app was opened with, read reactively. None in a browser."""
    session = _session()
    # In a browser, any visitor could name a file of the server's.
    if session is None or _BRIDGE is None:
        return None
    opened = session.root_scope().input["desktop_open_file"]
    return _path(opened()) if opened.is_set() else None


def open_externally(target: AnyPath) -> bool:
    """Opens a file, folder or address in the user's own program. False in a browser."""
    return bool(_ask("open", target=_text("target", os.fspath(target))))


def reveal_file(path: AnyPath) -> bool:
    """Shows a file in the file manager. False in a browser."""
    return bool(_ask("revealFile", path=_whole_path(_text("path", os.fspath(path)))))


def notify(message: str, title: str | None = None) -> bool:
    """Shows a notification of the system's. Otherwise it shows one in the page, and gives False."""
    shown = bool(_ask("notify", body=_text("message", message), title=_optional_text("title", title)))
    if not shown and _session() is not None:
        sys.modules["shiny"].ui.notification_show(f"{title}: {message}" if title else message)
    return shown


def set_window_title(title: str | None) -> bool:
    """None brings back the app's name. False in a browser."""
    return bool(_ask("setTitle", title=_optional_text("title", title)))


def set_unsaved(unsaved: bool = True) -> bool:
    """Marks the window, and has closing it ask first. False in a browser."""
    return bool(_ask("setUnsaved", unsaved=bool(unsaved)))


def set_taskbar_progress(value: float | None) -> bool:
    """Shows a value from 0 to 1 on the taskbar. None removes it. False in a browser."""
    if value is not None and not 0 <= value <= 1:
        raise ValueError("`value` must be a number from 0 to 1, or None.")
    return bool(_ask("setProgress", value=None if value is None else float(value)))


def add_menu_item(
    id: str, label: str, shortcut: str | None = None, menu: str = "File", enabled: bool = True
) -> bool:
    """Adds or replaces an item, whose clicks the input `id` counts. False in a browser."""
    item = {"id": _input_name(id), "label": _text("label", label), "menu": _text("menu", menu)}
    keys = _optional_text("shortcut", shortcut)
    return bool(_ask("addMenuItem", **item, shortcut=keys, enabled=bool(enabled)))


def remove_menu_item(id: str) -> bool:
    """False if there was no such item, and in a browser."""
    return bool(_ask("removeMenuItem", id=_input_name(id)))


def data_dir() -> Path:
    """A writable folder that lasts. In a browser it belongs to whoever runs Python."""
    folder = _path(os.environ.get("SHINYDESK_DATA_DIR"))
    if folder is None:
        base = os.environ.get("LOCALAPPDATA") or os.environ.get("XDG_DATA_HOME") or "~/.local/share"
        # Many apps are in a folder named app, so the whole path tells them apart.
        name = f"{Path.cwd().name}-{zlib.crc32(bytes(Path.cwd())):x}"
        folder = Path(base, "shinydesk", "python", name).expanduser()
    folder.mkdir(parents=True, exist_ok=True)
    return folder


def get_secret(name: str, prompt: str | None = None) -> str | None:
    """Asks the user once, and keeps the answer with the system's keychain. None if they cancel.

    In a browser and under `shinydesk verify`, it gives the environment variable `name`, or None.
    """
    secret = _ask("getSecret", name=_text("name", name), prompt=_optional_text("prompt", prompt))
    # False says that there is nobody to ask.
    if secret is False or not is_desktop():
        return os.environ.get(name) or None
    return None if secret is None else str(secret)


def forget_secret(name: str) -> bool:
    """Has `get_secret` ask again. False if there was no such secret, and in a browser."""
    return bool(_ask("forgetSecret", name=_text("name", name)))


def _shell() -> Any:
    launcher = sys.modules.get("shinydesk_launch.desktop") if _BRIDGE == "1" else None
    return getattr(launcher, "package_call", None)


def _ask(call: str, /, **args: object) -> Any:
    return _shell()(call, args) if is_desktop() else None


def _session() -> Any:
    sessions = sys.modules.get("shiny.session")
    session = sessions and sessions.get_current_session()
    # Shiny Express first runs the app with a stand-in, to draw the page.
    is_stub = session is not None and getattr(session, "is_stub_session", lambda: False)()
    return None if is_stub else session


def _input_name(id: str) -> str:
    """Inside a module, an input's name starts with the module's."""
    session = _session()
    return _text("id", id) if session is None else str(session.ns(_text("id", id)))


def _text(name: str, value: object) -> str:
    if not isinstance(value, str) or not value:
        raise TypeError(f"`{name}` must be some text.")
    return value


def _optional_text(name: str, value: object) -> str | None:
    return None if value in (None, "") else _text(name, value)


def _path(value: str | None) -> Path | None:
    return Path(value) if value else None


def _whole_path(path: str) -> str:
    return os.path.abspath(os.path.expanduser(path))


def _dialog_options(title: str | None, start: AnyPath | None, types: Types | None = None) -> dict[str, Any]:
    filters = []
    for label, group in (types if isinstance(types, Mapping) else {"": types or []}).items():
        extensions = [_text("types", each) for each in ([group] if isinstance(group, str) else group)]
        filters.append({"name": label or ", ".join(extensions).upper(), "extensions": extensions})
    place = None if start is None else os.fspath(start)
    # A bare name is only a suggestion, which the dialog puts in its usual folder.
    if place and (os.path.dirname(place) or os.path.isdir(os.path.expanduser(place))):
        place = _whole_path(place)
    return {"title": _optional_text("title", title), "defaultPath": place, "filters": filters}
