"""An analysis of life data with its log."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from reportgen.evaluation.contract import Json
from reportgen.evaluation.kind import Statement, View
from reportgen.evaluation.legacy import Finding
from reportgen.evaluation.tables import log_tables
from reportgen.exhibits import Chart, Facts, Table
from reportgen.formats import count
from reportgen.kinds.life_data import charts, tables, words
from reportgen.kinds.life_data.cautions import cautions
from reportgen.kinds.life_data.figures import time_text
from reportgen.kinds.life_data.judgement import Judgement
from reportgen.kinds.life_data.lives import read_lives
from reportgen.kinds.life_data.spec import LifeDataSpec
from reportgen.kinds.life_data.stored import study_json
from reportgen.kinds.life_data.study import Study
from reportgen.logs import Log
from reportgen.problems import Problem
from reportgen.stats.estimate import Estimate
from reportgen.stats.life import StepEstimate


def evaluate(spec: LifeDataSpec, log: Log | None, _: Mapping[str, Finding]) -> Finding:
    assert log is not None
    return LifeFinding(Study(spec, read_lives(spec, log)), log)


@dataclass(frozen=True)
class LifeFinding(Finding):
    study: Study
    log: Log

    @cached_property
    def _judgement(self) -> Judgement | None:
        spec = self.study.spec
        return Judgement(self.study, spec.require, spec.basis) if spec.require else None

    @cached_property
    def statement(self) -> Statement:
        return words.statement(self.study, self._judgement)

    @cached_property
    def warnings(self) -> Sequence[Problem]:
        return tuple(cautions(self.study, self._judgement))

    def to_json(self) -> list[Json]:
        return [study_json(self.study, self._judgement)]

    def reliability(self, at: float | None, confidence: float) -> Estimate | None:
        if at is None:
            return None
        if at == 0:
            return Estimate(1.0, 1.0, 1.0, 1.0, confidence)
        return self.study.reliability(self.study.spec.basis, at, confidence)

    def extrapolates(self, at: float) -> bool:
        return at > self.study.longest

    def tables(self) -> Sequence[Table]:
        found = (tables.parameter_table(self.study), self._summary(), tables.assumed_shape_table(self.study))
        return [table for table in found if table]

    def lead_chart(self) -> Chart:
        return self._reliability_chart

    @cached_property
    def _reliability_chart(self) -> Chart:
        return charts.reliability_chart(self.study, self._judgement)

    def _summary(self) -> Table | None:
        fit = self.study.shown
        return tables.summary_table(self.study, fit, words.model_text(self.study.spec, fit.model)) if fit else None

    def _facts(self) -> Facts:
        study, data = self.study, self.study.data
        found = int(data.count @ data.inspected)
        inexact = f" ({found:,} found at inspections)" if found else ""
        counts = f"{data.failures:,} failed{inexact}; {study.units - data.failures:,} suspended"
        return [
            ("Data", f"{count(study.units, 'unit')}: {counts}"),
            ("Longest time", time_text(study.longest, study.spec.unit)),
            ("Failure regime", words.regime_text(study)),
        ]

    def view(self) -> View:
        study, judgement = self.study, self._judgement
        fit, modes, mixture = study.shown, study.modes, study.fits.get("weibull_mixture")
        steps = study.steps if isinstance(study.steps, StepEstimate) else None
        combined = modes.combined if modes and len(modes.fits) > 1 else None
        return {
            "facts": self._facts(),
            "verdict": judgement and tables.verdict_table(judgement),
            "bound_method": judgement and judgement.method,
            "reliability_chart": self._reliability_chart,
            "fitted": bool(study.fits),
            "not_fitted": [(words.title(model), error.reason) for model, error in study.not_fitted.items()],
            "ranking": tables.ranking_table(study),
            "parameters": tables.parameter_table(study),
            "plots": list(charts.probability_plots(study)),
            "comparison": tables.comparison_table(study),
            "assumed_shapes": tables.assumed_shape_table(study),
            "shown": fit and words.model_text(study.spec, fit.model),
            "better": bool(fit and fit is study.far_better),
            "stands_in": bool(fit and fit.model != study.spec.basis),
            "summary": self._summary(),
            "measures": fit and tables.measure_table(study, fit),
            "measure_charts": list(charts.measure_charts(study, fit)) if fit else [],
            "two_populations": bool(mixture),
            "mixture": mixture
            and mixture is not fit
            and tables.summary_table(study, mixture, "the two-Weibull mixture"),
            "modes": modes and tables.mode_table(study, modes),
            "mode_plot": modes and charts.mode_plot(study, modes),
            "all_modes": combined and tables.summary_table(study, combined, "all modes together"),
            "steps": steps and tables.step_table(study, steps),
            "step_chart": steps and charts.step_chart(study, steps),
            "no_steps": "" if steps else str(study.steps),
            "log": log_tables(self.log),
        }
