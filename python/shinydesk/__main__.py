"""The `shinydesk` command, and `python -m shinydesk`."""

import os
import signal
import subprocess
import sys
from importlib.util import find_spec

from ._launcher import ShinydeskError, launcher_command, this_python


def main(*, is_chosen_python: bool = False) -> int:
    # `uv tool install` and pipx give the command a Python of its own, which is not the app's.
    is_for_apps = is_chosen_python or find_spec("shiny") is not None
    env = {**os.environ, **(this_python() if is_for_apps else {})}
    try:
        command = [*launcher_command(), *sys.argv[1:]]
    except ShinydeskError as error:
        print(f"error: {error}", file=sys.stderr)
        return 1
    if os.name != "nt":
        os.execve(command[0], command, env)
    # Ctrl-C reaches Node too, so wait for it to tidy up.
    signal.signal(signal.SIGINT, lambda *_: None)
    return subprocess.call(command, env=env)


if __name__ == "__main__":
    sys.exit(main(is_chosen_python=True))
