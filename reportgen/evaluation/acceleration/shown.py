"""The acceleration factor as a stated assumption, and what a wrong one does."""

import math
from collections.abc import Callable, Sequence

from reportgen.evaluation.acceleration.model import AccelerationModel, assumption, factor_text
from reportgen.exhibits import Table
from reportgen.formats import exact, number, stated

__all__ = ["GLOSSARY", "acceleration_note", "assumption", "factor_text", "wrong_factor_table"]

GLOSSARY = {"Acceleration factor": "The time in use that one unit of time on test is assumed to stand for."}
_SHARES = (0.25, 0.5, 0.8, 1, 1.25, 2)


def acceleration_note(acceleration: AccelerationModel) -> str:
    """For the first page."""
    law = acceleration.arrhenius
    source = (
        f" (Arrhenius: {exact(law.energy_ev)}\u00a0eV, {exact(law.use_c)}\u00a0°C in use, "
        f"{exact(law.test_c)}\u00a0°C on test)"
        if law
        else ""
    )
    return (
        f"The test is accelerated: time on test stands for {factor_text(acceleration)} times as long in use{source}. "
        "That factor is assumed; the test cannot check it."
    )


def wrong_factor_table(
    acceleration: AccelerationModel, headings: Sequence[str], cells: Callable[[float], Sequence[str]], note: str = ""
) -> Table:
    """`cells` fills a row under `headings`, from the true factor as a share of the assumed one."""
    law = acceleration.arrhenius if acceleration.value > 1 else None
    rows = []
    for share in _SHARES:
        factor = factor_text(acceleration) if share == 1 else number(share * acceleration.value, digits=3)
        row = [f"{factor} ({'as assumed' if share == 1 else stated(share)})"]
        if law:
            energy = law.energy_ev * (1 + math.log(share) / law.exponent)
            row.append(number(energy, digits=2) if energy > 0 else "–")
        rows.append([*row, *cells(share)])
    titles = ["If the factor is really", *(["Or the energy (eV)"] if law else []), *headings]
    caption = "What a wrong acceleration factor does"
    return Table(caption, titles, rows, "l" + "r" * len(titles[1:]), {_SHARES.index(1): "key"}, note)
