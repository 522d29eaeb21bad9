"""Shiny answers a failed download with an error page, which does not say what the file was to be."""

from __future__ import annotations

import sys
import traceback
from typing import Any
from urllib.parse import quote


def name_failed_downloads() -> None:
    """On a Shiny that keeps its downloads elsewhere, the failure is reported without the name."""
    owner: Any = getattr(sys.modules.get("shiny.session._session"), "AppSession", None)
    handle = getattr(owner, "_handle_request", None)
    if handle is None:
        return

    async def naming(session: Any, *args: Any, **kwargs: Any) -> Any:
        try:
            return await handle(session, *args, **kwargs)
        except Exception:
            name = download_name(session, args)
            if name is None:
                raise
            from starlette.responses import Response

            traceback.print_exc()
            return Response("The download failed.", 500, {"Shinydesk-Download-Name": name})

    owner._handle_request = naming


def download_name(session: Any, args: tuple[Any, ...]) -> str | None:
    try:
        from shiny.reactive import isolate
        from shiny.session import session_context

        _request, action, output = args
        name = session._downloads[output].filename if action == "download" else None
        with session_context(session), isolate():
            return quote(name() if callable(name) else name) if name else None
    except Exception:
        return None
