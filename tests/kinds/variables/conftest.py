import pytest

from reportgen import InputError, load


@pytest.fixture
def designed(write):
    """The JSON of a spec's first test."""
    return lambda text: load(write("s.yaml", text)).design().to_json()["tests"][0]


@pytest.fixture
def judged(write):
    """The JSON of a spec with its log, and the codes of its warnings."""

    def result(text, rows):
        found = load(write("s.yaml", text)).evaluate({"t": write("log.csv", rows)}).to_json()
        return found | {"codes": {each["code"] for each in found["warnings"]}}

    return result


@pytest.fixture
def refused(designed, judged):
    """The first problem with a spec, or with its log."""

    def problem(text, rows=None):
        with pytest.raises(InputError) as error:
            designed(text) if rows is None else judged(text, rows)
        return error.value.problems[0]

    return problem
