"""Where things fall on the pages."""

import pytest
from pypdf import PdfReader

import reportgen
from reportgen.examples import catalogue
from tests.render.pages import lonely_pages, signature_pages
from tests.support import SMALLEST

pytestmark = pytest.mark.slow


@pytest.mark.parametrize("name", catalogue())
def test_no_page_of_an_example_holds_only_a_tables_end_or_the_approvals(rendered, name):
    example = rendered(name)
    assert lonely_pages(example.path("-plan.pdf")) == lonely_pages(example.path("-report.pdf")) == []


@pytest.mark.parametrize("name", catalogue())
def test_a_report_of_one_test_or_analysis_is_signed_on_page_one(rendered, name):
    example = rendered(name)
    pages = set(signature_pages(example.path("-report.pdf")).values())
    assert pages == {1} or (pages == {2} and len(example.json()["statements"]) > 1)


def test_approvals_that_do_not_fit_stay_together_and_the_contents_follow_them(write, tmp_path):
    spec = write("s.yaml", SMALLEST + "approvals:\n" + "".join(f"  - role: Signer {n}\n" for n in range(9)))
    reportgen.load(spec).write_report([write("log.csv", "delay_ms\n3\n")], tmp_path, formats=["pdf"])
    assert signature_pages(tmp_path / "s-report.pdf") == {f"sig-{n}": 2 for n in range(1, 10)}
    assert "Contents" in PdfReader(tmp_path / "s-report.pdf").pages[1].extract_text()


@pytest.mark.parametrize("trials", [28, 34, 38])
def test_a_record_sheet_that_just_runs_over_leaves_no_page_of_leftover_rows(write, tmp_path, trials):
    plan = f"{{type: fixed, trials: {trials}, accept: 0}}"
    test = f"{{id: t, phase: acceptance, plan: {plan}, criteria: {{column: result}}}}"
    reportgen.load(write("s.yaml", f"reportgen: 1\nitem: {{name: Cutter}}\ntests: [{test}]\n")).write_plan(
        tmp_path, ["pdf"]
    )
    assert lonely_pages(tmp_path / "s-plan.pdf") == []
