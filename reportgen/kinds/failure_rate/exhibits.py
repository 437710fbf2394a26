"""The tables and charts of a constant-failure-rate test."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from reportgen.evaluation.acceleration.model import from_option
from reportgen.evaluation.acceleration.shown import acceleration_note, wrong_factor_table
from reportgen.evaluation.contract import Json, Progress
from reportgen.evaluation.kind import Comparison, Exhibits, View
from reportgen.evaluation.timed.charts import Measure, interval_chart, oc_chart, oc_table, round_values
from reportgen.evaluation.timed.compare import NOMINAL_WALD, accepting, compare_plans, require_options
from reportgen.evaluation.timed.decision import boundary_view, decision_tables, regions_chart, side_by_side
from reportgen.evaluation.timed.judged import Judged
from reportgen.evaluation.timed.keys import trimmed
from reportgen.evaluation.timed.results import estimates_table, path_chart, run_view
from reportgen.evaluation.timed.statements import elapsed
from reportgen.evaluation.timed.terms import time_label
from reportgen.exhibits import Axis, Chart, Facts, Layer, Line, Points, Rule, Table
from reportgen.formats import count, risk, stated
from reportgen.kinds.failure_rate.design import FailureRateDesign, design
from reportgen.kinds.failure_rate.finding import FailureRateFinding
from reportgen.kinds.failure_rate.spec import HANDBOOK, FailureRateSpec, StandardRatePlan
from reportgen.kinds.failure_rate.words import claims, length_text, method_words, terms, trend_text
from reportgen.stats.timed.poisson import RateCurve


def plan_view(design: FailureRateDesign) -> View:
    test, boundary = design.spec, design.boundary
    shared = boundary_view(design, claims(design), "m₀ ÷ m₁", plan_chart(design))
    oc, time_chart = _curves(design)
    return {
        **shared,
        "risks": _with_nominal_risks(shared["risks"], test),
        "standard": _standard_table(test),
        "acceleration": _acceleration_table(design),
        "oc_chart": oc,
        "oc_table": _oc_table(design),
        "time_chart": time_chart,
        "length": length_text(design),
        "likely_pass": test.about(design.mtbf_accepted(0.9), "up", 3) if boundary.max_failures == 0 else None,
    }


def plan_chart(design: FailureRateDesign) -> Chart:
    notes = bool(terms(design).notes)
    return _curves(design, 52 if notes else 66)[0] if design.boundary.is_fixed else regions_chart(design, notes)


def _with_nominal_risks(risks: Table, test: FailureRateSpec) -> Table:
    if not isinstance(test.plan, StandardRatePlan):
        return risks
    rows = [(*row[:-1], stated(test.plan.handbook.nominal_risk), row[-1]) for row in risks.rows]
    return replace(risks, headings=(*risks.headings[:-1], "Nominal", "True"), rows=rows, align="llrrr")


def _standard_table(test: FailureRateSpec) -> Table | None:
    """The handbook's own figures, for the signer to hold against the contract's copy."""
    if not isinstance(test.plan, StandardRatePlan):
        return None
    boundary = test.plan.handbook.boundary()
    rows = [
        (
            f"{failures}{' or fewer' * boundary.is_fixed * bool(at)}",
            f"{until:.2f}" if until else "–",
            f"{at:.2f}" if at else "–",
        )
        for failures, at, until in boundary.rows()[-2 if boundary.is_fixed else 0 :]
    ]
    caption = f"Plan {test.plan.designation} of {HANDBOOK}, in multiples of m₁"
    note = "These figures are second-hand. Hold them against the contract's copy of the handbook before signing."
    return side_by_side(Table(caption, ("Failures", "Reject by", "Accept at"), rows, "rrr", note=note))


def _acceleration_table(design: FailureRateDesign) -> Table | None:
    test = design.spec
    if not test.acceleration:
        return None

    def cells(share: float) -> list[str]:
        shown = (
            f"{trimmed(test.fit / share, 'up', 3)}\u00a0FIT" if test.fit else test.about(design.m1 * share, "down", 3)
        )
        return [shown, risk(float(design.curve(design.m1 / share).accept[0]))]

    headings = ("An acceptance demonstrates", "Consumer's risk")
    note = f"The risk is that of accepting {claims(design).bad}. A factor assumed too high flatters the product."
    return wrong_factor_table(test.acceleration, headings, cells, note)


def _measure(design: FailureRateDesign) -> Measure:
    return Measure("MTBF", "m", design.spec.m0, design.m1, design.spec.given)


def _curve(design: FailureRateDesign, steps: int) -> RateCurve:
    """At round MTBFs from nearly sure rejection to nearly sure acceptance, and at the required ones."""
    required = _measure(design).points()
    low, high = (design.mtbf_accepted(chance) for chance in (0.005, 0.98))
    return design.curve(sorted({*round_values(min(low, *required), max(high, *required), steps), *required}))


def _curves(design: FailureRateDesign, height_mm: float = 62) -> tuple[Chart, Chart]:
    """The OC curve and the expected time."""
    curve, test = _curve(design, 120), design.spec
    values = curve.mtbf.tolist()
    axis = Axis(f"True MTBF ({test.unit})", (values[0], values[-1]), "log" if values[-1] > 8 * values[0] else "linear")
    layers: list[Layer] = [
        Line(values, curve.expected_time, "Expected"),
        Rule("y", design.boundary.max_time, "The most that it can take"),
    ]
    if fixed := design.fixed_duration():
        layers.append(Rule("y", fixed, "Shortest fixed plan", "second", "dotted"))
    for value, symbol in _measure(design).points().items():
        time = curve.expected_time[values.index(value)]
        look = ("reject", "square") if value == test.m1 else ("accept", "dot")
        layers.append(Points([value], [time], f"At {symbol}: {test.about(time)}", *look, size=6))  # type: ignore[arg-type]
    expected = Chart(
        "The expected test time, against the true MTBF",
        "The expected time to a decision, beside the longest that the test can run.",
        axis,
        Axis(f"Test time ({test.unit})", (0, 1.08 * max(design.boundary.max_time, fixed or 0))),
        layers,
        58,
        [
            (value, f"With an MTBF of {test.given(value)}, the test takes {test.about(time)} on average.")
            for value, time in zip(values, curve.expected_time, strict=True)
        ],
    )
    return oc_chart(_measure(design), axis, values, curve.accept, curve.reject, height_mm), expected


def _oc_table(design: FailureRateDesign) -> Table:
    curve = _curve(design, 12)
    times = {f"Expected test time ({design.spec.unit})": [trimmed(time) for time in curve.expected_time]}
    fit = {"FIT": [trimmed(design.spec.fit_of(mtbf)) for mtbf in curve.mtbf]} if design.spec.fit else {}
    return oc_table(_measure(design), curve.mtbf.tolist(), curve.accept, curve.reject, times | fit)


def report_view(finding: FailureRateFinding) -> View:
    design, judged = finding.design, finding.judged
    rows = {
        f"{count(judged.counted.failures, 'failure')} in {elapsed(judged, judged.counted.time)}": finding.estimate()
    }
    table = estimates_table(
        "The MTBF" + " in use" * bool(design.spec.acceleration),
        "From",
        rows,
        design.spec.about,
        method_words(finding),
        judged.provisional,
    )
    return {
        **run_view(judged),
        "estimates": table if judged.counted.time else None,
        "interval": interval_chart(_measure(design), finding.estimate(), f"MTBF ({design.spec.unit})"),
        "method": finding.method,
        "trend": trend_text(finding),
        "trend_chart": _trend_chart(judged) if judged.times and judged.run.until else None,
    }


def _trend_chart(judged: Judged) -> Chart:
    until, failures = judged.run.until, len(judged.times)
    layers: list[Layer] = [
        Line([0, *judged.times, until], [*range(failures + 1), failures], "The log", step=True),
        Line([0, until], [0, failures], "A constant rate", "second", "dashed", width=1.2),
    ]
    if judged.counted.time < until:
        layers.append(Rule("x", judged.counted.time, "Counted up to here", dash="dotted"))
    return Chart(
        "Failures against test time: wear-out bends the steps upwards, and early failures flatten them",
        "The running count of failures, beside the straight line that a constant rate would follow.",
        Axis(time_label(judged.design.spec), (0, 1.02 * until)),
        Axis("Failures", (0, 1.08 * failures), format="integer"),
        layers,
        56,
    )


def compare(options: Mapping[str, str], progress: Progress | None) -> Comparison:
    require_options(
        options, ("beta",) if "fit" in options else ("m1", "beta"), "--m0 2000 --m1 1000 --alpha 0.1 --beta 0.1"
    )
    keys: Json = dict(options)
    if "acceleration" in keys:
        keys["acceleration"] = from_option(keys["acceleration"])
    plans: list[str | Json] = ["fixed", "sequential", "wald", NOMINAL_WALD] if "alpha" in options else []
    plans += [*accepting(keys), "zero_failure"]
    return compare_plans(FailureRateSpec, design, terms, keys, plans, progress, _bound)


def _bound(designs: Sequence[FailureRateDesign]) -> tuple[Facts, Sequence[Table], Json]:
    test = designs[0].spec
    bound = next(filter(None, (each.lower_bound() for each in designs)), None)
    facts = [
        (
            "Lower bound",
            f"{test.about(bound, 'down')}, as the mean of the times expected at m₀ and m₁" if bound else None,
        ),
        ("Acceleration", acceleration_note(test.acceleration) if test.acceleration else None),
        (
            "Note",
            None if test.alpha else "--accept sets the failures allowed; --m0 and --alpha add plans that stop early.",
        ),
    ]
    return facts, (), {"lower_bound": bound}


EXHIBITS = Exhibits(
    plan_view=plan_view,
    plan_chart=plan_chart,
    plan_tables=lambda design: [*decision_tables(design), *filter(None, [_acceleration_table(design)])],
    report_view=report_view,
    report_chart=lambda finding: path_chart(finding.judged, 58),
    compare=compare,
)
