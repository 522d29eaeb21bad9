"""Runs the server, on the port or the Unix socket of the settings, until it is told to stop."""

from __future__ import annotations

import asyncio
import os
import signal
import socket
from types import FrameType

import uvicorn

from .asgi import AsgiApp
from .downloads import name_failed_downloads
from .patching import refuse_to_start
from .settings import setting, upload_limit


def serve(app: AsgiApp) -> None:
    for name in ("startup", "handle_exit"):
        if not hasattr(uvicorn.Server, name):
            refuse_to_start("Uvicorn", f"it has no Server.{name}() where one is expected")
    name_failed_downloads()
    config = uvicorn.Config(
        app,
        host=setting("HOST", "127.0.0.1"),
        port=int(setting("PORT", "3838")),
        uds=setting("SOCKET") or None,
        interface="asgi3",
        lifespan="on",
        # Shiny does not work on uvloop.
        loop="asyncio",
        log_level="warning",
        # Over loopback, compressing only costs time.
        ws_per_message_deflate=False,
        # An input's value can be a whole image, and uvicorn's own limit is 16 MB.
        ws_max_size=upload_limit(),
        # A busy app, or a laptop's sleep, must not end the session.
        ws_ping_interval=None,
        timeout_graceful_shutdown=2,
    )
    try:
        Server(config).run()
    except (KeyboardInterrupt, asyncio.CancelledError):
        pass


class Server(uvicorn.Server):
    async def startup(self, sockets: list[socket.socket] | None = None) -> None:
        await super().startup(sockets)
        if self.started:
            print("\nSHINYDESK_READY", flush=True)

    def handle_exit(self, sig: int, frame: FrameType | None) -> None:
        super().handle_exit(sig, frame)
        # A stop request and an interrupt may both arrive; together they would skip the clean-up.
        self.force_exit = False


def treat_own_sigterm_as_exit() -> None:
    """An app that terminates itself means to end; a SIGTERM from outside is a failure."""
    kill = os.kill

    def patched(pid: int, number: int, /) -> None:
        if pid == os.getpid() and number == signal.SIGTERM:
            signal.raise_signal(signal.SIGINT)
        else:
            kill(pid, number)

    os.kill = patched
