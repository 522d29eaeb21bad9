"""All settings come from the environment, so that no path or name is ever part of script text."""

from __future__ import annotations

import os
import sys


def setting(name: str, default: str = "") -> str:
    return os.environ.get(f"SHINYDESK_{name}", default)


def take_secret() -> str:
    """Clears it too, so that no program that the app starts inherits it."""
    secret = os.environ.pop("SHINYDESK_SECRET", "")
    if not secret:
        sys.exit("SHINYDESK_SECRET is not set.")
    return secret
