"""The steps of a launch, in order."""

from __future__ import annotations

import os
import sys
from pathlib import Path

from .settings import setting, take_secrets
from .speed import cache_package_files, collector_paused, import_shiny


def main() -> None:
    secrets = take_secrets()
    sys.stdout.reconfigure(line_buffering=True)  # type: ignore[union-attr]
    with collector_paused():
        from .bookmarks import keep_bookmarks_in_data_folder
        from .desktop import use_desktop
        from .font_list import shorten_font_listing
        from .guard import Guard, forbid_second_server
        from .load_app import load_app
        from .outlast_sessions import outlast_sessions
        from .own_requests import admitting_own_requests
        from .serve import serve, treat_own_sigterm_as_exit

        treat_own_sigterm_as_exit()
        import_shiny()
    forbid_second_server()
    outlast_sessions()
    cache_package_files()
    shorten_font_listing()
    os.chdir(setting("ENTRY_FOLDER") or ".")
    use_desktop()
    keep_bookmarks_in_data_folder()
    guard = Guard(load_app(Path(setting("ENTRY", "app.py")).absolute()), secrets)
    serve(admitting_own_requests(guard, secrets.window))
    if guard.exit_request:
        raise guard.exit_request
