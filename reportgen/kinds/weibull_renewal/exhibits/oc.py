"""A renewal plan's OC curves over the scale for several shapes, and a constant-rate plan beside it."""

from dataclasses import replace

import numpy as np

from reportgen.evaluation.kind import View
from reportgen.evaluation.tables import risk_table
from reportgen.evaluation.timed.charts import round_values
from reportgen.evaluation.timed.decision import with_ratio
from reportgen.evaluation.timed.keys import trimmed
from reportgen.exhibits import Axis, Band, Chart, Dash, Layer, Line, Mark, Points, Table, Tone
from reportgen.formats import exact, probability, risk, stated
from reportgen.kinds.weibull_renewal.design import RenewalDesign
from reportgen.kinds.weibull_renewal.words import simulated_risk, terms
from reportgen.stats.timed.constant_rate import Misapplied, misapplied_rate_plans
from reportgen.stats.timed.renewal import HIGHEST_SHAPE, LOWEST_SHAPE
from reportgen.stats.timed.renewal_requirement import RenewalRisks
from reportgen.stats.timed.simulation import CURVE_RUNS, LIMIT_CONFIDENCE, Simulated, renewal_curve, scales_accepted

RATIO_OF = "of the mean lives"
_LOOKS: tuple[tuple[Tone, Dash], ...] = (
    ("second", "dashed"),
    ("third", "dashdot"),
    ("main", "solid"),
    ("neutral", "dotted"),
)


def view(design: RenewalDesign) -> View:
    test, (good, bad) = design.spec, design.expected
    chart, table = oc_family(design)
    rivals = misapplied_rate_plans(test.renewal_requirement)
    return {
        "risks": with_ratio(_risk_table(design), design, RATIO_OF),
        "oc_chart": chart,
        "oc_table": table,
        "length": f"On average the test decides after {test.about(good, digits=3)} under h₀, "
        f"and {test.about(bad, digits=3)} under h₁ (simulated).",
        "constant_rate": constant_rate_table(design, rivals),
        "constant_rate_text": _constant_rate_text(design, rivals),
    }


def _risk_table(design: RenewalDesign) -> Table:
    table = risk_table(design.spec, design.alpha, design.beta, "the lives of h₀", "the lives of h₁")
    rows = [
        (*row[:-1], simulated_risk(each.value, each.upper), risk(each.upper), f"{each.runs:,}")
        for row, each in zip(table.rows, (design.risks.alpha, design.risks.beta), strict=True)
    ]
    note = (
        "True risks are simulated on the real renewal process, on other draws than any that calibrated the plan, "
        f"and rounded up. Upper limits are one-sided Clopper–Pearson at {stated(LIMIT_CONFIDENCE)} confidence."
    )
    return replace(table, headings=(*table.headings, "Upper limit", "Runs"), rows=rows, align="llrrrr", note=note)


def _shapes(design: RenewalDesign) -> list[float]:
    """Those of both hypotheses, one between and the constant rate; or, where they are the same, one to each side."""
    good, bad = design.spec.good.shape, design.spec.bad.shape
    others = (good / 1.5, good * 1.5) if good == bad else ((good + bad) / 2, 1)
    return sorted({good, bad, *(min(max(float(f"{each:.2g}"), LOWEST_SHAPE), HIGHEST_SHAPE) for each in others)})


def oc_family(design: RenewalDesign, height_mm: float = 68) -> tuple[Chart, Table]:
    test, boundary, shapes = design.spec, design.boundary, _shapes(design)
    required = [each.scale for each in test.hypotheses.values()]
    ends = [scales_accepted(boundary, each.shape, test.positions, (0.01, 0.97)) for each in test.hypotheses.values()]
    low, high = min(np.min(ends), min(required) / 1.1), max(np.max(ends), max(required) * 1.1)
    scales = np.geomspace(low, high, 150)
    layers: list[Layer] = []
    for shape, look in zip(shapes, _LOOKS, strict=False):
        curve = renewal_curve(boundary, shape, test.positions, scales)
        accepted, error = np.array([(each.value, 2 * each.standard_error) for each in curve]).T
        layers.append(Band(scales, accepted - error, accepted + error, tone=look[0]))
        layers.append(Line(scales, accepted, f"Shape {exact(shape)}", *look, width=1))
    alpha, beta = _both(design.risks)
    layers += [
        Points([test.bad.scale], [design.beta], f"h₁: consumer's risk {beta}", "reject", "square", 6),
        Points([test.good.scale], [1 - design.alpha], f"h₀: producer's risk {alpha}", "accept", size=6.5),
    ]
    chart = Chart(
        f"OC curves over the scale, for {len(shapes)} shapes; each band is two standard errors of the simulation",
        "For each shape, the chance of acceptance rises with the Weibull scale.",
        Axis(f"True scale ({test.unit})", (low, high), "log"),
        Axis("Chance of acceptance", (0, 1.04), format="percent"),
        layers,
        height_mm,
    )
    return chart, _oc_table(design, shapes, sorted({*round_values(low, high, 9), *required}))


