"""What shortens the start of a command that computes."""

import sys
from collections.abc import Callable
from importlib import util

# Importing scipy.special touches every part of NumPy, which loads these too: a tenth of the time that `check` takes.
_UNUSED = ("f2py", "testing", "ctypeslib", "ma", "polynomial")


def with_room_for_frames(function: Callable[[], int]) -> int:
    """Call it from a frame so large that Python takes one block for it and for all the frames above it.

    Otherwise it maps and unmaps a block of 16 kB each time that imports or page layout cross the end of one.
    """

    def call() -> int:
        return function()

    # Just over half of a block of 1 MB, in words. Pages that are never touched cost nothing.
    call.__code__ = call.__code__.replace(co_stacksize=70_000)
    return call()


def defer_unused_numpy() -> None:
    """They are still loaded by whatever does use them."""
    import numpy as np

    for name in _UNUSED:
        spec = None if f"numpy.{name}" in sys.modules else util.find_spec(f"numpy.{name}")
        if spec and spec.loader:
            spec.loader = util.LazyLoader(spec.loader)
            module = sys.modules[spec.name] = util.module_from_spec(spec)
            spec.loader.exec_module(module)
            setattr(np, name, module)
