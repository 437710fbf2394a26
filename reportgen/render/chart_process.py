"""A second process, which imports matplotlib and draws the charts while this one lays out the pages."""

import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from functools import cache
from importlib import import_module
from itertools import count
from typing import Any, TypeVar

T = TypeVar("T")

_connection: ContextVar[Any] = ContextVar("connection", default=None)
_tickets = count()


@contextmanager
def chart_process() -> Iterator[None]:
    """Within this block, `begun` uses the other process. With threads running, forking is not safe."""
    if threading.active_count() > 1:
        yield
        return
    import multiprocessing

    ours, theirs = multiprocessing.Pipe()
    process = multiprocessing.Process(target=_serve, args=(theirs, ours), daemon=True)
    with suppress(OSError):
        process.start()
    theirs.close()
    token = _connection.set(ours)
    try:
        yield
    finally:
        _connection.reset(token)
        ours.close()
        if process.is_alive():
            process.kill()
            process.join()


def begun(function: Callable[..., T], *arguments: Any) -> Callable[[], T]:
    """Start a call in the other process, and give a function that waits for its result.

    Whatever goes wrong there, the call is made here, where a fault is reported as usual.
    """
    connection, ticket = _connection.get(), next(_tickets)
    if connection:
        with suppress(OSError):
            connection.send((ticket, function, arguments))

    @cache
    def result() -> T:
        if connection:
            with suppress(OSError, EOFError):
                connection.send((ticket, None, ()))
                answer: T = connection.recv()
                return answer
        return function(*arguments)

    return result


def _serve(connection: Any, other_end: Any) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    # With this copy closed, the pipe ends when the parent does, however it does.
    other_end.close()
    # A result is sent only when it is asked for, so that the two never both wait to write.
    results = {}
    with suppress(Exception):
        import_module("reportgen.render.charts")
        while True:
            ticket, function, arguments = connection.recv()
            if function:
                results[ticket] = function(*arguments)
            else:
                connection.send(results.pop(ticket))
