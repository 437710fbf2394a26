"""Doing one job for each of several specs: on every core, and without one bad spec stopping the others."""

import gc
import os
import signal
import time
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import TypeVar

from reportgen.cli.terminal import progress
from reportgen.problems import InputError

T = TypeVar("T")
Job = Callable[[Path, Callable[[str, float], None] | None], T]


def for_each(job: Job[T], specs: Sequence[Path]) -> list[T | Exception]:
    """What the job gave or raised for each spec, in order. The job, and what it gives, must be picklable."""
    if not specs:
        return []
    if len(specs) == 1:
        with progress() as watcher:
            try:
                return [job(specs[0], watcher)]
            except Exception as error:
                return [error]

    from concurrent.futures import ProcessPoolExecutor, as_completed

    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    pool = ProcessPoolExecutor(min(cores, len(specs), 60), initializer=_leave_interrupts_to_the_parent)
    try:
        futures = [pool.submit(_interruptible, job, spec) for spec in specs]
        with progress("Spec") as update:
            for done, _ in enumerate(as_completed(futures), 1):
                update(f"{done} of {len(specs)}", done / len(specs))
    finally:
        pool.shutdown(cancel_futures=True)
    return [raised if isinstance(raised := future.exception(), Exception) else future.result() for future in futures]


def specs_among(paths: Sequence[Path]) -> list[Path]:
    """A file that cannot be read is kept, so that it is reported."""
    from reportgen.spec.folder import read_file
    from reportgen.spec.reading import claims_to_be_a_spec

    def kept(path: Path) -> bool:
        try:
            return path.suffix == ".lock" or claims_to_be_a_spec(read_file(path))
        except InputError:
            return True

    return list(filter(kept, paths))


def _leave_interrupts_to_the_parent() -> None:
    """An idle worker would answer Ctrl-C with a traceback."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)


def _interruptible(job: Job[T], spec: Path) -> T:
    signal.signal(signal.SIGINT, signal.default_int_handler)
    start = time.monotonic()
    try:
        return job(spec, None)
    finally:
        _leave_interrupts_to_the_parent()
        # The command collects garbage rarely, and laid-out pages would pile up. A quick job leaves little.
        if time.monotonic() - start > 0.5:
            gc.collect()
