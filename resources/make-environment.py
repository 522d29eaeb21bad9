"""Makes an empty environment in the first argument, which also sees the folders in the others."""

from __future__ import annotations

import os
import sys
import venv
from pathlib import Path

# Not plain lines in a .pth file: those would leave out the .pth files of the inherited folders.
INHERIT = (
    "import os, site, sys; list(map(site.addsitedir, open(os.path.join(sys.prefix, "
    "'inherited.txt'), encoding='utf-8').read().splitlines()))\n"
)


def main(folder: Path, inherited: list[str]) -> None:
    venv.create(folder, symlinks=os.name != "nt")
    if not inherited:
        return
    (folder / "inherited.txt").write_text("\n".join(inherited), encoding="utf-8")
    site_packages = next(folder.glob("Lib/site-packages" if os.name == "nt" else "lib/*/site-packages"))
    (site_packages / "shinydesk-inherited.pth").write_text(INHERIT, encoding="ascii")


main(Path(sys.argv[1]), sys.argv[2:])
