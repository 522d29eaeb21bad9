"""Turns a Shiny app into a desktop app."""

from . import desktop
from ._launcher import ShinydeskError
from .commands import check, doctor, example_app, export, init, keygen, run_app, verify

__version__ = "0.1.0"

__all__ = [
    "ShinydeskError",
    "check",
    "desktop",
    "doctor",
    "example_app",
    "export",
    "init",
    "keygen",
    "run_app",
    "verify",
]
