import copy
import pickle
import random
from decimal import Decimal

import pytest
from markupsafe import Markup

from reportgen.digits import matched, without_end_zeros
from reportgen.formats import in_full, number, percent, risk, with_unit


@pytest.mark.parametrize(
    ("column", "printed"),
    [
        ([percent(0.999186), percent(0.981523)], ["99.919%", "98.152%"]),
        ([percent(0.00615), percent(0.14831), "–"], ["0.62%", "14.83%", "–"]),
        ([risk(0.09974), risk(0.146601) + " (β)"], ["9.98%", "14.67% (β)"]),
        ([percent(0.985479, "down") + " to " + percent(0.995101, "up")], ["98.547% to 99.511%"]),
        ([in_full(3), in_full(-0.9), without_end_zeros(number(1200.0004, digits=6))], ["3.0", "−0.9", "1,200.0"]),
        ([with_unit(number(3.4351), "ms"), with_unit(number(21.034), "MPa")], ["3.435\u00a0ms", "21.03\u00a0MPa"]),
        ([number(4950.123), number(0.4721)], ["4,950", "0.4721"]),
        ([percent(0.0761, digits=2), risk(0.0939), "1.5"], ["7.6%", "9.39%", "1.5"]),
    ],
)
def test_the_figures_of_a_column_share_their_decimals(column, printed):
    assert matched(column) == printed


def test_a_bound_stays_on_its_side_and_never_becomes_certain():
    draw = random.Random(3)
    for _ in range(300):
        values = [abs(draw.choice((0, 1)) - 10 ** draw.uniform(-7, -0.3)) for _ in range(4)]
        ways = draw.choices(("up", "down", "nearest"), k=4)
        cells = matched(list(map(percent, values, ways)))
        assert len({len(cell.partition(".")[2]) for cell in cells}) == 1
        for value, way, cell in zip(values, ways, cells, strict=True):
            shown = Decimal(cell[:-1]) / 100
            assert 0 < shown < 1
            assert {"up": shown >= value, "down": shown <= value, "nearest": abs(float(shown) - value) < 5e-4}[way]


def test_a_figure_is_text_everywhere_else():
    text = percent(0.5)
    assert pickle.loads(pickle.dumps(text)) == copy.deepcopy(text) == "50.0%"
    assert Markup("<b>") + (text + "<") == "<b>50.0%&lt;"
    assert (text + "<") + Markup("<b>") == "50.0%&lt;<b>"
