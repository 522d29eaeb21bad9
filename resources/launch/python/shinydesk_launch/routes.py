"""What the shell may ask of the server. The app never sees these requests."""

from __future__ import annotations

import signal

from .asgi import AsgiApp, Message, Receive, Send, respond


async def ping(_scope: Message, _receive: Receive, send: Send) -> None:
    await respond(send, 200, b"ok")


async def stop(_scope: Message, _receive: Receive, send: Send) -> None:
    signal.raise_signal(signal.SIGINT)
    await respond(send, 200, b"ok")


OWN_ROUTES: dict[str, AsgiApp] = {"/__shinydesk__/ping": ping, "/__shinydesk__/stop": stop}

# Those that the window may ask too. The others need the shell's own secret.
WINDOW_ROUTES = {"/__shinydesk__/ping"}
