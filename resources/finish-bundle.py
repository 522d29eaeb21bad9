"""Run by a bundled Python, with its package folder as the argument, to make it fit to ship."""

import compileall
import importlib
import os
import py_compile
import re
import site
import sys


def link_library(library: str) -> None:
    """Makes it a site folder: PYTHONPATH alone skips the .pth files that pywin32 and others need."""
    own = site.getsitepackages()[-1 if os.name == "nt" else 0]
    os.makedirs(own, exist_ok=True)
    relative = os.path.relpath(library, sys.base_prefix)
    line = f"import os, site, sys; site.addsitedir(os.path.join(sys.base_prefix, {relative!r}))\n"
    with open(os.path.join(own, "shinydesk.pth"), "w", encoding="ascii") as file:
        file.write(line)


def compile_standard_library() -> None:
    """A read-only folder cannot keep bytecode later, and packaging changes the sources' times."""
    folder = os.path.dirname(os.__file__)
    compileall.compile_dir(
        folder,
        ddir=os.path.relpath(folder, sys.base_prefix),
        force=True,
        quiet=2,
        workers=0,
        rx=re.compile(re.escape(folder) + r"[/\\](test|idlelib|lib2to3)[/\\]"),
        invalidation_mode=py_compile.PycInvalidationMode.UNCHECKED_HASH,
    )


if __name__ == "__main__":
    link_library(sys.argv[1])
    compile_standard_library()
    importlib.import_module("shiny")
