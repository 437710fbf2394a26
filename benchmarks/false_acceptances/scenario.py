"""One way of running a test, and the counting of its acceptances."""

import math
import tempfile
import zlib
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import yaml
from scipy import stats

import reportgen


@dataclass(frozen=True)
class Scenario:
    name: str
    entries: dict
    """The spec's `tests` and `analyses`. The last of them is the one that is judged."""
    write: Callable
    """From a level of quality, a generator and the first test's plan as JSON: the log's text, or one for each id."""
    bad: Any
    """The level that is exactly the one to reject."""
    good: Any
    good_is: str
    stated: float | None = 0.1
    """None where the documents claim no confidence."""
    runs: int = 1000
    """At the bad level. The good one gets a fifth as many."""
    claim: Callable | None = None
    """What is counted in place of an acceptance: whether the result's JSON claims more than the bad level."""

    def most(self, runs):
        """The share that a risk of just the stated size exceeds in one simulation of a hundred."""
        return self.stated and float(stats.binom.ppf(0.99, runs, self.stated)) / runs


class Tally(NamedTuple):
    accepted: int
    asked: int
    """The logs that were refused. A rate is worth little unless they are few."""
    runs: int

    @property
    def share(self):
        return self.accepted / self.runs

    @property
    def error(self):
        return math.sqrt(self.share * (1 - self.share) / self.runs)


def csv(headings, rows):
    return "\n".join(
        [headings, *(",".join(f"{x:.8g}" if isinstance(x, float) else str(x) for x in row) for row in rows)]
    )


def _verdict(scenario, result):
    if scenario.claim:
        return "accept" if scenario.claim(result.to_json()) else "reject"
    return result.covered[-1].finding.verdict


def measure(scenario, runs=None):
    """The tallies at the bad level and at the good one. Fewer runs are the first of the same runs."""
    runs = runs or scenario.runs
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "spec.yaml").write_text(
            yaml.safe_dump({"reportgen": 1, "item": {"name": "Item"}, **scenario.entries})
        )
        program = reportgen.load(folder / "spec.yaml")
        plan = next((test["plan"] for test in program.design().to_json()["tests"]), None)
        verdicts = {}

        def verdict(logs):
            logs = logs if isinstance(logs, dict) else {program.spec.entries[0].id: logs}
            if (seen := tuple(logs.values())) not in verdicts:
                for entry, text in logs.items():
                    (folder / f"{entry}.csv").write_text(text + "\n")
                try:
                    result = program.evaluate({entry: folder / f"{entry}.csv" for entry in logs})
                    verdicts[seen] = _verdict(scenario, result)
                except reportgen.InputError:
                    verdicts[seen] = "refused"
            return verdicts[seen]

        def tally(level, count):
            generator = np.random.RandomState(zlib.crc32(scenario.name.encode()))
            found = [verdict(scenario.write(level, generator, plan)) for _ in range(count)]
            return Tally(found.count("accept"), found.count("refused"), count)

        return tally(scenario.bad, runs), tally(scenario.good, max(runs // 5, 1))
