"""Confidence limits for a system whose parts take their figures from independent tests or analyses.

With one source, the system at that source's limits is exact, since no better part makes a system worse. With several
counts of failures, the uncertainties are propagated by simulation.

A limit from a count allows for one failure more than was seen, and allowing it to every source would charge a series
of ten parts with ten. It is allowed where it does the most harm: to each source in one minimal cut set, or once,
shared among all sources. Fay and Feuer's gamma interval for a weighted sum of counts does the same for a series.

Other sources are not propagated: two Weibull fits in parallel would then have a 90% bound that holds 85% of the time.
They are taken at limits that hold together, which needs nothing but their independence.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np
from scipy.special import log_ndtr, ndtri

from reportgen.stats.estimate import Estimate
from reportgen.stats.life.families import Floats
from reportgen.stats.systems.blocks import Standby, part_names
from reportgen.stats.systems.diagram import TooComplex
from reportgen.stats.systems.evidence import Evidence, Limit
from reportgen.stats.systems.spread import Spread, is_count, normal_scores
from reportgen.stats.systems.system import System

Method = Literal["given", "one_source", "no_failures", "propagated", "joint_limits"]

DRAWS = 1 << 15
_LEAST_IN_TAIL = 50
_MAX_WORK = 1e9
_MAX_CUTS = 256
_STARTS, _ROUNDS = 6, 30
_STRIDES = np.array([0, 0.25, 1, 4, 16, 64, 256, 4096])


@dataclass(frozen=True, slots=True)
class SystemEstimate(Estimate):
    """`method` names the way to the lower limits. With no source it is "given", and there are no limits."""

    method: Method


def sources_of(system: System) -> list[Evidence]:
    """Those that bear on the system, in the order of their parts."""
    relevant = {name for element in system.structure.relevant for name in part_names(element)}
    parts = [life for name, life in system.parts.items() if name in relevant]
    return list(dict.fromkeys(life for life in parts if isinstance(life, Evidence)))


def system_interval(system: System, time: float = 0, confidence: float = 0.9) -> SystemEstimate:
    """The reliability at a time. Three parts in series, each with 230 trials and no failure, show 0.99 at 90%."""
    sources = _checked_sources(system, confidence)
    value = float(system.reliability(time))
    if not sources:
        return SystemEstimate(value, None, None, None, confidence, "given")
    tails = ((1 - confidence) / 2, 1 - confidence)
    # Each source's two-sided interval is widened until all of their limits on one side hold together.
    each = 2 * (1 - tails[0]) ** (1 / len(sources)) - 1 if sources[1:] else confidence
    upper = float(_at_limit(system, "upper", each).reliability(time))
    groups = [element for element in system.structure.elements if isinstance(element, Standby)]
    spares = [system.parts[name] for group in groups for name in part_names(group)]
    counts = [source for source in sources if sources[1:] and source not in spares and is_count(source, time)]
    if counts == sources and (found := _Propagation(system, sources, time).lower_limits(tails)):
        method, (lower, one_sided) = found
    else:
        method = "joint_limits" if sources[1:] else "one_source"
        together = counts if counts != sources else []
        lower, one_sided = (_joint_limit(system, time, 1 - tail, together) for tail in tails)
    return SystemEstimate(value, lower, upper, one_sided, confidence, method)


def _joint_limit(system: System, time: float, confidence: float, counts: list[Evidence]) -> float:
    """Independent sources at one-sided limits whose confidences multiply to the whole. The `counts` act as one."""
    sources = sources_of(system)
    if counts[1:]:
        each = confidence ** (1 / (len(sources) - len(counts) + 1))
        rest = _at_limit(system, "lower_one_sided", each, but=counts)
        if found := _Propagation(rest, counts, time).lower_limits([1 - each]):
            return found[1][0]
    return float(_at_limit(system, "lower_one_sided", confidence ** (1 / len(sources))).reliability(time))


def system_mttf(system: System, confidence: float = 0.9) -> SystemEstimate:
    """The MTTF, with limits from the curves of all sources at limits that hold together. None is unbounded."""
    sources = _checked_sources(system, confidence)
    if not sources:
        return SystemEstimate(_finite(system.mttf()), None, None, None, confidence, "given")
    each = confidence ** (1 / len(sources))
    limits: tuple[Limit, ...] = ("value", "lower", "upper", "lower_one_sided")
    value, lower, upper, one_sided = (_finite(_at_limit(system, limit, each).mttf()) for limit in limits)
    return SystemEstimate(value, lower, upper, one_sided, confidence, "joint_limits" if sources[1:] else "one_source")


def _checked_sources(system: System, confidence: float) -> list[Evidence]:
    if not 0 < confidence < 1:
        raise ValueError(f"the confidence must be between 0 and 1, not {confidence}")
    return sources_of(system)


def _finite(value: float) -> float | None:
    return value if math.isfinite(value) else None


def _at_limit(system: System, limit: Limit, confidence: float, but: Sequence[Evidence] = ()) -> System:
    curves = {life: life.curve(limit, confidence) for life in sources_of(system) if life not in but}
    return system.with_parts(lambda life: curves.get(life, life) if isinstance(life, Evidence) else life)


class _Propagation:
    """Arrays of hazards have a row for each source and a column for each case."""

    def __init__(self, system: System, sources: list[Evidence], time: float) -> None:
        self.system, self.structure = system, system.structure
        self.spreads = [Spread(source, time) for source in sources]
        lives = [system.parts[each] if isinstance(each, str) else None for each in self.structure.elements]
        self.source = np.array([sources.index(life) if life in sources else -1 for life in lives])
        self.known = system.element_hazards(time)[:, 0]

    def lower_limits(self, tails: Sequence[float]) -> tuple[Method, list[float]] | None:
        """None where the structure is too large, or the tails too small, to simulate."""
        cuts = self._cuts()
        if all(spread.flawless for spread in self.spreads):
            return "no_failures", [1 - self._worst_shares(cuts, tail)[1] for tail in tails]
        work = DRAWS * (len(self.structure) + len(self.source))
        if min(tails) * DRAWS < _LEAST_IN_TAIL or 3 * work > _MAX_WORK:
            return None
        scores = normal_scores(len(self.spreads) + 1, DRAWS)
        cautious = np.array([spread.cautious(row) for spread, row in zip(self.spreads, scores, strict=False)])
        as_seen = np.array([spread.as_seen(row) for spread, row in zip(self.spreads, scores, strict=False)])
        if (len(cuts) + 2) * work > _MAX_WORK:
            cuts = np.ones((1, len(self.spreads)))
        worst = np.max([_quantiles(self._failed(np.where(cut[:, None], cautious, as_seen)), tails) for cut in cuts], 0)
        if len(cuts) > 1:
            for index, tail in enumerate(tails):
                shares = self._worst_shares(cuts, tail)[0]
                hazards = as_seen + self._extra(shares[:, None] * -log_ndtr(-scores[-1]))
                worst[index] = max(worst[index], _quantiles(self._failed(hazards), tails)[index])
        return "propagated", (1 - worst).tolist()

    def _cuts(self) -> Floats:
        """A row for each largest set of sources that meet in a minimal cut set; all together if there are too many."""
        count = len(self.spreads)
        try:
            flags = [1 << source if source >= 0 else 0 for source in self.source.tolist()]
            unions = self.system.cut_sets.unions(flags, _MAX_CUTS)
        except TooComplex:
            unions = None
        return np.array([[union >> bit & 1 for bit in range(count)] for union in unions or [2**count - 1]], float)

    def _chances(self, hazards: Floats) -> tuple[Floats, Floats]:
        """Of each element, that it works and that it fails."""
        rows = np.where(self.source >= 0, self.source, len(hazards) + np.arange(len(self.source)))

        def spread_out(of_sources: Floats, known: Floats) -> Floats:
            return np.concatenate([of_sources, np.broadcast_to(known[:, None], (len(known), hazards.shape[1]))])[rows]

        return spread_out(np.exp(-hazards), np.exp(-self.known)), spread_out(
            -np.expm1(-hazards), -np.expm1(-self.known)
        )

    def _failed(self, hazards: Floats) -> Floats:
        width = max(256, (1 << 18) // len(self.source))
        batches = (hazards[:, start : start + width] for start in range(0, hazards.shape[1], width))
        return np.concatenate([self.structure.chance(*self._chances(batch)) for batch in batches])

    def _extra(self, failures: Floats) -> Floats:
        return np.array([spread.extra(row) for spread, row in zip(self.spreads, failures, strict=True)])

    def _worst_shares(self, cuts: Floats, tail: float) -> tuple[Floats, float]:
        """The split of −ln(tail) expected failures among the sources that harms most, and the unreliability then.

        Without failures these are the parts' reliabilities that would pass every test with just the tail probability,
        so the result is the exact limit. The search climbs from the worst cut sets, and from an even split.
        """
        budget, count = -math.log(tail), len(self.spreads)
        base = np.array([spread.as_seen(-ndtri([tail]) / math.sqrt(count)) for spread in self.spreads])

        def failed(shares: Floats) -> Floats:
            return self._failed(base + self._extra(budget * shares))

        starts = np.column_stack([*cuts, *np.eye(count)]) + 1e-12
        starts /= starts.sum(axis=0)
        best = np.argsort(-failed(starts), kind="stable")[:_STARTS]
        shares = np.column_stack([starts[:, best], 0.9 * starts[:, best] + 0.1 / count, np.full(count, 1 / count)])
        found = failed(shares)
        for _ in range(_ROUNDS):
            extra = self._extra(budget * shares)
            r, q = self._chances(base + extra)
            slopes = np.zeros((count + 1, shares.shape[1]))
            np.add.at(slopes, self.source, self.structure.birnbaum(r, q) * r)
            slopes = slopes[:count] * (self._extra(budget * shares + 1e-6) - extra) + 1e-300
            tried = shares[..., None] * (slopes / slopes.max(axis=0))[..., None] ** _STRIDES + 1e-15
            tried /= tried.sum(axis=0)
            outcomes = failed(tried.reshape(count, -1)).reshape(-1, len(_STRIDES))
            shares = tried[:, np.arange(len(outcomes)), outcomes.argmax(axis=1)]
            found, before = outcomes.max(axis=1), found
            if np.all(found <= before * (1 + 1e-11)):
                break
        return shares[:, found.argmax()], float(found.max())


def _quantiles(failed: Floats, tails: Sequence[float]) -> Floats:
    """Two standard errors of the simulation further out than the tails, so that its noise errs towards caution."""
    ranks = [math.ceil(DRAWS * (1 - tail) + 2 * math.sqrt(DRAWS * tail * (1 - tail))) for tail in tails]
    return np.partition(failed, np.minimum(ranks, DRAWS - 1))[np.minimum(ranks, DRAWS - 1)]
