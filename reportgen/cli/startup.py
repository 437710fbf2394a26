"""What shortens the start of a command that computes."""

import sys
from importlib import util

# Importing scipy.special touches every part of NumPy, which loads these too: a tenth of the time that `check` takes.
_UNUSED = ("f2py", "testing", "ctypeslib", "ma", "polynomial")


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
