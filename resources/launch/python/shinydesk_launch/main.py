"""The steps of a launch, in order."""

from __future__ import annotations

import os
import sys
from pathlib import Path

from .settings import setting, take_secrets, wait_for_app
from .speed import cache_package_files, collect_seldom, collector_paused, import_shiny, plot_without_windows


def main() -> None:
    secrets = take_secrets()
    sys.stdout.reconfigure(line_buffering=True)  # type: ignore[union-attr]
    with collector_paused():
        from .bookmarks import keep_bookmarks_in_data_folder
        from .desktop import use_desktop
        from .font_list import shorten_font_listing
        from .guard import Guard, forbid_second_server
        from .load_app import load_app
        from .meanwhile import Meanwhile
        from .outlast_sessions import outlast_sessions
        from .own_requests import admitting_own_requests
        from .serve import serve, treat_own_sigterm_as_exit

        treat_own_sigterm_as_exit()
        import_shiny()
    forbid_second_server()
    outlast_sessions()
    cache_package_files()
    shorten_font_listing()
    wait_for_app()
    os.chdir(setting("ENTRY_FOLDER") or ".")
    plot_without_windows()
    collect_as_usual = collect_seldom()
    use_desktop()
    keep_bookmarks_in_data_folder()
    app = Meanwhile(load_app(Path(setting("ENTRY", "app.py")).absolute()), collect_as_usual)
    guard = Guard(app, secrets)
    serve(admitting_own_requests(guard, secrets.window))
    app.finish()
    if guard.exit_request:
        raise guard.exit_request
