"""Which units count where groups have quotas, and whether pooled lots have each given their share."""

from collections.abc import Sequence

import numpy as np

from reportgen.evaluation.groups import Group
from reportgen.evaluation.lots import lot_counts
from reportgen.evaluation.rows import Flags, Rows
from reportgen.evaluation.trials.reading import Trials

# Of an equal share, what each pooled lot must give before an acceptance stands. A plan that stops early needs more,
# since there the order of the lots decides which are tested at all.
LEAST_SHARE = {"fixed": 0.5, "early": 0.9}


def within_quotas(groups: Sequence[Group], trials: Trials, rows: Rows) -> Flags:
    """For each of `rows`. A unit that failed always counts; in a surplus it takes the place of one that passed."""
    weights, kept = trials.weights[rows], np.zeros(len(rows), dtype=bool)
    for place, group in enumerate(groups):
        own = trials.group[rows] == place
        failed, passed = own & trials.failed[rows], own & ~trials.failed[rows]
        before = np.cumsum(weights * passed) - weights + weights[failed].sum()
        kept |= failed | (passed & (before < group.trials))
    return kept


def has_every_lot(lots: Sequence[str], trials: Trials, counted: Rows, total: int, fixed: bool = True) -> bool:
    """Whether each lot has its share of the `total` trials of these rows."""
    least = min(lot_counts(lots, trials.log, counted, trials.weights).values())
    return least >= max(int(LEAST_SHARE["fixed" if fixed else "early"] * total / len(lots)), total >= len(lots))


def next_lots(lots: Sequence[str], trials: Trials, rows: Rows) -> tuple[str, ...]:
    """Those that have given the fewest trials."""
    logged = lot_counts(lots, trials.log, rows, trials.weights)
    return tuple(lot for lot in lots if logged[lot] == min(logged.values()))
