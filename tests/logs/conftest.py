import pytest

from tests.support import a_spec, a_test

DELAY = [{"column": "delay_ms", "max": 5, "unit": "ms"}]


@pytest.fixture
def status(run, write):
    """`status --json` of some files, under a plan of 9 trials that accepts 1 failure and has a limit on delay_ms."""

    def command(*logs, **keys):
        names = [write(f"log{number or ''}.dat", log).name for number, log in enumerate(logs)]
        return run("status", write("spec.yaml", a_spec(a_test(**{"criteria": DELAY, **keys}))).name, *names, "--json")

    return command
