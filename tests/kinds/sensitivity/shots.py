"""One small design for all these tests, since each design is calibrated once in a process."""

import numpy as np

from reportgen.stats.sensitivity import Langlie
from tests.support import a_spec

PLAN = {"type": "langlie", "trials": 20, "lower": 6, "upper": 14, "resolution": 0.01}
RULE = Langlie(6, 14, resolution=0.01, min_level=0)


def spec(**keys):
    usual = {"id": "t", "kind": "sensitivity", "phase": "qualification", "reliability": "99%", "confidence": "80%"}
    given = {**usual, "unit": "V", "all_fire": 18, "no_fire": 2, "plan": PLAN, **keys}
    return a_spec({key: value for key, value in given.items() if value is not None})


def fired(thresholds=None):
    """Rows of level and outcome that follow the rule."""
    thresholds = np.random.default_rng(4).normal(10, 1, 20) if thresholds is None else thresholds
    levels, outcomes = RULE.run(np.reshape(thresholds, (-1, 1)))
    return [(round(level, 2), outcome) for level, outcome in zip(levels[:, 0].tolist(), outcomes[:, 0], strict=True)]


def log(rows, words=("no fire", "fire"), heading="trial,level,result"):
    return f"{heading}\n" + "".join(f"{n},{level},{words[int(went)]}\n" for n, (level, went) in enumerate(rows, 1))
