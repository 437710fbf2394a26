"""A sensitivity test with its rule, its critical value, and what simulation shows of them."""

import hashlib
import math
from dataclasses import asdict, dataclass, field
from functools import cache, cached_property
from pathlib import Path
from typing import Any

import numpy as np

from reportgen.evaluation.cache import recall, remember
from reportgen.evaluation.contract import Design, Json, Progress
from reportgen.evaluation.risks import excesses
from reportgen.formats import exact, listing
from reportgen.kinds.sensitivity.spec import SensitivitySpec, Side
from reportgen.problems import InputError, Problem
from reportgen.stats import sensitivity
from reportgen.stats.sensitivity import Bruceton, Calibration, Coverage, Langlie, Neyer, SensitivityRule
from reportgen.stats.sensitivity.curves import Floats, to_axis

SIGNS: dict[Side, int] = {"all_fire": 1, "no_fire": -1}
_RULES: dict[str, type[SensitivityRule]] = {"neyer": Neyer, "bruceton": Bruceton, "langlie": Langlie}
_MOST_KEPT = 40

Case = tuple[SensitivityRule, int, float, float]
"""All that a calibration depends on: the rule, the shots, the reliability and the confidence."""
_calibrations: dict[Case, Calibration] = {}
_summaries: dict[tuple[Case, float], Json] = {}


@dataclass(frozen=True, eq=False)
class SensitivityDesign(Design):
    spec: SensitivitySpec = field()
    rule: SensitivityRule
    critical_value: float
    runs: int
    coverage: dict[str, Coverage]
    """Of the "calibrated" bounds, and of each textbook method."""
    margins: dict[Side, Floats]
    """How many σ from the true mean each bound lay, in simulated tests with right guesses."""

    @property
    def alpha(self) -> None:
        return None

    @property
    def beta(self) -> float:
        """An item that misses a rated level can pass only if that bound fails to cover."""
        return round(1 - self.coverage["calibrated"].worst, 12)

    @property
    def confidence(self) -> float:
        return round(1 - self.spec.beta, 12)

    @cached_property
    def needed(self) -> Floats:
        """The margin with which each simulated test would have met every rated level, in rising order."""
        return np.sort(np.max([self.margins[side] for side in self.spec.ratings], 0))

    def margin_for(self, chance: float) -> float:
        return float(self.needed[math.ceil(chance * len(self.needed)) - 1])

    @cached_property
    def guessed_margins(self) -> dict[Side, float]:
        """How many σ each rated level is from the mean, if the guesses are right."""
        centre, _, sigma = self.rule.guess
        ratings = self.spec.ratings.items()
        return {side: SIGNS[side] * float(to_axis(level, self.spec.scale) - centre) / sigma for side, level in ratings}

    @property
    def chance_of_passing(self) -> float:
        """If the guesses are right."""
        return float(np.all([self.margins[side] <= has for side, has in self.guessed_margins.items()], 0).mean())

    def plan_json(self) -> Json:
        return {"type": self.spec.plan.type, "max_trials": self.spec.shots, "critical_value": self.critical_value}

    def more_json(self) -> Json:
        margin = self.margin_for(0.9)
        return {
            "unit": self.spec.unit,
            "first_level": self.rule.next_level(),
            "margin_needed": margin if math.isfinite(margin) else None,
            "coverage": {method: asdict(each) for method, each in self.coverage.items()},
        }


def rule_of(test: SensitivitySpec) -> SensitivityRule:
    plan = test.plan
    keys: dict[str, Any] = {name: value for name, value in plan if name not in ("type", "trials") and value is not None}
    if min(*plan.levels, *test.ratings.values()) >= 0:
        keys.setdefault("min_level", 0.0)
    return _RULES[plan.type](model=test.model, scale=test.scale, **keys)


def design(test: SensitivitySpec, agreed: Json | None, progress: Progress | None) -> SensitivityDesign:
    """An agreed critical value is never taken on trust: the same simulation says what it covers."""
    rule = rule_of(test)
    case = (rule, test.shots, test.reliability, round(1 - test.beta, 12))
    value = None if agreed is None else _agreed_value(test, agreed)
    found = recall(_key(case, value)) or _simulate(case, value, progress)
    planned = SensitivityDesign(
        test,
        rule,
        found["critical_value"],
        found["runs"],
        {method: Coverage(**each) for method, each in found["coverage"].items()},
        {side: np.array(found["margins"][side]) for side in SIGNS},
    )
    # A waiver is for the log's departures. Nothing in a spec can ask for a lower critical value.
    if missed := excesses(test, None, planned.beta):
        message = f"the agreed critical value of '{test.id}', {exact(planned.critical_value)}, is too low: "
        hint = "Restore the lock; or remove it and run 'reportgen lock' again."
        raise InputError(Problem("risks_exceeded", f"{message}{listing(missed)}.", test.at("plan"), hint))
    return planned


def _agreed_value(test: SensitivitySpec, agreed: Json) -> float:
    value = agreed.get("critical_value")
    same = (agreed.get("type"), agreed.get("max_trials")) == (test.plan.type, test.shots)
    if not (same and isinstance(value, int | float) and 0 < value < 100):
        message = f"the agreed plan of '{test.id}' lacks its critical value, or is not the spec's type and trials."
        raise InputError(Problem("lock_damaged", message, test.at("plan"), "Restore the lock, or lock the spec again."))
    return float(value)


def _simulate(case: Case, value: float | None, progress: Progress | None) -> Json:
    """Once in a process, whatever asks. What was read from the cache never comes in here."""
    if len(_summaries) > _MOST_KEPT:
        _calibrations.clear()
        _summaries.clear()
    if case not in _calibrations:
        _calibrations[case] = sensitivity.calibrate_sensitivity(*case, progress)
    calibration = _calibrations[case]
    used = calibration.critical_value if value is None else value
    if (case, used) not in _summaries:
        coverage = {"calibrated": calibration.coverage(used), **calibration.textbook_coverage()}
        _summaries[case, used] = {
            "critical_value": used,
            "runs": calibration.runs,
            "coverage": {method: asdict(each) for method, each in coverage.items()},
            "margins": dict(zip(SIGNS, np.round(calibration.margins(used), 2).tolist(), strict=True)),
        }
    # Under both names, so that locking a spec costs `status` nothing.
    for name in (used, None) if used == calibration.critical_value else (used,):
        remember(_key(case, name), _summaries[case, used])
    return _summaries[case, used]


def _key(case: Case, value: float | None) -> str:
    return repr((_code_digest(), case, value))


@cache
def _code_digest() -> str:
    """So that what other code simulated is never taken for what this code would."""
    files = [Path(__file__), *sorted(Path(sensitivity.__file__).parent.glob("*.py"))]
    return hashlib.sha256(b"".join(file.read_bytes() for file in files)).hexdigest()
