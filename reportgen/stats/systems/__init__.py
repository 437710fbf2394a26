"""The reliability of a system from that of its parts: exact, with cut sets, importance, MTTF and confidence limits."""

from reportgen.stats.checks import check_arguments
from reportgen.stats.systems.blocks import Block, KOutOfN, Link, Network, Standby, parallel, series
from reportgen.stats.systems.bounds import system_interval, system_mttf
from reportgen.stats.systems.cuts import CutSets
from reportgen.stats.systems.diagram import TooComplex
from reportgen.stats.systems.evidence import Evidence
from reportgen.stats.systems.system import Importance, System

__all__ = [
    "Block",
    "CutSets",
    "Evidence",
    "Importance",
    "KOutOfN",
    "Link",
    "Network",
    "Standby",
    "System",
    "TooComplex",
    "parallel",
    "series",
    "system_interval",
    "system_mttf",
]

check_arguments(globals())
