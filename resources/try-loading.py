"""Imports each module in the file "names", and prints those that are fine or in no package."""

import importlib
import os
import sys
from importlib.machinery import PathFinder


def is_fine(name: str, packages: list[str]) -> bool:
    if PathFinder.find_spec(name.partition(".")[0], packages) is None:
        return True
    try:
        importlib.import_module(name)
    except (Exception, SystemExit):
        return False
    return True


if __name__ == "__main__":
    sys.dont_write_bytecode = True
    del sys.path[0]
    with open("names", encoding="utf-8") as names:
        for module in names.read().split():
            if is_fine(module, os.environ["PYTHONPATH"].split(os.pathsep)):
                os.write(1, f"\nfine: {module}\n".encode())
    # A thread that a package has started would keep Python from ending.
    os._exit(0)
