"""Lets the app call its own routes, as it could under `shiny run`, though it has no secret."""

from __future__ import annotations

import socket
from contextlib import suppress
from typing import Any
from weakref import WeakValueDictionary

from .asgi import AsgiApp, Message, Receive, Send

SECRET_HEADER = b"shiny-shared-secret"


def admitting_own_requests(guard: AsgiApp, secret: str) -> AsgiApp:
    """Adds the window's secret to a request that comes from a socket of this very process."""
    sockets: WeakValueDictionary[int, socket.socket] = WeakValueDictionary()
    create = socket.socket.__init__

    def noting(new: socket.socket, *args: Any, **more: Any) -> None:
        create(new, *args, **more)
        sockets[id(new)] = new

    socket.socket.__init__ = noting  # type: ignore[method-assign,assignment]

    def is_own(scope: Message) -> bool:
        ends = tuple(scope.get("client") or ()), tuple(scope.get("server") or ())
        for reference in sockets.valuerefs():
            one = reference()
            if one is None or one.type != socket.SOCK_STREAM:
                continue
            with suppress(OSError):
                if (one.getsockname()[:2], one.getpeername()[:2]) == ends:
                    return True
        return False

    async def wrapped(scope: Message, receive: Receive, send: Send) -> None:
        names = {name for name, _ in scope.get("headers", [])}
        # Uvicorn takes the client's address from X-Forwarded-For, which anybody can send.
        if names and not names & {SECRET_HEADER, b"x-forwarded-for"} and is_own(scope):
            scope["headers"] = [*scope["headers"], (SECRET_HEADER, secret.encode())]
        await guard(scope, receive, send)

    return wrapped
