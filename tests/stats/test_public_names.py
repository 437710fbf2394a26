"""What docs/python.md promises of every public name: a docstring, and ValueError for impossible input."""

import inspect
import math
import pickle

import numpy as np
import pytest

import reportgen
from reportgen import stats
from reportgen.stats.parameters import PARAMETERS
from scripts.stats_page import NOT_CALLED, docstring, examples, topics

PUBLIC = {name: getattr(stats, name) for name in stats.__all__}
FUNCTIONS = {name: each for name, each in PUBLIC.items() if inspect.isfunction(each)}
PROBABILITIES = {"p", "p0", "p1", "a0", "a1", "alpha", "beta", "aql", "confidence", "probability", "chance", "share"}
PROBABILITIES |= {"reliability", "availability", "success_ratio", "switch"}
SIGNED = {"mu", "levels", "readings", "to_lower", "to_upper", "start"}


def numeric_parameters(function):
    """Each with whether it is a count."""
    for name, parameter in inspect.signature(function).parameters.items():
        written = str(parameter.annotation)
        if parameter.annotation in (int, int | None):
            yield name, True
        elif ("float" in written or "complex" in written) and "Callable" not in written and name != "modes":
            yield name, False


def impossible(name, is_count):
    if name in SIGNED:
        return [math.nan]
    return [math.nan, -1, *([2.5] if is_count else []), *([1.01] if name in PROBABILITIES else [])]


def test_every_public_name_has_a_docstring():
    own = {name: getattr(reportgen, name) for name in reportgen.__all__ if name != "__version__"}
    named = {**own, **topics(), **PUBLIC}
    assert [name for name, each in named.items() if name not in NOT_CALLED and not docstring(each)] == []


def test_a_topic_gives_the_same_objects_as_the_package():
    assert all(getattr(topic, name) is PUBLIC[name] for topic in topics().values() for name in topic.__all__)
    assert all(pickle.loads(pickle.dumps(each)) is each for each in FUNCTIONS.values())


def test_every_function_has_an_example_and_its_numbers_are_described():
    assert set(FUNCTIONS) - set(examples()) == set(), "see scripts/stats_examples.txt"
    assert set(examples()) - set(FUNCTIONS) - set(topics()) == set()
    numbers = {name for each in FUNCTIONS.values() for name, _ in numeric_parameters(each)}
    assert numbers - set(PARAMETERS) == set(), "see reportgen/stats/parameters.py"


@pytest.mark.parametrize("function", FUNCTIONS)
def test_impossible_input_raises_value_error_and_names_the_parameter(function):
    for name, is_count in numeric_parameters(FUNCTIONS[function]):
        for value in impossible(name, is_count):
            for given in (value, np.array([value])):
                with pytest.raises(ValueError, match=f"^{name} must be"):
                    FUNCTIONS[function](**{name: given})


PLAN, TIMED = stats.Boundary.fixed(20, 2), stats.TimedBoundary.fixed(9275, 5)


@pytest.mark.parametrize(
    "call",
    [
        lambda: stats.clopper_pearson(10.5, 2.5, 0.9),
        lambda: stats.clopper_pearson(10, 11, 0.9),
        lambda: stats.mtbf_accepted(TIMED, 5),
        lambda: stats.acceptance_probability(PLAN, [0.9, 1.1]),
        lambda: stats.mil_std_105e_plan("J", 0.01, "lenient"),
        lambda: stats.Boundary.fixed(10.5, 2),
        lambda: stats.Step(-1, None, None),
        lambda: PLAN.decide(5, -1),
        lambda: stats.Prior(math.nan, 1),
        lambda: stats.Evidence.of_trials(10, 0.5),
        lambda: stats.WeibullLife(100, 2).reliability(-1),
        lambda: stats.weibull(100, 2).reliability(-1),
        lambda: stats.System("a", {"a": 1.5}),
        lambda: stats.System("a", {"a": math.nan}),
        lambda: stats.System("a", {"a": stats.weibull(100, 2)}).reliability(-1),
        lambda: TIMED.judge([math.nan], 100),
    ],
)
def test_so_does_that_of_a_class_or_a_method(call):
    with pytest.raises(ValueError, match=r"\w+ \w+"):
        call()


@pytest.mark.parametrize("kind", [float, np.int64, np.uint8, np.float32])
def test_a_count_may_be_any_whole_number(kind):
    assert stats.clopper_pearson(kind(10), kind(2), 0.9) == stats.clopper_pearson(10, 2, 0.9)
    assert stats.mtbf_estimate(1000, failures=kind(2)) == stats.mtbf_estimate(1000, 2)
    assert stats.Boundary.fixed(kind(20), kind(2)) == PLAN
