"""Turns a Shiny app into a desktop app."""

from . import desktop

__all__ = ["desktop"]
