"""Compiles one share of the modules in some folders. Arguments: its number, of how many, folders.

A read-only folder cannot keep bytecode later, and packaging changes the sources' times, so the
bytecode is marked as valid for good. It names each source from its folder on.
"""

import errno
import os
import py_compile
import sys
from collections.abc import Iterator


def sources_in(folder: str) -> Iterator[str]:
    for parent, folders, files in os.walk(folder):
        folders.sort()
        yield from (os.path.join(parent, name) for name in sorted(files) if name.endswith(".py"))


def compile_share(share: int, shares: int, folders: list[str]) -> None:
    for folder in folders:
        for source in list(sources_in(folder))[share::shares]:
            try:
                py_compile.compile(
                    source,
                    dfile=os.path.relpath(source, folder).replace(os.sep, "/"),
                    doraise=True,
                    invalidation_mode=py_compile.PycInvalidationMode.UNCHECKED_HASH,
                )
            except py_compile.PyCompileError:
                pass  # A template or a sample, which Python could not import either.
            except OSError as error:
                if error.errno == errno.ENOSPC:
                    raise


if __name__ == "__main__":
    sys.pycache_prefix = None
    compile_share(int(sys.argv[1]), int(sys.argv[2]), sys.argv[3:])
