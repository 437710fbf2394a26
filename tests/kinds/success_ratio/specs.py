"""A test from a few keys, and what a log makes of it."""

import pytest

from reportgen.evaluation.result import evaluate_plan
from reportgen.logs import Source
from reportgen.problems import InputError
from reportgen.program import load_source
from tests.support import a_spec


def designed(**keys):
    return load_source(Source("spec.yaml", a_spec({"id": "t", "phase": "qualification", **keys}).encode())).design()


def fixed(trials, accept=0):
    return {"type": "fixed", "trials": trials, "accept": accept}


def judged(plan, *lines, **options):
    log = Source("log.csv", "".join(f"{line}\n" for line in lines).encode())
    return evaluate_plan(plan, {"t": [log]}, **options)


def counts(result):
    return [(each["verdict"], each["trials"], each["failures"]) for each in result.to_json()["results"]]


def first_page(result):
    return " ".join(result.first_page()).replace("\u00a0", " ")


def refusal(action, *arguments, **keys):
    with pytest.raises(InputError) as caught:
        action(*arguments, **keys)
    return caught.value.problems[0]
