"""Opens the window at Shiny where Starlette or FastAPI has it mounted below the root."""

from __future__ import annotations

import sys
from typing import Any
from urllib.parse import quote

from .asgi import AsgiApp, Message, Receive, Send


def opening_at_shiny(app: AsgiApp) -> AsgiApp:
    """A page or a redirect that the app itself has at the root stays."""
    path = shiny_path(app)
    if not path:
        return app

    async def wrapped(scope: Message, receive: Receive, send: Send) -> None:
        if scope["type"] != "http" or scope["path"] != "/" or b"text/html" not in header(scope, b"accept"):
            return await app(scope, receive, send)
        is_replaced = False

        async def send_page(message: Message) -> None:
            nonlocal is_replaced
            if message["type"] == "http.response.start" and not is_page(message):
                is_replaced = True
                query = b"?" + scope["query_string"] if scope["query_string"] else b""
                headers = [(b"location", quote(f"{path}/").encode() + query)]
                await send({"type": "http.response.start", "status": 307, "headers": headers})
                await send({"type": "http.response.body"})
            elif not is_replaced:
                await send(message)

        await app(scope, receive, send_page)

    return wrapped


def shiny_path(app: Any) -> str | None:
    """Where a web app has its first Shiny app, or "" if it has one at the root."""
    routing = sys.modules["starlette.routing"]
    web_app = getattr(sys.modules.get("starlette.applications"), "Starlette", routing.Router)
    if not isinstance(app, (web_app, routing.Router, routing.Mount)):
        return None
    paths = [
        route.path + below
        for route in app.routes
        if isinstance(route, routing.Mount) and "{" not in route.path
        # A mount's middleware hides its app.
        for below in ["" if is_shiny(getattr(route, "_base_app", route.app)) else shiny_path(route)]
        if below is not None
    ]
    return "" if "" in paths else next(iter(paths), None)


def is_shiny(value: object) -> bool:
    return isinstance(value, sys.modules["shiny"].App)


def is_page(start: Message) -> bool:
    if start["status"] in (404, 405):
        return False
    return bool(start["status"] != 200 or b"html" in header(start, b"content-type"))


def header(message: Message, name: bytes) -> bytes:
    found: bytes = dict(message.get("headers", [])).get(name, b"")
    return found
