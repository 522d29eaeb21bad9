"""Starts the Shiny app in the working folder.

All settings come from the environment, so that no path or name is ever part of script text.
"""

from __future__ import annotations

import asyncio
import gc
import hmac
import importlib.util
import os
import signal
import socket
import sys
from collections.abc import Awaitable, Callable, MutableMapping
from pathlib import Path
from types import FrameType, ModuleType
from typing import Any

# Importing makes a great many objects and no garbage, so collecting meanwhile is lost time.
gc.disable()

import uvicorn  # noqa: E402

Message = MutableMapping[str, Any]
Receive = Callable[[], Awaitable[Message]]
Send = Callable[[Message], Awaitable[None]]
AsgiApp = Callable[[Message, Receive, Send], Awaitable[None]]

MEGABYTE = 1024 * 1024
PACKAGES_HEADER = b"shinydesk-packages"


def setting(name: str, default: str = "") -> str:
    return os.environ.get(f"SHINYDESK_{name}", default)


class Gate:
    """Lets through only what carries this launch's secret."""

    def __init__(self, app: AsgiApp, secret: str) -> None:
        self.app = app
        self.secret = secret.encode()
        self.upload_limit = float(setting("MAX_UPLOAD_MB", "2048")) * MEGABYTE
        self.exit_request: SystemExit | None = None

    async def __call__(self, scope: Message, receive: Receive, send: Send) -> None:
        if scope["type"] == "lifespan":
            return await self.app(scope, receive, send)
        headers = dict(scope["headers"])
        if not hmac.compare_digest(headers.get(b"shiny-shared-secret", b""), self.secret):
            if scope["type"] == "websocket":
                return await send({"type": "websocket.close"})
            return await respond(send, 403, b"Forbidden")
        if scope["path"] == "/__shinydesk__/ping":
            return await respond(send, 200, b"ok")
        if scope["path"] == "/__shinydesk__/stop":
            signal.raise_signal(signal.SIGINT)
            return await respond(send, 200, b"ok")
        if int(headers.get(b"content-length", 0)) > self.upload_limit:
            return await respond(send, 413, b"Maximum upload size exceeded")
        try:
            await self.app(scope, receive, revalidating(send))
        except SystemExit as request:
            # uvicorn would log the app's sys.exit() as an error and carry on.
            self.exit_request = request
            signal.raise_signal(signal.SIGINT)


async def respond(send: Send, status: int, body: bytes) -> None:
    headers = [(b"content-type", b"text/plain")]
    await send({"type": "http.response.start", "status": status, "headers": headers})
    await send({"type": "http.response.body", "body": body})


def revalidating(send: Send) -> Send:
    """The origin lasts across updates, so a cached file must be checked before it is used."""

    async def wrapped(message: Message) -> None:
        if message["type"] == "http.response.start":
            headers = list(message.get("headers", []))
            if all(name.lower() != b"cache-control" for name, _ in headers):
                message["headers"] = [*headers, (b"cache-control", b"no-cache")]
        await send(message)

    return wrapped


def cache_package_files() -> None:
    """Spares a launch a dozen requests. The header's value changes when the packages do."""
    from starlette.staticfiles import StaticFiles

    file_response = StaticFiles.file_response

    def cached(self: Any, file: Any, stat: Any, scope: Any, *args: Any, **more: Any) -> Any:
        response = file_response(self, file, stat, scope, *args, **more)
        if "site-packages" in Path(file).parts and PACKAGES_HEADER in dict(scope["headers"]):
            response.headers.setdefault("cache-control", "private, max-age=31536000")
            response.headers.add_vary_header(PACKAGES_HEADER.decode())
        return response

    StaticFiles.file_response = cached  # type: ignore[method-assign, assignment]


class Server(uvicorn.Server):
    async def startup(self, sockets: list[socket.socket] | None = None) -> None:
        await super().startup(sockets)
        if self.started:
            print("\nSHINYDESK_READY", flush=True)

    def handle_exit(self, sig: int, frame: FrameType | None) -> None:
        super().handle_exit(sig, frame)
        # A stop request and an interrupt may both arrive; together they would skip the clean-up.
        self.force_exit = False


def do_nothing(*_args: object, **_kwargs: object) -> None:
    pass


class CommandLineStandIn(ModuleType):
    """Shiny imports its command line, a fifth of its loading time, only to offer run_app."""

    run_app = staticmethod(do_nothing)

    def __getattr__(self, name: str) -> Any:
        if name.startswith("__"):
            raise AttributeError(name)
        # A Shiny that wants more gets the real module.
        self.withdraw()
        return getattr(importlib.import_module(self.__name__), name)

    def withdraw(self) -> None:
        if sys.modules.get(self.__name__) is self:
            del sys.modules[self.__name__]


def import_shiny() -> None:
    stand_in = sys.modules["shiny._main"] = CommandLineStandIn("shiny._main")
    import shiny

    stand_in.withdraw()
    gc.freeze()
    gc.enable()
    # An app.py that ends by running itself must not start a second, unguarded server.
    for owner, name in ((shiny, "run_app"), (shiny.App, "run")):
        setattr(owner, name, do_nothing)


def load_app(file: Path) -> AsgiApp:
    sys.path[0] = str(file.parent)
    # Nothing may be written into an installed app: on macOS it would break the signature.
    sys.dont_write_bytecode = True
    # Importing shiny.express is slow, and only a file that names it can be an Express app.
    if b"express" in file.read_bytes() and importlib.util.find_spec("shiny.express"):
        from shiny.express import is_express_app, wrap_express_app

        if is_express_app(file.name, str(file.parent)):
            return wrap_express_app(file)
    spec = importlib.util.spec_from_file_location(file.stem, file)
    if spec is None or spec.loader is None:
        sys.exit(f"{file.name} is not a Python file.")
    module = sys.modules[file.stem] = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    if not hasattr(module, "app"):
        sys.exit(f"{file.name} defines no `app`. End it with: app = App(app_ui, server)")
    app: AsgiApp = module.app
    return app


def treat_own_sigterm_as_exit() -> None:
    """An app that terminates itself means to end; a SIGTERM from outside is a failure."""
    kill = os.kill

    def patched(pid: int, number: int, /) -> None:
        if pid == os.getpid() and number == signal.SIGTERM:
            signal.raise_signal(signal.SIGINT)
        else:
            kill(pid, number)

    os.kill = patched


def main() -> None:
    secret = os.environ.pop("SHINYDESK_SECRET", "")
    if not secret:
        sys.exit("SHINYDESK_SECRET is not set.")
    sys.stdout.reconfigure(line_buffering=True)  # type: ignore[union-attr]
    treat_own_sigterm_as_exit()
    import_shiny()
    cache_package_files()
    gate = Gate(load_app(Path(setting("ENTRY", "app.py")).absolute()), secret)
    config = uvicorn.Config(
        gate,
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
        # A busy app, or a laptop's sleep, must not end the session.
        ws_ping_interval=None,
        timeout_graceful_shutdown=2,
    )
    try:
        Server(config).run()
    except (KeyboardInterrupt, asyncio.CancelledError):
        pass
    if gate.exit_request:
        raise gate.exit_request


if __name__ == "__main__":
    main()
