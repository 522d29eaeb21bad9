"""Lets the app import the project's own modules, as it could once the project was installed."""

from __future__ import annotations

import importlib
import re
import sys
from collections.abc import Iterator
from importlib.machinery import ModuleSpec
from importlib.util import find_spec, module_from_spec, spec_from_file_location
from pathlib import Path
from types import ModuleType
from typing import Any

from .settings import setting


def prepare_imports(file: Path, is_named_as_module: bool) -> str | None:
    """Gives the file's dotted name, if it has to be imported as a part of its package."""
    depth = len(Path(setting("ENTRY_FOLDER")).parts)
    top = (Path.cwd(), *Path.cwd().parents)[depth]
    folders = [folder for folder in file.parents if folder == top or top in folder.parents]
    package = package_of(file, folders, is_named_as_module)
    is_free = package is not None and is_free_name(package.name)
    sys.path.insert(0, str(file.parent))
    # Last, so that a stray file further up hides nothing that is installed.
    sys.path.extend(str(each) for folder in folders for each in (folder, folder / "src") if each.is_dir())
    sys.meta_path.append(ProjectRecord(folders))
    if package is None:
        return None
    name = package.name if is_free else "app_package"
    # By hand, or app/app.py would be taken for the package app.
    init = package / "__init__.py"
    spec = (init.is_file() and spec_from_file_location(name, init)) or ModuleSpec(name, None, is_package=True)
    spec.submodule_search_locations = [str(package)]
    module = sys.modules[name] = module_from_spec(spec)
    if init.is_file() and spec.loader:
        spec.loader.exec_module(module)
    return ".".join([name, *file.relative_to(package).with_suffix("").parts]).removesuffix(".__init__")


def import_entry(file: Path, module_name: str | None) -> ModuleType:
    if module_name:
        return importlib.import_module(module_name)
    spec = spec_from_file_location(file.stem, file)
    if spec is None or spec.loader is None:
        sys.exit(f"{file.name} is not a Python file.")
    module = sys.modules[file.stem] = module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


def package_of(file: Path, folders: list[Path], is_named_as_module: bool) -> Path | None:
    """A file that needs no package gets none, as under `shiny run`: its __init__.py is not run."""
    source = file.read_text("utf-8-sig", "replace")
    imports = re.findall(r"(?m)^[ \t]*(?:from|import)[ \t]+(\.*)(\w*)(\.?)", source)
    for folder in folders:
        name = folder.name
        dots_after = [dot for dots, first, dot in imports if not dots and first == name]
        # The name may also mean a module beside the file, or a package within the folder.
        is_module = file.with_name(f"{name}.py").exists() and not any(dots_after)
        is_within = any((place / name).is_dir() for place in (file.parent, folder, folder / "src"))
        if dots_after and not is_module and not is_within and is_free_name(name):
            return folder
    level = max((len(dots) for dots, _, _ in imports), default=0)
    if not folders or not (level or (is_named_as_module and file.with_name("__init__.py").is_file())):
        return None
    at = min(max(level, 1), len(folders)) - 1
    while at + 1 < len(folders) and (folders[at + 1] / "__init__.py").is_file():
        at += 1
    return folders[at]


def is_free_name(name: str) -> bool:
    """A folder may well be called shiny."""
    return name.isidentifier() and name not in sys.modules and find_spec(name) is None


class ProjectRecord:
    """Answers importlib.metadata for the project itself, which often asks for its own version."""

    def __init__(self, folders: list[Path]) -> None:
        self.files = [folder / "pyproject.toml" for folder in folders]

    def find_spec(self, *_args: object, **_more: object) -> None:
        return None

    def find_distributions(self, context: Any = None) -> Iterator[Any]:
        from importlib.metadata import Distribution

        wanted = re.sub(r"[-_.]+", "[-_.]+", re.sub(r"[^\w.-]", "", getattr(context, "name", None) or ""))
        for file in self.files:
            text = file.read_text("utf-8", "replace") if wanted and file.is_file() else ""
            if wanted and re.search(rf"""(?im)^name *= *["']{wanted}["']""", text):
                version = re.search(r"""(?m)^version *= *["'](.+?)["']""", text)
                record = f"Name: {context.name}\nVersion: {version[1] if version else 0}\n"
                members = {
                    "read_text": lambda _self, name, record=record: record if name == "METADATA" else None,
                    "locate_file": lambda _self, path, file=file: file.parent / path,
                }
                yield type("Project", (Distribution,), members)()
