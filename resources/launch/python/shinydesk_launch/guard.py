"""Keeps all but the shell away from the app."""

from __future__ import annotations

import hmac
import signal

from .asgi import AsgiApp, Message, Receive, Send, respond
from .patching import do_nothing, refuse_to_start
from .routes import OWN_ROUTES, WINDOW_ROUTES
from .settings import Secrets, upload_limit


class Guard:
    """Lets through only what carries this launch's secret."""

    def __init__(self, app: AsgiApp, secrets: Secrets) -> None:
        self.app = app
        self.secrets = secrets
        self.upload_limit = upload_limit()
        self.exit_request: SystemExit | None = None

    async def __call__(self, scope: Message, receive: Receive, send: Send) -> None:
        if scope["type"] == "lifespan":
            return await self.app(scope, receive, send)
        headers = dict(scope["headers"])
        if not self.admits(scope["path"], headers):
            if scope["type"] == "websocket":
                return await send({"type": "websocket.close"})
            return await respond(send, 403, b"Forbidden")
        if scope["path"] in OWN_ROUTES:
            return await OWN_ROUTES[scope["path"]](scope, receive, send)
        if int(headers.get(b"content-length", 0)) > self.upload_limit:
            return await respond(send, 413, b"Maximum upload size exceeded")
        try:
            await self.app(scope, receive, revalidating(send))
        except SystemExit as request:
            # uvicorn would log the app's sys.exit() as an error and carry on.
            self.exit_request = request
            signal.raise_signal(signal.SIGINT)

    def admits(self, path: str, headers: dict[bytes, bytes]) -> bool:
        def has(name: bytes, secret: str) -> bool:
            return bool(secret) and hmac.compare_digest(headers.get(name, b""), secret.encode())

        is_for_shell = path in OWN_ROUTES and path not in WINDOW_ROUTES
        return has(b"shiny-shared-secret", self.secrets.window) and (
            not is_for_shell or has(b"shinydesk-shell-secret", self.secrets.shell)
        )


def revalidating(send: Send) -> Send:
    """The origin lasts across updates, so a cached file must be checked before it is used."""

    async def wrapped(message: Message) -> None:
        if message["type"] == "http.response.start":
            headers = list(message.get("headers", []))
            if all(name.lower() != b"cache-control" for name, _ in headers):
                message["headers"] = [*headers, (b"cache-control", b"no-cache")]
        await send(message)

    return wrapped


def forbid_second_server() -> None:
    """An app.py that ends by running itself must not start a server that has no guard."""
    import shiny

    for owner, name in ((shiny, "run_app"), (getattr(shiny, "App", None), "run")):
        if not callable(getattr(owner, name, None)):
            refuse_to_start("Shiny", f"it has no {name}() where one is expected")
        setattr(owner, name, do_nothing)
