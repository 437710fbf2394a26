"""Where a plan goes by the size of the lot, every size, severity and class is compared: any one may be let off."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

from reportgen.diff.review import Change
from reportgen.evaluation.contract import Design
from reportgen.evaluation.sampling.design import SchemeDesign, share_passing
from reportgen.evaluation.sampling.scheme import LotRule
from reportgen.formats import count, percent
from reportgen.stats.sampling.switching import Severity

_MOST_SHOWN = 3
_SAME = 1e-6

Case = tuple[int | None, Severity | None]
"""A lot size, or None for the spec's own; and a severity, or None for that of the first lot."""


def goes_by_size(*designs: Design) -> bool:
    return any(isinstance(each, SchemeDesign) for each in designs)


def scheme_changes(old: Design, new: Design) -> Iterator[Change]:
    name, (before, after) = (
        new.spec.id,
        (each.scheme if isinstance(each, SchemeDesign) else None for each in (old, new)),
    )
    looser, tighter, uncertain = {}, False, False
    if before and before.switching and not (after and after.switching):
        looser["switching"] = "rejected lots no longer tighten the inspection, or stop it"
    if after and after.switching and "reduced" in after.rules and not (before and "reduced" in before.rules):
        looser["reduced"] = "reduced inspection becomes possible, where the record grants it"
    shares = _Shares(old), _Shares(new)
    for case in _cases(old, new):
        for column in [column for column in shares[0].parts if column in shares[1].parts]:
            was, now = (each.at(case, column) for each in shares)
            if was is None or now is None:
                uncertain |= now is not None or (was is not None and case[0] is None)
            elif now > was * (1 + _SAME):
                moves = f"from {percent(was)} to {percent(now)}" if percent(was) != percent(now) else "slightly"
                text = f"{_where(case, shares[1].parts[column])}, the share defective that passes one time in ten rises"
                looser.setdefault(f"{was} {now}", f"{text} {moves}")
            tighter |= was is not None and now is not None and now < was * (1 - _SAME)
    texts = list(looser.values())
    yield from (Change("weakens", name, text) for text in texts[:_MOST_SHOWN])
    if rest := texts[_MOST_SHOWN:]:
        yield Change("weakens", name, f"so it does under {count(len(rest), 'more plan')}")
    if tighter and not looser and not uncertain:
        yield Change("strengthens", name, "some lots get a stricter plan, and none a weaker one")


def _where(case: Case, part: str | None) -> str:
    size, severity = case
    text = f"for a lot of {size:,}" if size else "for a lot of the spec's size"
    return text + (f" under {severity} inspection" if severity else "") + (f", as to {part} defects" if part else "")


def _cases(*designs: Design) -> Iterator[Case]:
    schemes = [each.scheme for each in designs if isinstance(each, SchemeDesign)]
    rules = [rule for scheme in schemes for own in scheme.rules.values() for rule in own]
    ends = {end + more for rule in rules for end in (rule.least, rule.most, rule.trials) if end for more in (0, 1)}
    # A share has no rows: it moves with every size.
    shared = [*range(1, 201), 10**5, 10**6] if any("share" in scheme.to_json() for scheme in schemes) else []
    both = [each for each in schemes[0].rules if all(s.switching and each in s.rules for s in schemes) and schemes[1:]]
    yield None, None
    yield from ((size, severity) for severity in (None, *both) for size in sorted({*ends, *shared}))


class _Shares:
    """The share defective that a design passes one time in ten."""

    def __init__(self, design: Any) -> None:
        self.design, self._known = design, dict[object, float]()
        self.parts = {each.column: each.defect_class for each in getattr(design.spec, "all_criteria", ())}

    def at(self, case: Case, column: str) -> float | None:
        """None where such a lot has no plan."""
        design, part = self.design, self.parts[column]
        rule: LotRule | None = None
        accepts: Callable[[float], float] | None
        if isinstance(design, SchemeDesign):
            size = case[0] or design.scheme.lot_size
            rule = design.scheme.find(size, case[1] or design.scheme.start) if size else None
            if not (rule and size) or rule.trials > size:
                return None
            accepts = partial(design.accepted, rule, part=part)
        else:
            accepts = getattr(getattr(design, "class_designs", {}).get(part, design), "accepts", None)
        key = (rule and (tuple(rule.parts.items()), rule.k), part)
        if accepts and key not in self._known:
            self._known[key] = share_passing(accepts, 0.1)
        return self._known.get(key)
