"""A log judged without a file or a command, and the answers to its questions."""

from dataclasses import dataclass
from functools import cache

import yaml

from reportgen.evaluation.result import evaluate_plan
from reportgen.evaluation.settings import merged
from reportgen.logs import Source
from reportgen.problems import InputError
from reportgen.program import load_source
from reportgen.spec.reading import read_record

ANALYSES = ("life_data", "maintainability", "downtime")


@dataclass
class Outcome:
    json: dict | None = None
    problems: tuple = ()

    @property
    def verdict(self):
        return self.json["verdict"] if self.json else "refused"

    @property
    def counts(self):
        return [(each["verdict"], each["trials"], each["failures"]) for each in self.json["results"]]

    @property
    def warnings(self):
        return [each["code"] for each in self.json["warnings"]]

    @property
    def questions(self):
        return [each for each in self.problems if each.answers]


@cache
def _plan(text):
    return load_source(Source("spec.yaml", text.encode())).design()


def judge(entry, data, settings=None):
    """`settings` go in the record."""
    part = "analyses" if entry.get("kind") in ANALYSES else "tests"
    plan = _plan(yaml.safe_dump({"reportgen": 1, "item": {"name": "Widget"}, part: [{"id": "t", **entry}]}))
    record = (
        read_record(Source("record.yaml", yaml.safe_dump({"logs": {"t": settings}}).encode())) if settings else None
    )
    log = Source("log", data.encode() if isinstance(data, str) else data)
    try:
        return Outcome(evaluate_plan(plan, {"t": [log]}, record).to_json())
    except InputError as error:
        return Outcome(problems=error.problems)


def answered(entry, data, settings=None, depth=3):
    """What comes of each way to answer the questions."""
    outcome = judge(entry, data, settings)
    if not (outcome.questions and depth):
        return [outcome]
    answers = (merged(settings or {}, answer.settings) for answer in outcome.questions[0].answers)
    return [each for answer in answers for each in answered(entry, data, answer, depth - 1)]
