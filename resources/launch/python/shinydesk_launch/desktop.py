"""Python's ways to open a file or an address, whose viewer would otherwise end with the app."""

from __future__ import annotations

import os
import re
import webbrowser
from typing import Any
from urllib.parse import unquote

from .calls import KEY, call_shell
from .settings import setting

own_startfile = getattr(os, "startfile", None)


def use_desktop() -> None:
    if not KEY:
        return
    # Not webbrowser.register(), which first runs a program to look for browsers.
    browser, get = ShellBrowser(), webbrowser.get
    webbrowser.open = browser.open
    webbrowser.get = lambda using=None: browser if using is None else get(using)
    # On each system, as an app that was written on Windows may run in a Linux container.
    vars(os)["startfile"] = startfile


def package_call(name: str, args: dict[str, Any]) -> object:
    """The shinydesk package looks for this."""
    return open_for_user(args["target"]) if name == "open" else call_shell(name, args)


class ShellBrowser(webbrowser.BaseBrowser):
    def open(self, url: str, new: int = 0, autoraise: bool = True) -> bool:
        try:
            return open_for_user(os.fsdecode(url))
        except OSError:
            # The shell has told the user, and the log.
            return False


def startfile(filepath: str | os.PathLike[str], operation: str = "open", *more: Any, **named: Any) -> None:
    if operation != "open" or more or named:
        if own_startfile is None:
            raise OSError("Only Windows can do more with a file than open it.")
        own_startfile(filepath, operation, *more, **named)
        return
    target = os.fsdecode(filepath)
    if not re.match(r"[A-Za-z][\w+.-]+:|www\.", target):
        # Raises what Windows raises for a missing file.
        os.stat(target)
    open_for_user(target)


def open_for_user(target: str) -> bool:
    found = local_file(target)
    if found is None:
        return bool(call_shell("openAddress", {"address": target}))
    is_sent = setting("CONFINED") and os.path.isfile(found)
    return bool(call_shell("openDocument", {"path": found}, found if is_sent else None))


def local_file(target: str) -> str | None:
    """The file that a path or a file: address names, if there is one."""
    bare = re.sub(r"(?i)^file:(//(localhost)?)?(/(?=[a-z]:))?", "", target)
    spellings = [target] if bare == target else [bare, unquote(bare)]
    return next((os.path.abspath(each) for each in spellings if os.path.exists(each)), None)
