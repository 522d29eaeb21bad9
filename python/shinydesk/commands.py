"""One function a command. Each prints its progress unless `verbose` is false, and raises
`ShinydeskError` when it cannot do its work. An argument beats the config file."""

from __future__ import annotations

import os
import shutil
import tempfile
from collections.abc import Sequence
from pathlib import Path
from typing import Literal, cast

from ._launcher import Flag, ShinydeskError, StrPath, call, carried
from .results import (
    AppType,
    CheckResult,
    DoctorResult,
    ExportResult,
    InitResult,
    KeygenResult,
    Strategy,
    VerifyResult,
)


def run_app(
    appdir: StrPath = ".",
    *,
    runtime_strategy: Strategy | None = None,
    app: str | None = None,
    watch: bool = False,
    entry: str | None = None,
    all: bool = False,
    verbose: bool = True,
) -> None:
    """Opens the app in a window, and returns once it is closed. `watch` reloads it on a change."""
    flags = {"strategy": runtime_strategy, "app": app, "watch": watch, "entry": entry, "all": all}
    call("run", [appdir], flags, verbose)


def check(
    appdir: StrPath = ".", *, entry: str | None = None, all: bool = False, verbose: bool = True
) -> CheckResult:
    """Validates the app and lists its packages, without starting it. An error makes `ok` false."""
    return cast(CheckResult, call("check", [appdir], {"entry": entry, "all": all}, verbose))


def verify(
    appdir: StrPath = ".",
    *,
    runtime_strategy: Strategy | None = None,
    app: str | None = None,
    screenshot: StrPath | None = None,
    entry: str | None = None,
    all: bool = False,
    verbose: bool = True,
) -> VerifyResult:
    """Starts each app of a folder or an exported program. `ok` says whether all outputs rendered."""
    flags: dict[str, Flag] = {
        "strategy": runtime_strategy,
        "app": app,
        "screenshot": screenshot and os.path.expanduser(screenshot),
        "entry": entry,
        "all": all,
    }
    return cast(VerifyResult, call("verify", [appdir], flags, verbose))


def export(
    appdir: StrPath,
    destdir: StrPath,
    *,
    app_name: str | None = None,
    app_type: AppType | None = None,
    runtime_strategy: Strategy | None = None,
    sign: bool | None = None,
    platform: str | Sequence[str] | None = None,
    arch: str | Sequence[str] | None = None,
    icon: StrPath | None = None,
    overwrite: bool = True,
    target: str | Sequence[str] | None = None,
    electron_dist: StrPath | None = None,
    entry: str | None = None,
    all: bool = False,
    update_key: StrPath | Sequence[StrPath] = (),
    verbose: bool = True,
) -> ExportResult:
    """Builds what gets shipped. `overwrite` replaces an earlier export, and never any other file."""
    keys = [update_key] if isinstance(update_key, (str, os.PathLike)) else update_key
    flags: dict[str, Flag] = {
        "name": app_name,
        "type": app_type,
        "strategy": runtime_strategy,
        "sign": sign,
        "no-sign": sign is False,
        "platform": platform,
        "arch": arch,
        "icon": icon and os.path.expanduser(icon),
        "no-overwrite": not overwrite,
        "target": target,
        "update-key": [os.path.expanduser(key) for key in keys],
        "electron-dist": electron_dist and os.path.expanduser(electron_dist),
        "entry": entry,
        "all": all,
    }
    return cast(ExportResult, call("export", [appdir, destdir], flags, verbose))


def init(
    appdir: StrPath = ".", *, workflow: bool = False, messages: str | None = None, verbose: bool = True
) -> InitResult:
    """Writes a starter config, and on request a GitHub workflow or a file to translate."""
    return cast(InitResult, call("init", [appdir], {"workflow": workflow, "messages": messages}, verbose))


def keygen(file: StrPath, *, verbose: bool = True) -> KeygenResult:
    """Writes a private key for `export(update_key=...)`, and gives the public key for the config."""
    return cast(KeygenResult, call("keygen", [file], {}, verbose))


def doctor(*, verbose: bool = True) -> DoctorResult:
    """Reports what this computer has, with a remedy for each lack."""
    return cast(DoctorResult, call("doctor", [], {}, verbose))


def example_app(name: Literal["python", "r", "suite"] = "python", destdir: StrPath | None = None) -> Path:
    """Copies an example into a new folder, by default a temporary one, and gives its path."""
    names = sorted(os.listdir(carried("examples")))
    if name not in names:
        raise ShinydeskError(f"There is no example {name!r}. Choose one of: {', '.join(names)}.")
    folder = Path(destdir or Path(tempfile.mkdtemp(prefix="shinydesk-"), name)).expanduser()
    if folder.exists():
        raise ShinydeskError(f"{folder} already exists, and is left as it is. Give a new folder.")
    shutil.copytree(carried("examples", name), folder, ignore=shutil.ignore_patterns("__pycache__"))
    return folder
