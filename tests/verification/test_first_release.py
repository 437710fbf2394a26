"""A report of 0.1.0 is checked as that release computed it, and the verifier hears what this release finds."""

from functools import partial
from pathlib import Path

import pytest

from reportgen import load, program
from reportgen.render import bundle, values
from reportgen.verification import revision
from tests.support import a_spec, a_test, pdf_text
from tests.verification.reports import failures, with_json

pytestmark = pytest.mark.slow

POOLED = a_spec(a_test(lots=["A", "B"])), "trial,lot,result\n" + "".join(f"{n},A,pass\n" for n in range(1, 10))
DOUBTED = a_spec(), "trial,result,Valid?\n" + "".join(f"{n},pass,{'no' if n == 4 else 'yes'}\n" for n in range(1, 10))


@pytest.fixture
def old_report(write, tmp_path, monkeypatch, blank_charts):
    def make(spec, log):
        with monkeypatch.context() as patch:
            patch.setattr(bundle, "__version__", "0.1.0")
            patch.setattr(values, "Doc", partial(values.Doc, version="0.1.0"))
            patch.setattr(program, "evaluate_plan", partial(program.evaluate_plan, first_release=True))
            load(write("s.yaml", spec)).write_report(write("log.csv", log), tmp_path, formats=["pdf"])
        return (tmp_path / "s-report.pdf").read_bytes()

    return make


def test_a_corrected_verdict_is_told_and_excuses_no_forgery(verify, old_report):
    data = old_report(*POOLED)
    ran = verify(data, "--render", "clean")
    assert ran.code == 0, ran.out
    assert "corrects its verdict from ACCEPT to NO DECISION YET" in ran.out.splitlines()[-1]
    assert "This release accepts no pooled lots" in " ".join(ran.err.split())
    assert "NO DECISION YET" in pdf_text("clean/s-report.pdf", 1)
    forged = verify(with_json(data, lambda whole: whole["results"][0]["estimate"].update(lower=0.9)), "--json")
    assert "estimate.lower 0.9" in failures(forged)["json_differs"]
    assert (forged.json["verdict"], forged.json["this_release"]["verdict"]) == ("accept", "continue")


def test_a_new_question_is_a_warning(run, verify, old_report):
    data = old_report(*DOUBTED)
    assert run("status", "s.yaml", "log.csv").code == 2
    ran = verify(data, "--json", "--render", "clean")
    assert (ran.code, ran.json["verdict"], ran.json["this_release"]["code"]) == (0, "accept", "new_question")
    assert not Path("clean").exists()


def test_a_kind_that_the_first_release_lacked_cannot_claim_to_be_its(verify, report, monkeypatch):
    monkeypatch.delitem(revision.FIRST_KINDS, "success_ratio")
    claimed = with_json(report, lambda whole: whole.update(reportgen="0.1.0"))
    assert "had no success_ratio" in failures(verify(claimed, "--json"))["json_malformed"]


def test_a_column_that_the_first_release_did_not_read_changes_nothing_but_is_the_reason(verify, old_report):
    spec = "reportgen: 1\nitem: {name: Pump}\nanalyses: [{id: repairs, kind: maintainability, unit: h}]\n"
    log = "time,repair_id\n" + "".join(f"{1 + n / 7:.2f},J{n // 2}\n" for n in range(12))
    ran = verify(old_report(spec, log), "--json")
    assert (ran.code, ran.json["this_release"]["code"]) == (0, "corrected_result")
    assert "it reads the column 'repair_id'" in ran.json["this_release"]["message"]
