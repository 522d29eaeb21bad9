"""Starts the Shiny app in the working folder. The work is done by the package in launch/python."""

from __future__ import annotations

import os
import sys
from importlib.machinery import FileFinder, ModuleSpec, SourceFileLoader
from importlib.util import module_from_spec, spec_from_file_location

PACKAGE = "shinydesk_launch"
HERE = os.path.dirname(os.path.realpath(__file__))


class ReadOnlyLoader(SourceFileLoader):
    """Writes no bytecode: on macOS, a new file in an installed app would break its signature."""

    def set_data(self, *_args: object, **_kwargs: object) -> None:
        pass


class CarriedFinder:
    """Finds the part of the shinydesk package that each app carries, before any installed copy."""

    def find_spec(self, name: str, path: object = None, target: object = None) -> ModuleSpec | None:
        if name != "shinydesk":
            return None
        folder = os.path.join(HERE, "launch", "python", "carried")
        return FileFinder(folder, (ReadOnlyLoader, [".py"])).find_spec(name)


def register_package() -> None:
    """Makes the package importable, and takes this script's folder off the app's sys.path."""
    if sys.path and os.path.realpath(sys.path[0]) == HERE:
        del sys.path[0]
    folder = os.path.join(HERE, "launch", "python", PACKAGE)
    sys.path_importer_cache[folder] = FileFinder(folder, (ReadOnlyLoader, [".py"]))
    spec = spec_from_file_location(PACKAGE, os.path.join(folder, "__init__.py"))
    assert spec is not None
    sys.modules[PACKAGE] = module_from_spec(spec)


sys.meta_path.insert(0, CarriedFinder())
if __name__ == "__main__":
    register_package()
    from shinydesk_launch.main import main

    main()
else:
    # A worker of multiprocessing runs this file too, and then imports the app's own.
    sys.dont_write_bytecode = True
