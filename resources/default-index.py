"""Prints the index that pip uses when none is configured."""

import sys
import sysconfig
from pathlib import Path

# An interpreter without pip usually still has the wheel from which it would install it.
for folder in (Path(sysconfig.get_path("stdlib"), "ensurepip/_bundled"), Path("/usr/share/python-wheels")):
    sys.path.extend(str(wheel) for wheel in folder.glob("pip-*.whl"))

from pip._internal.models.index import PyPI  # noqa: E402

print(PyPI.simple_url)
