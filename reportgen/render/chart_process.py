"""A second process for the charts, so that matplotlib is imported while this one imports the rest."""

import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from importlib import import_module
from typing import Any

from reportgen.exhibits import Chart, Drawn

_connection: ContextVar[Any] = ContextVar("connection", default=None)


@contextmanager
def chart_process() -> Iterator[None]:
    """Within this block, charts are drawn in the other process. With threads running, forking is not safe."""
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


def drawn(chart: Chart, colour: str) -> Drawn:
    """Whatever goes wrong in the other process, the chart is drawn here, where a fault is reported as usual."""
    if connection := _connection.get():
        with suppress(OSError, EOFError):
            connection.send((chart, colour))
            answer: Drawn = connection.recv()
            return answer
    from reportgen.render.charts import draw

    return draw(chart, colour)


def _serve(connection: Any, other_end: Any) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    # With this copy closed, the pipe ends when the parent does, however it does.
    other_end.close()
    with suppress(Exception):
        charts = import_module("reportgen.render.charts")
        while True:
            connection.send(charts.draw(*connection.recv()))
