"""Specs and logs of tests by variables."""

import numpy as np

from reportgen.stats.variables.fit import normal_scores
from tests.support import a_spec

X = {"column": "x", "min": 18}
UNSTATED = dict.fromkeys(("p0", "p1", "alpha", "beta"))


def spec(analyses=(), **keys):
    """55 readings and k = 1.95, unless the keys say otherwise. A key given as None is left out."""
    usual = {"id": "t", "kind": "variables", "phase": "qualification", "criteria": [X]}
    given = {**usual, "p0": 0.99, "p1": 0.95, "alpha": 0.05, "beta": 0.1, **keys}
    more = {"analyses": list(analyses)} if analyses else {}
    return a_spec({key: value for key, value in given.items() if value is not None}, **more)


def prescribed(trials=10, **keys):
    plan = {name: keys.pop(name) for name in ("k", "cpk", "accept") if name in keys}
    return spec(**{**UNSTATED, "plan": {"type": "fixed", "trials": trials, **plan}, **keys})


def readings(n, mean, sd=1.0):
    """As normal as can be, shuffled, with exactly this mean and standard deviation."""
    scores = np.random.default_rng(n).permutation(normal_scores(n))
    return [f"{each:.13g}" for each in mean + sd * scores / scores.std(ddof=1)]


def log(**columns):
    """A column that is too short is left empty."""
    rows = range(max(map(len, columns.values())))
    lines = (",".join(str(cells[row]) if row < len(cells) else "" for cells in columns.values()) for row in rows)
    return "\n".join([",".join(columns), *lines]) + "\n"
