import pytest

from reportgen.evaluation.registry import ANALYSES, TESTS
from tests.support import ROOT

KINDS = ROOT / "reportgen" / "kinds"


def names_in(folder):
    """A folder that git has emptied may linger, with only caches in it."""
    return {path.relative_to(folder).parts[0].removesuffix(".py") for path in folder.rglob("*.py")} - {"__init__"}


def test_the_folder_of_kinds_holds_the_kinds_and_nothing_else():
    assert names_in(KINDS) == {*TESTS, *ANALYSES}


@pytest.mark.parametrize("kind", [*TESTS, *ANALYSES])
def test_every_kind_has_the_same_six_names(kind):
    assert names_in(KINDS / kind) == {"spec", "design", "log", "finding", "words", "exhibits"}
