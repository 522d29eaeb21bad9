"""Keeps an app alive that ends itself when a session ends, to learn that its window has closed.

A session also ends at an error, a reload or a link, and the shell says itself when the window
closes. So such an exit counts only if the app closed the session on purpose, as its Quit button may.
"""

from __future__ import annotations

import asyncio
import inspect
import os
import signal
import sys
import threading
from collections.abc import Callable
from contextvars import ContextVar
from typing import Any

APP_PID = os.getpid()
# Tasks and timers inherit this, so an exit that a hook puts off is ignored too.
in_hook: ContextVar[bool] = ContextVar("in_hook", default=False)


class SkippedExit(asyncio.CancelledError):
    """Leaves the code that wanted to exit. A SystemExit in a task would end the event loop."""


def outlast_sessions() -> None:
    import shiny

    module = sys.modules.get("shiny.session._session")
    session_class: Any = getattr(module, "AppSession", None) or getattr(module, "Session", None)
    if not all(hasattr(session_class, name) for name in ("close", "on_ended")):
        notice = "shinydesk does not know this Shiny's sessions, so the app may stop when one ends."
        print(notice, file=sys.stderr)
        return
    follow_sessions(session_class)
    intercept_exits()
    intercept(shiny.App, "stop", lambda _app: asyncio.sleep(0))


def ignores_exits() -> bool:
    is_marked = in_hook.get() or getattr(threading.current_thread(), "_started_by_hook", False)
    # A forked worker ends through os._exit().
    return is_marked and os.getpid() == APP_PID


def follow_sessions(session_class: Any) -> None:
    close, on_ended = session_class.close, session_class.on_ended

    def noting_close(session: Any, *args: Any, **more: Any) -> Any:
        # Shiny closes a failed session while it handles the exception.
        if sys.exc_info()[0] is None and not ignores_exits():
            session._is_closed_on_purpose = True
        return close(session, *args, **more)

    def guarded_on_ended(session: Any, fn: Callable[[], Any]) -> Any:
        async def hook() -> None:
            is_on_purpose = getattr(session, "_is_closed_on_purpose", False)
            token = in_hook.set(not is_on_purpose)
            try:
                result = fn()
                if inspect.isawaitable(result):
                    await result
            except (SkippedExit, SystemExit, KeyboardInterrupt):
                if is_on_purpose:
                    raise
            finally:
                in_hook.reset(token)

        return on_ended(session, hook)

    session_class.close, session_class.on_ended = noting_close, guarded_on_ended


def intercept_exits() -> None:
    kill, start = os.kill, threading.Thread.start

    def kill_others(pid: int, number: int) -> None:
        if pid not in (0, APP_PID, os.getppid()):
            kill(pid, number)

    def marking_start(thread: Any) -> None:
        # A pool's worker goes on to do other work.
        is_pooled = thread.name.startswith(("asyncio_", "ThreadPoolExecutor", "AnyIO"))
        thread._started_by_hook = ignores_exits() and not is_pooled
        start(thread)

    for owner, name in ((sys, "exit"), (os, "_exit"), (os, "abort")):
        intercept(owner, name, skip_exit)
    intercept(os, "kill", kill_others)
    intercept(signal, "raise_signal", lambda _number: None)
    if hasattr(os, "killpg"):
        killpg = os.killpg
        intercept(os, "killpg", lambda group, number: group in (0, os.getpgrp()) or killpg(group, number))
    threading.Thread.start = marking_start  # type: ignore[method-assign,assignment]


def skip_exit(*_args: object, **_more: object) -> None:
    raise SystemExit if threading.current_thread() is not threading.main_thread() else SkippedExit


def intercept(owner: object, name: str, while_ignored: Callable[..., Any]) -> None:
    plain = getattr(owner, name)
    setattr(owner, name, lambda *args, **more: (while_ignored if ignores_exits() else plain)(*args, **more))
