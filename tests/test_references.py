"""The generated references are complete. That they are current is a test of the manual."""

import json
import re

import pytest

from scripts.problem_codes import CODE, SOURCE, uses
from scripts.problems_page import meanings, written_meanings
from tests.support import ROOT


@pytest.mark.slow
def test_every_problem_has_a_code_that_can_be_read_off_the_source():
    assert [f"{use.file}:{use.line}" for use in uses() if not CODE.fullmatch(use.code)] == []


@pytest.mark.slow
def test_every_code_has_a_meaning_and_every_written_meaning_a_code():
    assert [code for code, meaning in meanings().items() if not meaning] == [], "see scripts/problem_meanings.txt"
    assert set(written_meanings()) - set(meanings()) == set()


@pytest.mark.slow
def test_a_plain_search_of_the_source_and_the_tests_finds_no_other_code():
    pattern = r'(?:Problem|problems\.add|\.doubt)\(\s*"([a-z_0-9]+)",|\.code == "(\w+)"|\["code"\] == "(\w+)"'
    files = [*SOURCE.rglob("*.py"), *(path for path in (ROOT / "tests").rglob("*.py") if "own_kind" not in path.name)]
    found = {"".join(both) for path in files for both in re.findall(pattern, path.read_text(encoding="utf-8"))}
    assert len(found) > 250
    assert found - set(meanings()) == set()


@pytest.mark.slow
def test_every_code_of_the_first_release_is_listed():
    frozen = json.loads((ROOT / "tests" / "fixtures" / "release-0.1.0" / "codes.json").read_text(encoding="utf-8"))
    compromises = {"alpha", "beta", "both_risks", "p1"}  # What a compromise frees; no problem has these codes.
    assert set(frozen) - compromises - set(meanings()) == set()
