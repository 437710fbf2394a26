"""A change to a plan that goes by the size of the lot is judged at every size."""

import pytest

from tests.kinds.success_ratio.lots import CARTRIDGES, standard
from tests.support import a_spec


def table(**trials):
    return {
        "type": "by_lot_size",
        "table": [{**row, "trials": trials.get(f"to{row['up_to']}", row["trials"])} for row in CARTRIDGES],
    }


def classed(**major):
    criteria = [{"column": name, "class": name} for name in ("major", "minor")]
    return {"plan": standard(), "criteria": criteria, "classes": {"major": major, "minor": {"aql": "2.5%"}}}


SHARE = {"type": "fixed", "trials": "10%", "at_least": 3}


@pytest.mark.slow
@pytest.mark.parametrize(
    ("old", "new", "effect"),
    [
        ({"plan": table()}, {"plan": table(to50=12, to150=20)}, "weakens"),
        ({"plan": table()}, {"plan": table(to300=40)}, "strengthens"),
        ({"plan": table(), "lot_size": 200}, {"plan": table(), "lot_size": 40}, "weakens"),
        ({"plan": {"type": "fixed", "trials": 12}}, {"plan": table()}, "weakens"),
        ({"plan": table()}, {"plan": {"type": "fixed", "trials": 21}}, "weakens"),
        ({"plan": SHARE}, {"plan": {**SHARE, "at_most": 500}}, "weakens"),
        ({"plan": SHARE}, {"plan": {**SHARE, "at_least": 5}}, "strengthens"),
        ({"plan": standard()}, {"plan": standard(aql="1.5%")}, "weakens"),
        ({"plan": standard()}, {"plan": standard(level="I")}, "weakens"),
        ({"plan": standard(switching=True)}, {"plan": standard()}, "weakens"),
        ({"plan": standard()}, {"plan": standard(switching=True)}, "weakens"),
        ({"plan": standard(severity="tightened")}, {"plan": standard()}, "weakens"),
        (classed(aql="0.65%"), classed(aql="1.0%"), "weakens"),
        (classed(aql="0.65%"), classed(accept=1), "weakens"),
    ],
)
def test_one_weaker_row_is_never_hidden(run, write, old, new, effect):
    for name, keys in (("old.yaml", old), ("new.yaml", new)):
        write(name, a_spec({"id": "t", "phase": "acceptance", **keys}))
    ran = run("diff", "old.yaml", "new.yaml", "--json")
    assert {change["effect"] for change in ran.json["changes"]} - {"changes"} == {effect}
