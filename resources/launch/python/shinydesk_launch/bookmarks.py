"""Shiny saves bookmarks in the app's folder, and an installed app's folder is read-only."""

from __future__ import annotations

import re
import sys
from contextlib import suppress
from pathlib import Path

from .settings import setting

BOOKMARKS = "shiny_bookmarks"


def keep_bookmarks_in_data_folder() -> None:
    """Through the hooks that Shiny has for the servers that host it. An app's own hooks win."""
    # Before 1.4, Shiny has no bookmarks.
    bookmark = sys.modules.get("shiny.bookmark")
    if bookmark is None or not setting("DATA_DIR"):
        return
    if not all(hasattr(bookmark, f"set_global_{step}_dir_fn") for step in ("save", "restore")):
        print("shinydesk does not know this Shiny, so bookmarks stay in the app's folder.", file=sys.stderr)
        return
    app_folder, data_folder = Path.cwd(), Path(setting("DATA_DIR"))

    def save_dir(state_id: str) -> Path:
        if reads_own_bookmarks(app_folder):
            with suppress(OSError):
                return made(state_in(app_folder, state_id))
        return made(state_in(data_folder, state_id))

    def restore_dir(state_id: str) -> Path:
        state = state_in(data_folder, state_id)
        return state if state.is_dir() else state_in(app_folder, state_id)

    bookmark.set_global_save_dir_fn(save_dir)
    bookmark.set_global_restore_dir_fn(restore_dir)


def state_in(folder: Path, state_id: str) -> Path:
    # The id comes from an address, and must not lead out of the folder.
    if not re.fullmatch(r"[A-Za-z0-9_-]{1,200}", state_id):
        raise ValueError("This is not the id of a bookmark.")
    return folder / BOOKMARKS / state_id


def made(folder: Path) -> Path:
    folder.mkdir(parents=True, exist_ok=True)
    return folder


def reads_own_bookmarks(app_folder: Path) -> bool:
    """An app that names the folder of bookmarks looks for them in the usual place."""
    return any(file.is_file() and BOOKMARKS.encode() in file.read_bytes() for file in app_folder.glob("*.py"))
