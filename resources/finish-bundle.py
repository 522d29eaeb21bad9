"""Makes a bundled Python fit to ship. The first argument is its package folder.

The bundled Python runs this itself. For another machine's, any Python does, and is also given that
one's prefix and its standard library's folder.
"""

import importlib
import os
import site
import sys


def link_library(library: str, prefix: str, own: str) -> None:
    """Makes it a site folder: PYTHONPATH alone skips the .pth files that pywin32 and others need."""
    os.makedirs(own, exist_ok=True)
    relative = os.path.relpath(library, prefix)
    line = f"import os, site, sys; site.addsitedir(os.path.join(sys.base_prefix, {relative!r}))\n"
    with open(os.path.join(own, "shinydesk.pth"), "w", encoding="ascii") as file:
        file.write(line)


if __name__ == "__main__":
    if len(sys.argv) == 2:
        link_library(sys.argv[1], sys.base_prefix, site.getsitepackages()[-1 if os.name == "nt" else 0])
        importlib.import_module("shiny")
    else:
        link_library(sys.argv[1], sys.argv[2], os.path.join(sys.argv[3], "site-packages"))
