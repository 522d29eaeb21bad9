"""Says what this Python is, and which of the requirements in its arguments it does not meet.

The answer is one "key=value" a line between markers, since a site hook may print anything.
No package of the app is imported.
"""

from __future__ import annotations

import json
import os
import site
import sys
import sysconfig
from importlib import metadata
from typing import Any, Iterator


def main(arguments: list[str]) -> None:
    facts = [*describe(), *check(list(zip(arguments[::2], arguments[1::2])))]
    lines = ["", "<shinydesk-probe>", *(f"{k}={v}" for k, v in facts), "</shinydesk-probe>", ""]
    sys.stdout.flush()
    sys.stdout.buffer.write("\n".join(lines).encode("utf-8", "replace"))


def describe() -> Iterator[tuple[str, object]]:
    yield "version", ".".join(map(str, sys.version_info[:3]))
    yield "home", os.path.realpath(sys.prefix)
    yield "base", sys.base_prefix
    yield "platform", sysconfig.get_platform()
    yield "executable", sys.executable
    sites = {*site.getsitepackages(), site.getusersitepackages()}
    for folder in sys.path[1:]:
        if os.path.isdir(folder):
            yield "library", folder
            if folder in sites:
                yield "site", folder


def check(wanted: list[tuple[str, str]]) -> Iterator[tuple[str, object]]:
    parse = requirement_parser() if wanted else None
    for index, (name, text) in enumerate(wanted):
        found = find(name)
        try:
            requirement = parse(text) if parse else None
        except ValueError:
            requirement = None
        if requirement and not applies(requirement, ""):
            continue
        # Shiny depends on packaging, so without a parser there is something to install anyway.
        if found and parse and (not requirement or is_met(requirement, parse, set())):
            yield "watched", getattr(found, "_path", found.locate_file(""))
        else:
            yield "unmet", f"{index} {found.version if found else ''}"


def requirement_parser() -> Any:
    try:
        from packaging.requirements import Requirement
    except ImportError:
        try:
            from pip._vendor.packaging.requirements import Requirement  # type: ignore[assignment]
        except ImportError:
            return None
    return Requirement


def find(name: str) -> metadata.Distribution | None:
    for spelling in (name, name.replace(".", "_")):
        try:
            found = metadata.distribution(spelling)
            if found.version:
                return found
        except (metadata.PackageNotFoundError, KeyError, ValueError):
            pass
    return None


def applies(requirement: Any, extra: str) -> bool:
    return not requirement.marker or requirement.marker.evaluate({"extra": extra})


def is_met(requirement: Any, parse: Any, seen: set[str]) -> bool:
    """Whether it is installed in a fitting version, and all that it needs is too."""
    found = find(requirement.name)
    if not found or not fits(requirement, found):
        return False
    key = f"{requirement.name.lower()}{sorted(requirement.extras)}"
    if key in seen:
        return True
    seen.add(key)
    extras = ["", *requirement.extras]
    for text in found.requires or []:
        # Parsing is slow, and most lines of a big package are for extras.
        if "extra ==" in text and not requirement.extras:
            continue
        try:
            needed = parse(text)
        except ValueError:
            continue
        if any(applies(needed, extra) for extra in extras) and not is_met(needed, parse, seen):
            return False
    return True


def fits(requirement: Any, found: metadata.Distribution) -> bool:
    if requirement.url:
        origin = json.loads(found.read_text("direct_url.json") or "{}")
        revision = origin.get("vcs_info", {}).get("requested_revision", "")
        place = origin.get("url", "\0").split("://")[-1].split("@")[-1]
        return place in requirement.url and revision in requirement.url
    try:
        return bool(requirement.specifier.contains(found.version, prereleases=True))
    except ValueError:
        return not requirement.specifier


main(sys.argv[1:])
