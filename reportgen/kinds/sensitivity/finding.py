"""The shots of a sensitivity test, held against its rule and its rated levels."""

import math
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property

from scipy import special

from reportgen.evaluation.contract import Finding, Json, Verdict
from reportgen.evaluation.order import check_dates
from reportgen.kinds.sensitivity.design import SIGNS, SensitivityDesign
from reportgen.kinds.sensitivity.log import Shot, Shots, read_shots
from reportgen.kinds.sensitivity.spec import Side
from reportgen.logs import Log
from reportgen.problems import Problem, Problems
from reportgen.stats.sensitivity import Bruceton, DixonMood, NoCurveError, SensitivityFit, dixon_mood, fit_sensitivity
from reportgen.stats.sensitivity.calibration import WRONG_BY
from reportgen.stats.sensitivity.curves import LevelScale, ResponseModel

Bounds = dict[Side, float]
"""Of both levels, rated or not. Infinite where the shots set none."""
_MODELS: tuple[ResponseModel, ...] = ("probit", "logit")
_SCALES: tuple[LevelScale, ...] = ("linear", "log")


@dataclass(frozen=True)
class SensitivityFinding(Finding):
    design: SensitivityDesign
    shots: Shots
    order_warnings: Sequence[Problem] = ()

    @property
    def counted(self) -> tuple[Shot, ...]:
        return self.shots.valid[: self.design.spec.shots]

    @property
    def uncounted(self) -> tuple[Shot, ...]:
        return self.shots.valid[self.design.spec.shots :]

    @property
    def finished(self) -> bool:
        return len(self.counted) == self.design.spec.shots

    @cached_property
    def _followed(self) -> tuple[list[float], list[int]]:
        return self.design.rule.follow(*_columns(self.counted))

    @property
    def asked(self) -> list[float]:
        """The level that the rule gave for each counted shot."""
        return self._followed[0][:-1]

    @property
    def departures(self) -> list[int]:
        """Indices into `counted`."""
        return self._followed[1]

    @property
    def next_level(self) -> float | None:
        return None if self.finished else self._followed[0][-1]

    @property
    def calibrated(self) -> bool:
        return not self.departures and not self.design.spec.stopped_after

    @property
    def _settings(self) -> list[float]:
        """Each counted level, or the rule's where it is that one as measured."""
        notch, departed = self.design.rule.resolution or math.inf, set(self.departures)
        pairs = enumerate(zip(_columns(self.counted)[0], self.asked, strict=True))
        return [level if n in departed or abs(level - asked) > notch / 2 else asked for n, (level, asked) in pairs]

    @cached_property
    def _fitted(self) -> SensitivityFit | NoCurveError:
        spec, (levels, fired) = self.design.spec, _columns(self.counted)
        try:
            # Shots at one setting, logged as measured, must not make an overlap that the calibrated test lacks.
            fit_sensitivity(self._settings, fired, spec.model, spec.scale)
            return fit_sensitivity(levels, fired, spec.model, spec.scale)
        except NoCurveError as error:
            return error

    @property
    def fit(self) -> SensitivityFit | None:
        return self._fitted if isinstance(self._fitted, SensitivityFit) else None

    @property
    def why_no_fit(self) -> str | None:
        return self._fitted.reason if isinstance(self._fitted, NoCurveError) else None

    def share(self, side: Side) -> float:
        """The share that fires at that level."""
        return self.design.spec.reliability if side == "all_fire" else 1 - self.design.spec.reliability

    def _bounds(self, fit: SensitivityFit, value: float) -> Bounds:
        found = {side: fit.bound(self.share(side), sign * value) for side, sign in SIGNS.items()}
        return {side: -math.inf if fit.scale == "log" and level == 0 else level for side, level in found.items()}

    @cached_property
    def bounds(self) -> Bounds | None:
        """None until the last shot: to stop when a bound looks good would void its confidence."""
        return self._bounds(self.fit, self.design.critical_value) if self.fit and self.finished else None

    def missed(self, bounds: Bounds | None) -> list[Side]:
        """The rated levels that these bounds do not meet."""
        ratings = self.design.spec.ratings.items()
        return [side for side, rated in ratings if not (bounds and SIGNS[side] * (rated - bounds[side]) >= 0)]

    @property
    def verdict(self) -> Verdict:
        return self._verdict(self.bounds) if self.finished else "continue"

    def _verdict(self, bounds: Bounds | None) -> Verdict:
        if self.missed(bounds):
            return "reject"
        return "accept" if self.calibrated or self.design.spec.waiver else "continue"

    @cached_property
    def verdict_with_no_tests(self) -> Verdict:
        return self._verdict_with(self.shots.voided)

    @cached_property
    def overturned(self) -> bool:
        """Whether an acceptance would be lost if the shots after the last planned one counted."""
        return self.verdict == "accept" and self._verdict_with(self.uncounted) == "reject"

    def _verdict_with(self, more: Sequence[Shot]) -> Verdict:
        if not (self.finished and more):
            return self.verdict
        spec = self.design.spec
        with suppress(NoCurveError):
            fit = fit_sensitivity(*_columns((*self.counted, *more)), spec.model, spec.scale)
            return self._verdict(self._bounds(fit, self.design.critical_value))
        return "reject"

    def contradictions(self, shots: Sequence[Shot]) -> list[Shot]:
        """Non-fires at or above the rated all-fire level, and fires at or below the rated no-fire level."""
        ratings = self.design.spec.ratings
        high, low = ratings.get("all_fire", math.inf), ratings.get("no_fire", -math.inf)
        return [shot for shot in shots if (shot.level <= low if shot.fired else shot.level >= high)]

    @property
    def outside_guesses(self) -> bool:
        """Whether the fit lies beyond the wrong guesses that were simulated."""
        if not (self.fit and self.finished):
            return False
        (centre, reach, guess), fit = self.design.rule.guess, self.fit
        near = abs(fit.mu - centre) <= max(WRONG_BY * fit.sigma, reach)
        return not (near and guess / WRONG_BY <= fit.sigma <= guess * WRONG_BY)

    @cached_property
    def staircase(self) -> DixonMood | None:
        """Only for shots that kept to the ladder."""
        rule = self.design.rule
        if isinstance(rule, Bruceton) and rule.model == "probit" and self.fit and not self.departures:
            with suppress(ValueError):
                return dixon_mood(*_columns(self.counted), rule.step, rule.scale)
        return None

    @cached_property
    def textbook(self) -> dict[str, Bounds]:
        """What other tools would print, by the names of `design.coverage`."""
        if not self.fit:
            return {}
        confidence = self.design.confidence
        found = {"likelihood_ratio": self._bounds(self.fit, float(special.ndtri(confidence)))}
        found["fisher"] = {side: self.fit.fisher_bound(self.share(side), confidence) for side in SIGNS}
        if self.staircase:
            found["dixon_mood"] = {side: self.staircase.bound(self.share(side), confidence) for side in SIGNS}
        return found

    @cached_property
    def other_models(self) -> list[tuple[SensitivityFit, Bounds]]:
        """The same shots and critical value under each other curve that has a fit."""
        found, spec = [], self.design.spec
        for scale, model in [(scale, model) for scale in _SCALES for model in _MODELS] if self.bounds else ():
            if (model, scale) != (spec.model, spec.scale):
                with suppress(ValueError):
                    fit = fit_sensitivity(*_columns(self.counted), model, scale)
                    found.append((fit, self._bounds(fit, self.design.critical_value)))
        return found

    def to_json(self) -> list[Json]:
        def both(bounds: Bounds | None) -> Json:
            return {side: bounds[side] if bounds and math.isfinite(bounds[side]) else None for side in SIGNS}

        fit, staircase = self.fit, self.staircase
        departures = [{"trial": n + 1, "level": self.counted[n].level, "rule": self.asked[n]} for n in self.departures]
        entry = {
            "id": self.design.spec.id,
            "verdict": self.verdict,
            "trials": len(self.counted),
            "fires": sum(shot.fired for shot in self.counted),
            "no_tests": len(self.shots.reasons),
            "uncounted": len(self.uncounted),
            "next_level": self.next_level,
            "fit": {"mu": fit.mu, "sigma": fit.sigma} if fit else None,
            "calibrated": self.calibrated,
            "departures": departures,
            "bounds": both(self.bounds),
            "nominal_bounds": both(self.textbook.get("likelihood_ratio")),
            "fisher_bounds": both(self.textbook.get("fisher")),
            "methods": {
                "bounds": "calibrated_likelihood_ratio",
                "nominal_bounds": "likelihood_ratio",
                "fisher_bounds": "fisher_information",
            },
            "dixon_mood": staircase
            and {"mean": staircase.mean, "sd": staircase.sd, **both(self.textbook["dixon_mood"])},
        }
        return [entry]


def _columns(shots: Sequence[Shot]) -> tuple[list[float], list[bool]]:
    return [shot.level for shot in shots], [shot.fired for shot in shots]


def find(design: SensitivityDesign, log: Log) -> SensitivityFinding:
    shots, problems = read_shots(design, log), Problems()
    by_row = {shot.row: shot for shot in shots.valid}

    def outcome(rows: Sequence[int]) -> tuple[Verdict, object]:
        found = SensitivityFinding(design, replace(shots, valid=tuple(by_row[row] for row in rows)))
        return found.verdict, (set(found.counted), found.calibrated)

    warnings = check_dates(log, list(by_row), outcome, problems, what="shots")
    problems.raise_if_any()
    return SensitivityFinding(design, shots, warnings)
