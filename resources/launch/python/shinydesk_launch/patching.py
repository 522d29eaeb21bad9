"""Shiny is not pinned on a user's computer, so each patch checks what it expects to find."""

from __future__ import annotations

import sys
from typing import NoReturn


def do_nothing(*_args: object, **_kwargs: object) -> None:
    pass


def step_aside(package: str, reason: str) -> None:
    """For a patch that only saves time."""
    print(f"shinydesk leaves out a speed-up on {named(package)}: {reason}.", file=sys.stderr)


def refuse_to_start(package: str, reason: str) -> NoReturn:
    """For a patch that the app's protection depends on."""
    sys.exit(
        f"The app was not started, because shinydesk cannot protect it on {named(package)}: {reason}.\n"
        f"Use a newer shinydesk, or install an earlier version of {package}."
    )


def named(package: str) -> str:
    version = getattr(sys.modules.get(package.lower()), "__version__", "")
    return f"{package} {version}".strip()
