"""The numerics, usable alone: they take numbers and arrays, and know no file, spec or document.

Every public name of a topic is also a name of this package. A topic is imported when one of its names is first used.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from reportgen.stats.downtime import *  # noqa: F403
    from reportgen.stats.estimate import *  # noqa: F403
    from reportgen.stats.life import *  # noqa: F403
    from reportgen.stats.sampling import *  # noqa: F403
    from reportgen.stats.sensitivity import *  # noqa: F403
    from reportgen.stats.systems import *  # noqa: F403
    from reportgen.stats.timed import *  # noqa: F403
    from reportgen.stats.trials import *  # noqa: F403
    from reportgen.stats.variables import *  # noqa: F403

_TOPICS = ("estimate", "trials", "timed", "life", "downtime", "systems", "sampling", "sensitivity", "variables")


def __getattr__(name: str) -> Any:
    topics = (import_module(f"{__name__}.{topic}") for topic in _TOPICS)
    if name in _TOPICS:
        return import_module(f"{__name__}.{name}")
    if name == "__all__":
        return [each for topic in topics for each in topic.__all__]
    for topic in () if name.startswith("_") else topics:
        if name in topic.__all__:
            return getattr(topic, name)
    raise AttributeError(f"module '{__name__}' has no attribute '{name}'")


def __dir__() -> list[str]:
    return [*_TOPICS, *__getattr__("__all__")]
