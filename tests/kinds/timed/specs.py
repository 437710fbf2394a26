"""Small timed tests for the tests to vary. A key given as None is left out."""

import yaml

import reportgen
from reportgen.problems import InputError
from tests.support import a_spec

_USUAL = {"id": "t", "phase": "qualification", "alpha": 0.1, "beta": 0.1}


def _spec(own, keys):
    return a_spec({name: value for name, value in (_USUAL | own | keys).items() if value is not None})


def rate(**keys):
    """Its fixed plan runs for 9,274.674 h and accepts 5 failures."""
    return _spec({"kind": "failure_rate", "m0": 3000, "m1": 1000}, keys)


def renewal(**keys):
    lives = {"h0": {"scale": 3, "shape": 0.9}, "h1": {"scale": 1, "shape": 0.5}}
    return _spec({"kind": "weibull_renewal", **lives, "unit": "kh", "positions": 20}, keys)


def availability(**keys):
    return _spec({"kind": "availability", "a0": 0.99, "a1": 0.97}, keys)


def fixed(duration, accept):
    """The keys of a given fixed plan, whatever its risks."""
    return {"plan": {"type": "fixed", "duration": duration, "accept": accept}, "waiver": "Agreed"}


def table(*rows):
    """The keys of a given table of (accept_at, reject_until) rows, whatever its risks."""
    boundary = [{"failures": n, "accept_at": at, "reject_until": until} for n, (at, until) in enumerate(rows)]
    boundary = [{name: value for name, value in row.items() if value is not None} for row in boundary]
    return {"plan": {"type": "given", "boundary": boundary}, "waiver": "Agreed"}


def log(rows, headings="time,event,position,void"):
    """A log from rows with a semicolon between them."""
    width = headings.count(",")
    lines = [row.strip() + "," * (width - row.count(",")) for row in rows.split(";") if row.strip()]
    return "\n".join([headings, *lines, ""])


def status(run, write, spec, text):
    write("s.yaml", spec), write("l.csv", text)
    return run("status", "s.yaml", "l.csv", "--json")


def result(run, write, spec, text):
    ran = status(run, write, spec, text)
    assert ran.code != 2, ran.err
    return ran.json["results"][0]


def check(run, write, spec):
    return run("check", write("s.yaml", spec).name, "--json")


def warning_codes(ran):
    return [each["code"] for each in ran.json["warnings"]]


def judged(write, spec, text):
    """The result's JSON, by the library, which is quicker than the command."""
    return reportgen.load(write("s.yaml", spec)).evaluate(write("l.csv", text)).to_json()


def outcome(found):
    first = found["results"][0]
    return first["verdict"], first["time"], first["failures"]


def refusals(write, spec, text):
    try:
        judged(write, spec, text)
    except InputError as error:
        return error.problems
    raise AssertionError("the log was not refused")


def answered(write, spec, text, code):
    """The one question that is asked, and the outcome of each answer once it is pasted into the spec."""
    (question,) = refusals(write, spec, text)
    assert question.code == code
    outcomes = []
    for answer in question.answers:
        whole = yaml.safe_load(spec)
        whole["tests"][0] |= answer.settings
        try:
            outcomes.append(outcome(judged(write, yaml.safe_dump(whole), text)))
        except InputError:
            outcomes.append(None)
    return outcomes


def designed(write, spec):
    return reportgen.load(write("s.yaml", spec)).design()
