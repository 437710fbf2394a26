"""MTBF, MTTR and the three availabilities of a repaired item, from its periods of up and down time."""

import math
from collections.abc import Callable, Sequence
from dataclasses import astuple, dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from reportgen.stats.downtime.limits import availability, log_deviation, mean_duration
from reportgen.stats.estimate import Estimate
from reportgen.stats.timed.boundary import Floats, tail_of
from reportgen.stats.timed.rate_estimate import mtbf_estimate

STATES = ("up", "corrective", "preventive", "delay")
_UNKNOWN = Estimate(None, None, None, None, 0.9)
_ENOUGH_OTHER_STOPS = 5


@dataclass(frozen=True)
class DowntimeMeasures:
    """An outage is an unbroken run of periods that are not `up`. A limit that the data cannot give is None."""

    totals: dict[str, float]
    """The time in each state."""
    failure_times: tuple[float, ...]
    """The up time before each failure, from the start."""
    outages: int
    mtbf: Estimate
    """Up time for each failure, which is also called the MTTF."""
    mttr: Estimate
    mean_down_time: Estimate
    inherent: Estimate
    """Up time as a share of itself and corrective time; `achieved` adds preventive time, and `operational` delay."""
    achieved: Estimate
    operational: Estimate
    mtbf_with_repair: Estimate = _UNKNOWN
    """MTTF + MTTR: from one failure to the next, were repairs the only downtime."""
    maintenance_actions: int = 0
    """Repairs and preventive jobs."""
    mtbm: Estimate = _UNKNOWN
    """Up time for each maintenance action; `mdt` is all downtime for each."""
    mdt: Estimate = _UNKNOWN
    repair_sigma: float | None = None
    """The standard deviation of the logarithms of the repair times, if two of them differ."""

    @property
    def failures(self) -> int:
        return len(self.failure_times)


def downtime_measures(
    durations: ArrayLike,
    states: Sequence[str],
    confidence: float = 0.9,
    jobs: Sequence[str] | None = None,
    *,
    lognormal: bool = True,
) -> DowntimeMeasures:
    """From periods in order. Each corrective one is a failure, but those of one outage and one job are one together.

    Up 90, corrective 2, delay 3 and preventive 5 give availabilities of 90/92, 90/97 and 90/100.
    The limits hold for exponential durations, and unless `lognormal` is False for lognormal ones too.
    """
    tail_of(confidence)
    times, state = np.asarray(durations, dtype=float), np.asarray(states, dtype=str)
    if times.ndim != 1 or times.shape != state.shape or (jobs is not None and len(jobs) != len(times)):
        raise ValueError("each period needs one duration and one state, and one job if any has")
    if not np.isin(state, STATES).all() or not np.all((times >= 0) & np.isfinite(times)):
        raise ValueError(f"durations must be finite and not negative, and states among {', '.join(STATES)}")
    totals = {name: math.fsum(times[state == name]) for name in STATES}
    if not (up := totals["up"]):
        raise ValueError("there is no up time")
    outage, down = outage_numbers(state), state != "up"
    corrective, preventive = (np.flatnonzero(state == name) for name in ("corrective", "preventive"))
    failure, service = (_job_numbers(rows, outage, jobs) for rows in (corrective, preventive))
    repairs, stoppages = _sums(failure, times[corrective]), _sums(outage[down], times[down])
    after_failure = np.isin(outage, outage[corrective])

    def counting(counted: NDArray[np.bool_], ceiling: Estimate) -> Estimate:
        stops, failed, other = (
            _sums(outage[rows], times[rows]) for rows in (counted, counted & after_failure, counted & ~after_failure)
        )
        # Two or three planned stops of different lengths are no sign of a long tail.
        skewed = [failed, other] if len(other) >= _ENOUGH_OTHER_STOPS else [failed]
        return availability(up, stops, confidence, skewed if lognormal else (), ceiling)

    inherent = availability(up, repairs, confidence, [repairs] if lognormal else ())
    achieved = counting(down & (state != "delay"), inherent)
    first_rows = corrective[np.unique(failure, return_index=True)[1]]
    actions = len(repairs) + len(np.unique(service))
    outage_length = mean_duration(stoppages, confidence, lognormal=lognormal)
    # The two means are independent, so limits at this confidence hold together.
    each = math.sqrt(confidence)
    cycle = mtbf_estimate(up, len(repairs), each), mean_duration(repairs, each, lognormal=lognormal)
    return DowntimeMeasures(
        totals=totals,
        failure_times=tuple(np.cumsum(times * ~down)[first_rows].tolist()),
        outages=len(stoppages),
        mtbf=mtbf_estimate(up, len(repairs), confidence),
        mttr=mean_duration(repairs, confidence, lognormal=lognormal),
        mean_down_time=outage_length,
        inherent=inherent,
        achieved=achieved,
        operational=counting(down, achieved),
        mtbf_with_repair=_combined(sum, cycle, confidence),
        maintenance_actions=actions,
        mtbm=mtbf_estimate(up, actions, confidence),
        mdt=_combined(
            lambda mean: mean[0] * len(stoppages) / actions, [outage_length if actions else _UNKNOWN], confidence
        ),
        repair_sigma=log_deviation(repairs),
    )


def _job_numbers(rows: NDArray[np.intp], outage: NDArray[np.intp], jobs: Sequence[str] | None) -> NDArray[np.intp]:
    """Each row is a job of its own, unless it shares its outage and its label with another."""
    if jobs is None or not any(jobs):
        return np.arange(len(rows))
    numbers: dict[object, int] = {}
    keys = (row if not jobs[row] else (outage[row], jobs[row]) for row in rows.tolist())
    return np.array([numbers.setdefault(key, len(numbers)) for key in keys], dtype=np.intp)


def _combined(work: Callable[[Sequence[float]], float], parts: Sequence[Estimate], confidence: float) -> Estimate:
    """Figure by figure; one that any part lacks is None."""
    columns = zip(*(astuple(part)[:4] for part in parts), strict=True)
    value, lower, upper, one_sided = (None if None in figures else work(figures) for figures in columns)
    return Estimate(value, lower, upper, one_sided, confidence)


def outage_numbers(states: ArrayLike) -> NDArray[np.intp]:
    """For each period that is not up, a number that it shares with the rest of its outage."""
    return np.cumsum(np.asarray(states) == "up")


def _sums(groups: NDArray[np.intp], times: Floats) -> Floats:
    return np.bincount(np.unique(groups, return_inverse=True)[1], times).astype(float)
