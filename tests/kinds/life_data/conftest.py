import pytest
import yaml


@pytest.fixture
def analyse(run, write):
    """Runs a command on one life_data analysis with these keys, and a log given as text or as a path."""

    def command(log, *words, **keys):
        analysis = {"id": "life", "kind": "life_data", "unit": "h", **keys}
        write("s.yaml", yaml.safe_dump({"reportgen": 1, "item": {"name": "Fan"}, "analyses": [analysis]}))
        if isinstance(log, str):
            log = write("log.csv", log).name
        name, *options = words or ("status", "--json")
        return run(name, "s.yaml", log, *options)

    return command
