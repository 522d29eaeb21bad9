"""Shortens matplotlib's first import, which lists this computer's fonts and so cannot be shipped.

Most of that time goes on the glyph and kerning tables of AFM files, though the list takes only their
headers. Where the tables are plainly sound, matplotlib is given the header alone, so its list is the same.
"""

from __future__ import annotations

import importlib.util
import io
import re
import sys
from importlib.machinery import ModuleSpec
from types import ModuleType
from typing import Any, BinaryIO

SOUND_TABLES = (
    rb"(StartCharMetrics \d+\r?\n)"
    rb"(?:C -?\d+ ; WX \d+(?:\.\d+)? ; N [\w.]+ ; B (?:-?\d+ ){4};(?: L \w+ \w+ ;)* ?\r?\n)*EndCharMetrics\s+"
    rb"(?:StartKernData\r?\nStartKernPairs \d+\s+"
    rb"(?:KPX [\w.]+ [\w.]+ -?\d+(?:\.\d+)?\r?\n\s*)*EndKernPairs\r?\nEndKernData\s+)?"
    rb"(?:StartComposites \d+\r?\n(?:CC \w+ 2 ;(?: PCC \w+ -?\d+ -?\d+ ;){2}\r?\n)*EndComposites\s+)?"
    rb"EndFontMetrics\s*\Z"
)


def shorten_font_listing() -> None:
    sys.meta_path.insert(0, FontManagerFinder())


class FontManagerFinder:
    def find_spec(self, name: str, path: object = None, target: object = None) -> ModuleSpec | None:
        if name != "matplotlib.font_manager" or getattr(self, "has_found", False):
            return None
        self.has_found = True
        spec = importlib.util.find_spec(name)
        if spec and spec.loader and importlib.util.find_spec("matplotlib._afm"):
            read_headers_only(spec.loader)
        return spec


def read_headers_only(loader: Any) -> None:
    """Only while the module loads: a plot that uses such a font needs its tables."""
    load = loader.exec_module

    def exec_module(module: ModuleType) -> None:
        del loader.exec_module
        font_class = getattr(importlib.import_module("matplotlib._afm"), "AFM", None)
        if font_class is None:
            load(module)
            return
        read = font_class.__init__
        font_class.__init__ = lambda font, file: read(font, without_tables(file))
        try:
            load(module)
        finally:
            font_class.__init__ = read

    loader.exec_module = exec_module


def without_tables(file: BinaryIO) -> BinaryIO:
    whole = file.read()
    tables = re.search(SOUND_TABLES, whole)
    return io.BytesIO(whole[: tables.end(1)] + b"EndCharMetrics\nEndFontMetrics\n" if tables else whole)
