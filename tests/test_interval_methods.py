"""Every interval in the JSON names its method, whatever the kind."""

import pytest

from reportgen.examples import catalogue

LIMITS = {"lower", "upper", "lower_one_sided", "upper_one_sided"}


def objects(value, path=""):
    if isinstance(value, dict):
        yield path, value
    for name, each in value.items() if isinstance(value, dict) else enumerate(value) if isinstance(value, list) else ():
        yield from objects(each, f"{path}.{name}")


@pytest.mark.slow
@pytest.mark.parametrize("name", catalogue())
def test_every_interval_of_an_example_names_its_method(name, rendered):
    stored = rendered(name).json()
    methods = {}
    for path, each in objects({key: stored[key] for key in ("results", "analyses")}):
        if LIMITS & each.keys():
            methods[path] = each.get("method")
        for key in (key for key in each if key.endswith("bounds") and isinstance(each[key], dict)):
            methods[f"{path}.{key}"] = each[key].get("method") or each.get("methods", {}).get(key)
    assert [path for path, method in methods.items() if not method] == []
    assert methods or not stored["results"]
