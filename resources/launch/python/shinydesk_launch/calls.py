"""Asks the shell for something, and waits for the answer. The shell's side is src/backends/calls."""

from __future__ import annotations

import json
import os
import shutil
import time
from collections.abc import Mapping
from pathlib import Path

from .settings import setting

FOLDER = Path(setting("CALLS"))
# Cleared, so that no program that the app starts inherits it.
KEY = os.environ.pop("SHINYDESK_CALLS_KEY", "")


class ShellError(OSError):
    """The shell refused a call, or could not do it."""


def call_shell(name: str, args: Mapping[str, object] | None = None, attachment: str | None = None) -> object:
    """The content of the file `attachment` goes with the call. Any thread may call this."""
    stem = os.urandom(8).hex()
    parts = [FOLDER / f"{stem}.{end}" for end in ("draft", "request", "file", "answer")]
    draft, request, file, answer = parts
    try:
        if attachment is not None:
            shutil.copyfile(attachment, file)
        draft.write_text(json.dumps({"key": KEY, "name": name, "args": dict(args or {})}), "ascii")
        draft.rename(request)
        pause = 0.002
        while not answer.exists():
            if not FOLDER.is_dir():
                raise ShellError("The app's window has gone.")
            time.sleep(pause)
            pause = min(pause * 1.5, 0.05)
        return decode_answer(answer.read_bytes())
    finally:
        for part in parts:
            part.unlink(missing_ok=True)


def decode_answer(answer: bytes) -> object:
    kind, *values = answer.decode().split("\0")[:-1]
    if kind == "error":
        raise ShellError(values[0])
    if kind == "list":
        return values
    if kind == "null":
        return None
    return values[0] if kind == "string" else json.loads(values[0])
