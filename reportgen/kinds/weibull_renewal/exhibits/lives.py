"""What the documents show of the two hypotheses: reliability, hazard and renewal functions, with any surrogates."""

from collections.abc import Callable

import numpy as np

from reportgen.evaluation.kind import View
from reportgen.evaluation.timed.keys import trimmed
from reportgen.exhibits import Axis, Chart, Dash, Layer, Line, Table, Tone
from reportgen.formats import exact, number, probability
from reportgen.kinds.weibull_renewal.design import RenewalDesign
from reportgen.kinds.weibull_renewal.spec import HYPOTHESES
from reportgen.stats.timed.boundary import Floats
from reportgen.stats.timed.renewal import WeibullLife

_LOOKS: dict[str, tuple[Tone, Dash]] = {"h0": ("main", "solid"), "h1": ("second", "dashed")}


def view(design: RenewalDesign) -> View:
    test, longest = design.spec, design.boundary.max_time
    ages = np.linspace(0, 1, 301) ** 2 * 2 * max(each.scale for each in test.hypotheses.values())
    age = Axis(f"Age of a unit ({test.unit})", (0, float(ages[-1])))
    hazards = [each.life.hazard(np.array([0.05, 1.2]) * each.scale) for each in test.hypotheses.values()]
    return {
        "hypotheses": _hypotheses(design),
        "reliability_chart": Chart(
            "Reliability under both hypotheses",
            "The share of units that survive to each age, under h₀ and under h₁.",
            age,
            Axis("Reliability", (0, 1.03), format="percent"),
            _lines(design, ages, WeibullLife.reliability),
            52,
        ),
        "hazard_chart": Chart(
            "Hazard under both hypotheses",
            "The failure rate at each age, under h₀ and under h₁.",
            age,
            Axis(f"Failures per {test.unit}", (0, 1.3 * float(np.max(hazards)))),
            _lines(design, ages[1:], WeibullLife.hazard),
            52,
        ),
        "renewal_chart": _renewal_chart(design, longest),
        "renewal_table": _renewal_table(design),
        "surrogates": surrogate_tables(design)[:1],
        "grid": design.spec.plan.type in ("sequential", "wald") and not design.boundary.is_fixed,
        "nominal": getattr(design.spec.plan, "thresholds", None) == "nominal",
    }


def _lines(design: RenewalDesign, times: Floats, function: Callable[[WeibullLife, Floats], Floats]) -> list[Layer]:
    test = design.spec
    return [
        Line(times, function(each.life, times), f"{HYPOTHESES[name]}: {test.lives(each)}", *_LOOKS[name])
        for name, each in test.hypotheses.items()
    ]


def _hypotheses(design: RenewalDesign) -> Table:
    test = design.spec
    rows = [
        (
            f"{HYPOTHESES[name]}, which should {should}",
            test.given(each.scale),
            exact(each.shape),
            "falls: early failures" if each.shape < 1 else "rises: wear-out" if each.shape > 1 else "is constant",
            test.about(each.life.mean),
            test.about(each.scale * (-np.log(0.9)) ** (1 / each.shape), digits=3),
        )
        for (name, each), should in zip(test.hypotheses.items(), ("pass", "fail"), strict=True)
    ]
    return Table(
        "The two hypotheses", ("Lives", "Scale", "Shape", "The hazard", "Mean life", "10% fail by"), rows, "lrrlrr"
    )


def _renewal_chart(design: RenewalDesign, longest: float) -> Chart:
    times = np.linspace(0, 1, 301) ** 2 * longest
    layers = _lines(design, times, WeibullLife.renewals)
    if design.surrogates:
        both = np.concatenate([[*each.renewals(times), np.nan] for each in design.surrogates.values()])
        layers.append(Line(np.tile(np.append(times, np.nan), 2), both, "Surrogates", "neutral", "dotted"))
    return Chart(
        "The renewal functions: the failures expected on one position",
        "The expected failures on one position over the longest test, under h₀ and under h₁.",
        Axis(f"Test time ({design.spec.unit})", (0, longest)),
        Axis("Expected failures"),
        layers,
        56,
    )


def _renewal_table(design: RenewalDesign) -> Table:
    test, longest = design.spec, design.boundary.max_time
    power = int(np.ceil(np.log10(longest)))
    rounds = [float(f"{factor}e{power - down}") for factor, down in ((1, 4), (1, 3), (1, 2), (1, 1), (2, 1), (5, 1))]
    times = np.array([*(time for time in rounds if time < longest and test.h1.life.renewals(time) > 1e-4), longest])
    columns = {f"Test time ({test.unit})": [exact(time) for time in times]}
    for name, each in test.hypotheses.items():
        symbol, true = f"H{HYPOTHESES[name][1]}(t)", np.maximum(each.life.renewals(times), 1e-300)
        columns[f"{symbol}, exact"] = [number(value) if value > 1e-12 else "< 1e-12" for value in true]
        if surrogate := design.surrogates.get(name):
            values = surrogate.renewals(times)
            columns[f"{symbol}, surrogate"] = [number(value) for value in values]
            columns[f"Error in {symbol}"] = [f"{error:+.1%}".replace("-", "−") for error in values / true - 1]
    rows = list(zip(*columns.values(), strict=True))
    return Table("The renewal functions in figures", list(columns), rows, "r" * len(columns))


def surrogate_tables(design: RenewalDesign) -> list[Table]:
    """Their terms, and their error."""
    if not design.surrogates:
        return []
    test, rows, overlaps = design.spec, [], []
    for name, each in design.surrogates.items():
        source = "given" if getattr(test.renewal, name) else "fitted"
        overlaps.append(f"{probability(each.overlap(test.hypotheses[name].life), 'down')} for {HYPOTHESES[name]}")
        for index, (weight, rate, *pole) in enumerate(
            zip(each.weights, each.rates, each.poles, each.residues, strict=True)
        ):
            label = "" if index else f"{HYPOTHESES[name]}, {source}"
            rows.append((label, exact(weight), exact(rate), str(index), *(trimmed(value, digits=8) for value in pole)))
    note = (
        "The density Σ ω·λ·exp(−λt) has the renewal function r₀·t + Σ (rᵢ/sᵢ)·(exp(sᵢt) − 1). "
        f"Rates, poles and residues are per {test.unit}. The area shared with the Weibull density is "
        f"{' and '.join(overlaps)}."
    )
    headings = ("Stands for", "Weight ω", "Rate λ", "i", "Pole sᵢ", "Residue rᵢ")
    return [Table("The mixed-exponential surrogates", headings, rows, "lrrrrr", note=note), _renewal_table(design)]
