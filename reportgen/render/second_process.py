"""A second process, which loads WeasyPrint while this one judges the log, and lays out while this one draws charts.

Where no PDF is wanted, it loads matplotlib and draws the charts instead.
"""

import signal
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from functools import cache
from importlib import import_module
from typing import Any, Literal, TypeVar

T = TypeVar("T")
Job = Literal["pdf", "charts"]

_second: ContextVar[tuple[Job | None, Any]] = ContextVar("second", default=(None, None))


@contextmanager
def second_process(formats: str) -> Iterator[None]:
    """Within this block, `begun` may use the other process. With threads running, as Pango's do, forking is unsafe."""
    if threading.active_count() > 1 or "weasyprint" in sys.modules:
        yield
        return
    import multiprocessing

    job: Job = "pdf" if "pdf" in formats.lower() else "charts"
    ours, theirs = multiprocessing.Pipe()
    process = multiprocessing.Process(target=_serve, args=(job, theirs, ours), daemon=True)
    with suppress(OSError):
        process.start()
    theirs.close()
    token = _second.set((job, ours))
    try:
        yield
    finally:
        _second.reset(token)
        ours.close()
        if process.is_alive():
            process.kill()
            process.join()


def begun(job: Job, function: Callable[..., T], *arguments: Any) -> Callable[[Any], T]:
    """Start a call, and give a function that hands it one late value and waits for its result.

    The call's first argument is a function that waits for that value. It runs in the other process if that has this
    job. Otherwise, or if anything goes wrong there, it runs here, where a fault is reported as usual.
    """
    its_job, connection = _second.get()
    if its_job == job:
        with suppress(OSError):
            connection.send((function, arguments))

    def finish(late: Any) -> T:
        if its_job == job:
            with suppress(OSError, EOFError):
                connection.send(late)
                answer: T = connection.recv()
                return answer
        return function(lambda: late, *arguments)

    return finish


def _serve(job: Job, connection: Any, other_end: Any) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    # With this copy closed, the pipe ends when the parent does, however it does.
    other_end.close()
    with suppress(Exception), connection:
        module = import_module(f"reportgen.render.{job}")
        if job == "pdf":
            module.load_weasyprint()
        while True:
            function, arguments = connection.recv()
            late = cache(connection.recv)
            result = function(late, *arguments)
            late()
            connection.send(result)
