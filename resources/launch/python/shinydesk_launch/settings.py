"""All settings come from the environment, so that no path or name is ever part of script text."""

from __future__ import annotations

import os
import sys
from typing import NamedTuple
from urllib.parse import unquote


def setting(name: str, default: str = "") -> str:
    return os.environ.get(f"SHINYDESK_{name}", default)


def upload_limit() -> int:
    """In bytes, for a request's body and for a message on the socket alike."""
    return int(float(setting("MAX_UPLOAD_MB", "2048")) * 1024 * 1024)


class Secrets(NamedTuple):
    """The window sends one with each request. Only the shell's own requests have the other."""

    window: str
    shell: str


def take_secrets() -> Secrets:
    """Clears them too, so that no program that the app starts inherits them."""
    window = os.environ.pop("SHINYDESK_SECRET", "")
    if not window:
        sys.exit("SHINYDESK_SECRET is not set.")
    return Secrets(window, os.environ.pop("SHINYDESK_SHELL_SECRET", ""))


def wait_for_app() -> None:
    """A spare interpreter learns its app here, from `NAME=value` lines whose values are URL-encoded."""
    if not os.environ.pop("SHINYDESK_SPARE", ""):
        return
    lines = sys.stdin.read().split()
    if not lines:
        sys.exit()
    for name, _, value in (line.partition("=") for line in lines):
        os.environ[name] = unquote(value)
    os.chdir(os.environ["PWD"])
