"""Makes a bundled Python fit to ship. The first argument is its package folder.

The bundled Python runs this itself. For another machine's, any Python does, and is also given that
one's prefix, its standard library's folder and its minor version.
"""

import compileall
import importlib
import os
import py_compile
import re
import site
import sys


def link_library(library: str, prefix: str, own: str) -> None:
    """Makes it a site folder: PYTHONPATH alone skips the .pth files that pywin32 and others need."""
    os.makedirs(own, exist_ok=True)
    relative = os.path.relpath(library, prefix)
    line = f"import os, site, sys; site.addsitedir(os.path.join(sys.base_prefix, {relative!r}))\n"
    with open(os.path.join(own, "shinydesk.pth"), "w", encoding="ascii") as file:
        file.write(line)


def compile_standard_library(folder: str, prefix: str) -> None:
    """A read-only folder cannot keep bytecode later, and packaging changes the sources' times."""
    compileall.compile_dir(
        folder,
        ddir=os.path.relpath(folder, prefix),
        force=True,
        quiet=2,
        workers=0,
        rx=re.compile(re.escape(folder) + r"[/\\](test|idlelib|lib2to3)[/\\]"),
        invalidation_mode=py_compile.PycInvalidationMode.UNCHECKED_HASH,
    )


def finish_this_python(library: str) -> None:
    link_library(library, sys.base_prefix, site.getsitepackages()[-1 if os.name == "nt" else 0])
    compile_standard_library(os.path.dirname(os.__file__), sys.base_prefix)
    importlib.import_module("shiny")


def finish_other_python(library: str, prefix: str, standard: str, version: str) -> None:
    link_library(library, prefix, os.path.join(standard, "site-packages"))
    # Bytecode is the same on each machine, but not in each minor version.
    if version == f"{sys.version_info.major}.{sys.version_info.minor}":
        compile_standard_library(standard, prefix)


if __name__ == "__main__":
    if len(sys.argv) == 2:
        finish_this_python(sys.argv[1])
    else:
        finish_other_python(*sys.argv[1:])
