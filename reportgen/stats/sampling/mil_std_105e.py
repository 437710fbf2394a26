"""The plans of MIL-STD-105E for AQLs up to 10%. The figures are second-hand: none was read from the standard itself.

Its tables have a row for each sample size and a column for each AQL. Both grow by the same ratio, so the accept numbers
are the same along each diagonal.
"""

import math
from bisect import bisect_left
from typing import Literal

from reportgen.stats.sampling.lot_plan import LotPlan
from reportgen.stats.sampling.switching import Severity
from reportgen.stats.trials.boundary import Step

Sampling = Literal["single", "double", "multiple"]
AQL_PERCENTS = (0.01, 0.015, 0.025, 0.04, 0.065, 0.1, 0.15, 0.25, 0.4, 0.65, 1, 1.5, 2.5, 4, 6.5, 10)
LARGEST_LOTS = (8, 15, 25, 50, 90, 150, 280, 500, 1200, 3200, 10_000, 35_000, 150_000, 500_000)
"""The upper end of each range of lot sizes but the last, which has none."""
LEVELS = {
    "S-1": "AAAABBBBCCCCDDD",
    "S-2": "AAABBBCCCDDDEEE",
    "S-3": "AABBCCDDEEFFGGH",
    "S-4": "AABCCDEEFGGHJJK",
    "I": "AABCCDEFGHJKLMN",
    "II": "ABCDEFGHJKLMNPQ",
    "III": "BCDEFGHJKLMNPQR",
}
_LETTERS = "ABCDEFGHJKLMNPQR"
_SIZES = (2, 3, 5, 8, 13, 20, 32, 50, 80, 125, 200, 315, 500, 800, 1250, 2000, 3150)
# The accept numbers on the diagonals that allow a failure; for reduced inspection, with their reject numbers.
_SINGLE = {
    "normal": [(accept, accept + 1) for accept in (1, 2, 3, 5, 7, 10, 14, 21)],
    "tightened": [(accept, accept + 1) for accept in (1, 2, 3, 5, 8, 12, 18)],
    "reduced": [(0, 2), (1, 3), (1, 4), (2, 5), (3, 6), (5, 8), (7, 10), (10, 13)],
}
# Each stage as accept/reject, by the accept number of the single plan that it stands for.
_DOUBLE = {
    1: "0/2 1/2",
    2: "0/3 3/4",
    3: "1/4 4/5",
    5: "2/5 6/7",
    7: "3/7 8/9",
    8: "3/7 11/12",
    10: "5/9 12/13",
    12: "6/10 15/16",
    14: "7/11 18/19",
    18: "9/14 23/24",
    21: "11/16 26/27",
}
_MULTIPLE = {
    1: "/2 /2 0/2 0/3 1/3 1/3 2/3",
    2: "/2 0/3 0/3 1/4 2/4 3/5 4/5",
    3: "/3 0/3 1/4 2/5 3/6 4/6 6/7",
    5: "/4 1/5 2/6 3/7 5/8 7/9 9/10",
    7: "0/4 1/6 3/8 5/10 7/11 10/12 13/14",
    10: "0/5 3/8 6/10 8/13 11/15 14/17 18/19",
    14: "1/7 4/10 8/13 12/17 17/20 21/23 25/26",
    21: "2/9 7/14 13/19 19/25 25/29 31/33 37/38",
}


def mil_std_105e_letter(lot_size: int, level: str = "II") -> str:
    """The code letter for a lot of this size, at an inspection level of S-1 to S-4 or I to III."""
    if level not in LEVELS:
        raise ValueError(f"the inspection level must be one of {', '.join(LEVELS)}")
    if not lot_size >= 2 or lot_size % 1:
        raise ValueError("the table begins at a lot of 2 units")
    return LEVELS[level][bisect_left(LARGEST_LOTS, lot_size)]


def mil_std_105e_plan(letter: str, aql: float, severity: Severity = "normal", sampling: Sampling = "single") -> LotPlan:
    """The plan for a code letter and an AQL, which is a share: 0.01 is 1%. The table's arrows are followed.

    The single plan stands in where there is no double or multiple one, and where its figures could not be confirmed:
    double sampling under reduced inspection, and multiple sampling under any but normal.
    """
    column = next((index for index, each in enumerate(AQL_PERCENTS) if math.isclose(each, 100 * aql)), None)
    if column is None:
        raise ValueError(f"the AQL must be one of {', '.join(f'{each:g}%' for each in AQL_PERCENTS)}")
    if letter not in tuple(_LETTERS) or severity not in _SINGLE or sampling not in ("single", "double", "multiple"):
        raise ValueError(f"the table has no {severity} {sampling} plan for the code letter {letter}")
    own = _LETTERS.index(letter)
    row, accept, reject = _follow_arrows(own, column, severity)
    if sampling == "double" and accept and severity != "reduced" and (own or severity == "tightened"):
        return _in_stages(_SIZES[row - 1], _DOUBLE[accept])
    if sampling == "multiple" and accept and severity == "normal" and row >= 3:
        return _in_stages(_SIZES[row - 3], _MULTIPLE[accept])
    return LotPlan((Step(_SIZES[max(0, row - 2) if severity == "reduced" else row], accept, reject),))


def _follow_arrows(row: int, column: int, severity: Severity) -> tuple[int, int, int]:
    """The row of the plan that a cell points to, with its accept and reject numbers."""
    tightened, numbers = severity == "tightened", _SINGLE[severity]
    allows_none = 14 + tightened - column
    allows_some = allows_none + 3
    points_up = row <= allows_none + (not tightened) or allows_some > 15 + tightened
    if points_up and column < len(AQL_PERCENTS) - 1:
        return allows_none, 0, 1
    diagonal = min(max(0, row - allows_some), len(numbers) - 1)
    return allows_some + diagonal, *numbers[diagonal]


def _in_stages(each: int, numbers: str) -> LotPlan:
    pairs = (stage.split("/") for stage in numbers.split())
    stages = (
        Step(each * n, int(accept) if accept else None, int(reject)) for n, (accept, reject) in enumerate(pairs, 1)
    )
    return LotPlan(tuple(stages))
