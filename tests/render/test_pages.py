"""Where things fall on the pages."""

import pytest
from pypdf import PdfReader

import reportgen
from reportgen.examples import catalogue
from tests.render.pages import lonely_pages, signature_pages
from tests.support import SMALLEST, squeezed

pytestmark = pytest.mark.slow


@pytest.mark.parametrize("name", catalogue())
def test_no_page_of_an_example_holds_only_a_tables_end_or_the_approvals(rendered, name):
    example = rendered(name)
    assert lonely_pages(example.path("-plan.pdf")) == lonely_pages(example.path("-report.pdf")) == []


@pytest.mark.parametrize("name", catalogue())
def test_the_report_of_each_example_is_signed_on_page_one(rendered, name):
    assert set(signature_pages(rendered(name).path("-report.pdf")).values()) == {1}


def test_a_table_of_wordy_failures_begins_on_the_page_of_its_heading(write, tmp_path):
    note = "The bridgewire was found open, and the unit was returned to its producer. " * 8
    log = write("log.csv", "delay_ms,note\n" + f'9,"{note}"\n' * 12)
    reportgen.load(write("s.yaml", SMALLEST)).write_report([log], tmp_path, formats=["pdf"])
    pages = [squeezed(page.extract_text()) for page in PdfReader(tmp_path / "s-report.pdf").pages[2:]]
    assert "Criterionbroken" in next(page for page in pages if ".3Failures" in page)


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