def _oc_table(design: RenewalDesign, shapes: list[float], scales: list[float]) -> Table:
    test, alpha = design.spec, design.risks.alpha
    # The two risks have more runs behind them, and must read the same on every page.
    known = {
        (test.good.scale, test.good.shape): f"{probability(1 - alpha.value, 'down')} (h₀)" if alpha.count else None,
        (test.bad.scale, test.bad.shape): f"{_both(design.risks)[1]} (h₁)",
    }
    curves = [renewal_curve(design.boundary, shape, test.positions, scales) for shape in shapes]
    rows = [
        (
            test.given(scale),
            *(known.get((scale, shape)) or _with_error(each) for shape, each in zip(shapes, found, strict=True)),
        )
        for scale, *found in zip(scales, *curves, strict=True)
    ]
    marks: dict[int, Mark] = {
        row: "key" for row, scale in enumerate(scales) if scale in (test.good.scale, test.bad.scale)
    }
    headings = ("True scale", *(f"Shape {exact(shape)}" for shape in shapes))
    note = f"From {CURVE_RUNS:,} simulated tests a shape, ± two standard errors; at h₀ and h₁, from the risks above."
    return Table("The chance of acceptance in figures", headings, rows, "l" + "r" * len(shapes), marks, note)


def _with_error(found: Simulated) -> str:
    if not 0.001 <= found.value <= 0.999:
        return "<\u00a00.1%" if found.value < 0.5 else ">\u00a099.9%"
    return f"{found.value:.1%} ±\u00a0{max(0.1, 200 * found.standard_error):.1f}"


def _both(risks: RenewalRisks) -> tuple[str, str]:
    return simulated_risk(risks.alpha.value, risks.alpha.upper), simulated_risk(risks.beta.value, risks.beta.upper)


def constant_rate_table(design: RenewalDesign, rivals: list[Misapplied]) -> Table | None:
    if not rivals:
        return None

    def mean_time(risks: RenewalRisks) -> str:
        return trimmed(risks.expected_time[0], digits=3)

    rows = [
        (
            f"Constant rate, {each.type}",
            *map(risk, each.claimed),
            *map(_with_error, (each.real.alpha, each.real.beta)),
            mean_time(each.real),
        )
        for each in rivals
    ]
    rows.append((f"This {terms(design).name}", "–", "–", *_both(design.risks), mean_time(design.risks)))
    headings = ("Plan", "Claimed α", "Claimed β", "Real α", "Real β", f"Mean time under h₀ ({design.spec.unit})")
    note = "Claimed risks hold if lives are exponential. Real ones are simulated, ± two standard errors."
    caption = "What a constant-rate plan for the same mean lives would really do"
    return Table(caption, headings, rows, "lrrrrr", {len(rivals): "key"}, note)


def _constant_rate_text(design: RenewalDesign, rivals: list[Misapplied]) -> str:
    test = design.spec
    good, bad = (test.about(each.mean) for each in test.hypotheses.values())
    text = f"The mean lives are {good} under h₀ and {bad} under h₁."
    if not rivals:
        return f"{text} A constant-rate test sees only these; no practical one passes the first and fails the second."
    text += " A constant-rate test would take them for its two MTBFs."
    broken = [
        f"its {whose} risk would really be as high as {probability(worst.value, digits=2)}"
        for whose, allowed, found in (
            ("producer's", test.alpha, [each.real.alpha for each in rivals]),
            ("consumer's", test.beta, [each.real.beta for each in rivals]),
        )
        if (worst := max(found, key=lambda each: each.value)).value - 3 * worst.standard_error > (allowed or 1)
    ]
    if broken:
        return f"{text} With these lives {', and '.join(broken)}."
    return f"{text} With these lives the simulation does not find its risks above the stated ones."
