"""What the documents show of a constant-failure-rate plan."""

from contextlib import suppress

from reportgen.evaluation.kind import View
from reportgen.evaluation.timed.charts import oc_chart, oc_table, round_values
from reportgen.evaluation.timed.spec import trimmed
from reportgen.exhibits import Axis, Chart, Layer, Line, Points, Rule, Table
from reportgen.formats import percent
from reportgen.kinds.failure_rate.planned import Planned
from reportgen.stats.timed.poisson import RateCurve
from reportgen.stats.timed.rate_estimate import mtbf_accepted
from reportgen.stats.timed.rate_plans import shortest_rate_plan


def view(planned: Planned) -> View:
    test, boundary = planned.spec, planned.boundary
    oc, time_chart = curves(planned)
    good, bad = planned.expected
    return {
        **planned.shared_view(max(good or 0, bad)),
        "oc_chart": oc,
        "oc_table": _oc_table(planned),
        "time_chart": time_chart,
        "length": _length(planned),
        "likely_pass": test.about(mtbf_accepted(boundary, 0.9), "up", 3) if boundary.max_failures == 0 else None,
    }


def _curve(planned: Planned, steps: int) -> RateCurve:
    """At round MTBFs from nearly sure rejection to nearly sure acceptance, and at the required ones."""
    required = planned.measure.points()
    low, high = (mtbf_accepted(planned.boundary, chance) for chance in (0.005, 0.98))
    return planned.paths.curve(sorted({*round_values(min(low, *required), max(high, *required), steps), *required}))


def curves(planned: Planned, height_mm: float = 62) -> tuple[Chart, Chart]:
    """The OC curve and the expected time."""
    curve, test = _curve(planned, 120), planned.spec
    values = curve.mtbf.tolist()
    axis = Axis(f"True MTBF ({test.unit})", (values[0], values[-1]), "log" if values[-1] > 8 * values[0] else "linear")
    layers: list[Layer] = [
        Line(values, curve.expected_time, "Expected"),
        Rule("y", planned.boundary.max_time, "The most that it can take"),
    ]
    if fixed := _fixed_duration(planned):
        layers.append(Rule("y", fixed, "Shortest fixed plan", "second", "dotted"))
    for value, symbol in planned.measure.points().items():
        time = curve.expected_time[values.index(value)]
        look = ("reject", "square") if value == test.m1 else ("accept", "dot")
        layers.append(Points([value], [time], f"At {symbol}: {test.about(time)}", *look, size=6))  # type: ignore[arg-type]
    expected = Chart(
        "The expected test time, against the true MTBF",
        "The expected time to a decision, beside the longest that the test can run.",
        axis,
        Axis(f"Test time ({test.unit})", (0, 1.08 * max(planned.boundary.max_time, fixed or 0))),
        layers,
        58,
        [
            (value, f"With an MTBF of {test.given(value)}, the test takes {test.about(time)} on average.")
            for value, time in zip(values, curve.expected_time, strict=True)
        ],
    )
    return oc_chart(planned.measure, axis, values, curve.accept, curve.reject, height_mm), expected


def _oc_table(planned: Planned) -> Table:
    curve = _curve(planned, 12)
    times = {f"Expected test time ({planned.spec.unit})": [trimmed(time) for time in curve.expected_time]}
    return oc_table(planned.measure, curve.mtbf.tolist(), curve.accept, curve.reject, times)


def _fixed_duration(planned: Planned) -> float | None:
    """Of the fixed plan that a plan which stops early can fairly be compared with."""
    if not planned.boundary.is_fixed and planned.alpha is not None and planned.spec.alpha and planned.meets_risks:
        with suppress(ValueError):
            return shortest_rate_plan(planned.spec.needs).max_time
    return None


def _length(planned: Planned) -> str:
    test, (good, bad) = planned.spec, planned.expected
    text = "On average the test decides after " + (f"{test.about(good)} at m₀, and " if good else "")
    text += f"{test.about(bad)} at m₁."
    if good and (fixed := _fixed_duration(planned)):
        text += f" The shortest fixed plan for the same risks runs for {test.given(fixed)}."
        mean = (good + bad) / 2
        if bound := planned.lower_bound():
            gap = percent(max(mean / bound - 1, 1e-4), "up", 1)
            text += (
                f" The mean of the two expected times is {test.about(mean)}. No plan that meets both risks within the "
                f"same cap has less than about {test.about(bound, 'down')}, so this one is within {gap} of the best."
            )
    return text
