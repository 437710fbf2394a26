"""What the documents show of the two hypotheses: reliability, hazard and renewal functions, with any surrogates."""

from collections.abc import Callable
from string import ascii_lowercase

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
    hazards = [each.hazard(np.array([0.05, 1.2]) * each.scale) for each in test.hypotheses.values()]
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
        "surrogates": surrogate_tables(design)[:-1],
        "surrogate_chart": _surrogate_chart(design) if design.surrogates else None,
        "grid": design.spec.plan.type in ("sequential", "wald") and not design.boundary.is_fixed,
        "nominal": getattr(design.spec.plan, "thresholds", None) == "nominal",
    }


def _lines(design: RenewalDesign, times: Floats, function: Callable[[WeibullLife, Floats], Floats]) -> list[Layer]:
    test = design.spec
    return [
        Line(times, function(each, times), f"{HYPOTHESES[name]}: {test.lives(each)}", *_LOOKS[name])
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
            test.about(each.mean),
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
    times = np.array([*(time for time in rounds if time < longest and test.bad.renewals(time) > 1e-4), longest])
    columns = {f"Test time ({test.unit})": [exact(time) for time in times]}
    for name, each in test.hypotheses.items():
        symbol, true = f"H{HYPOTHESES[name][1]}(t)", np.maximum(each.renewals(times), 1e-300)
        columns[f"{symbol}, exact"] = [number(value) if value > 1e-12 else "< 1e-12" for value in true]
        if surrogate := design.surrogates.get(name):
            values = surrogate.renewals(times)
            columns[f"{symbol}, surrogate"] = [number(value) for value in values]
            columns[f"Error in {symbol}"] = [f"{error:+.1%}".replace("-", "−") for error in values / true - 1]
    rows = list(zip(*columns.values(), strict=True))
    return Table("The renewal functions in figures", list(columns), rows, "r" * len(columns))


def surrogate_tables(design: RenewalDesign) -> list[Table]:
    """Their terms, their coefficients and their error."""
    if not design.surrogates:
        return []
    test, rows, overlaps = design.spec, [], []
    for name, each in design.surrogates.items():
        source = "given" if getattr(test.renewal, name) else "fitted"
        overlaps.append(f"{probability(each.overlap(test.hypotheses[name]), 'down')} for {HYPOTHESES[name]}")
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
    terms = Table("The mixed-exponential surrogates", headings, rows, "lrrrrr", note=note)
    return [terms, _coefficients_table(design), _renewal_table(design)]


def _coefficients_table(design: RenewalDesign) -> Table:
    cells: dict[str, dict[str, str]] = {}
    for name, each in design.surrogates.items():
        numerator, denominator = (part[::-1] for part in each.transform)
        named = {f"L{power}": value for power, value in enumerate(numerator)}
        named |= {f"M{power}": value for power, value in enumerate(denominator[1:-1], 1)}
        named |= {f"H{letter}": value for letter, value in zip(ascii_lowercase, each.renewal_terms, strict=False)}
        for symbol, value in named.items():
            cells.setdefault(symbol, {})[name] = trimmed(value, digits=8)
    symbols = sorted(cells, key=lambda symbol: ("LMH".index(symbol[0]), symbol))
    rows = [(symbol, *(cells[symbol].get(name, "–") for name in design.surrogates)) for symbol in symbols]
    note = (
        "With three terms, the renewal density has the Laplace transform (L2·s² + L1·s + L0)/(s³ + M2·s² + M1·s), "
        "and H(t) = Ha·t + Hb·(1 − exp(s₁t)) + Hc·(1 − exp(s₂t))."
    )
    headings = ("Coefficient", *(f"For {HYPOTHESES[name]}" for name in design.surrogates))
    return Table("The surrogates' coefficients", headings, rows, "lrr", note=note)


def _surrogate_chart(design: RenewalDesign) -> Chart:
    lives = design.spec.hypotheses
    # From the age by which 1% have failed to that by which 99% have.
    ends = [life.scale * hazard ** (1 / life.shape) for life in lives.values() for hazard in (0.01, 4.6)]
    ages = np.geomspace(min(ends), max(ends), 300)
    layers: list[Layer] = []
    heights: list[float] = []
    for name, life in lives.items():
        tone, density = _LOOKS[name][0], life.hazard(ages) * life.reliability(ages)
        layers.append(Line(ages, density, f"{HYPOTHESES[name]}: Weibull", tone))
        layers.append(
            Line(ages, design.surrogates[name].density(ages), f"{HYPOTHESES[name]}: surrogate", tone, "dotted")
        )
        heights += [float(density[0]), 0.01 * float(life.hazard(4.6 ** (1 / life.shape) * life.scale))]
    return Chart(
        "The surrogates against the Weibull densities; they part most at the youngest ages",
        "For each hypothesis, the Weibull density and that of its mixture of exponentials, on logarithmic scales.",
        Axis(f"Age of a unit ({design.spec.unit})", (min(ends), max(ends)), "log"),
        Axis(f"Density (per {design.spec.unit})", (min(heights), 2 * max(heights)), "log"),
        layers,
        60,
    )
