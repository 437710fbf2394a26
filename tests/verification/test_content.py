import hashlib
from dataclasses import replace
from pathlib import Path

import pytest
import yaml

from reportgen.kinds.success_ratio.words import report as statements
from reportgen.render import values
from reportgen.selftest import validation
from reportgen.selftest.check import Check
from reportgen.verification import attachments
from tests.signing.authority import identity
from tests.signing.pdfs import with_attachments, with_note
from tests.support import a_log, a_spec, a_test, pdf_text
from tests.verification.reports import LOG, failures, with_json


@pytest.fixture(params=["this release", "a later release"])
def any_release(request, monkeypatch):
    if request.param == "a later release":
        monkeypatch.setattr(attachments, "__version__", "99.0")


@pytest.mark.slow
def test_a_first_page_that_disagreed_before_signing_fails(run, verify, reported, office, monkeypatch, tmp_path):
    true = values._entry

    def flattering(*arguments):
        entry = true(*arguments)
        return replace(entry, statement=replace(entry.statement, reason=entry.statement.reason.replace("3 f", "1 f")))

    with monkeypatch.context() as patch:
        patch.setattr(values, "VERDICT_WORDS", {"reject": "Accept"})
        patch.setattr(values, "_entry", flattering)
        reported()
    ran = run(
        "sign", "s-report.pdf", "--role", "Customer", "--key", identity("B", office).write_key(tmp_path / "k.p12")
    )
    assert "warning: Page 1 says" in ran.err
    found = failures(verify(Path("s-report.pdf").read_bytes(), "--json"))
    printed, true = found["first_page_differs"].split("where the attachments give")
    assert ("ACCEPT" in printed, "REJECT" in true, "json_differs" in found) == (True, True, False)


@pytest.mark.slow
def test_a_page_and_json_that_agree_with_each_other_but_not_the_data_fail(verify, reported, pages_unread, monkeypatch):
    true = statements._reason
    with monkeypatch.context() as patch:
        patch.setattr(statements, "_reason", lambda decision: true(decision).replace("3 failed", "none failed"))
        data = reported()
    for version in (attachments.__version__, "99.0"):
        monkeypatch.setattr(attachments, "__version__", version)
        found = failures(verify(data, "--json"))
        assert "none failed.”, where the data give “Of 9 units tested, 3 failed.”" in found["first_page_differs"]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (lambda whole: whole.update(verdict="accept"), "has verdict “accept”, where the data give “reject”"),
        (lambda whole: whole["results"][0].update(failures=1), "has results[0].failures 1, where the data give 3"),
        (lambda whole: whole["results"][0]["estimate"].update(lower=0.35), "results[0].estimate.lower 0.35"),
        (lambda whole: whole["tests"][0]["risks"].update(beta=0.01), "tests[0].risks.beta 0.01"),
        (lambda whole: whole.update(locked=True), "has locked true"),
        (lambda whole: whole.update(results=[]), "has 0 entries in results"),
        (lambda whole: whole.pop("verdict"), "lacks verdict"),
    ],
)
def test_json_that_disagrees_with_its_data_fails(verify, report, pages_unread, any_release, change, cause):
    assert cause in failures(verify(with_json(report, change), "--json"))["json_differs"]


def test_no_shape_of_json_is_a_fault_in_reportgen(verify, report, pages_unread):
    for key in ("format", "document", "tests", "results", "first_page", "inputs", "warnings", "irregularities"):
        changed = with_json(report, lambda whole, key=key: whole.update({key: [{"id": [], "plan": 1}]}))
        assert verify(changed).code == 1, key


def test_an_unlocked_plan_that_breaks_its_risks_fails(verify, report):
    def loosen(whole):
        for row in whole["tests"][0]["plan"]["boundary"]:
            row.update(accept=row["accept"] and 3, reject=4)

    assert "does not meet its risks" in failures(verify(with_json(report, loosen), "--json"))["does_not_recompute"]


@pytest.mark.slow
def test_a_log_replaced_before_signing_fails_by_its_checksum(verify, report):
    log = LOG.replace("\n", "\r\n").encode()
    replaced = with_attachments(report, {"log.csv": log})
    assert "log.csv" in failures(verify(replaced, "--json"))["attachment_replaced"]
    relisted = with_json(replaced, lambda whole: whole["inputs"][-1].update(sha256=hashlib.sha256(log).hexdigest()))
    assert "log.csv" in failures(verify(relisted, "--json"))["checksum_differs"]


@pytest.mark.slow
def test_a_note_over_the_first_page_fails(verify, report):
    assert "annotation" in failures(verify(with_note(report), "--json"))["first_page_differs"]


@pytest.mark.slow
def test_a_later_release_with_other_words_digits_keys_and_plans_still_verifies(verify, signed_report, monkeypatch):
    from reportgen.kinds.success_ratio import finding
    from reportgen.kinds.success_ratio.design import boundaries

    true = finding.SuccessRatioFinding.to_json

    def to_json(self):
        (row,) = true(self)
        row["estimate"]["lower"] *= 1 + 1e-9
        del row["not_counted"]
        return [{**row, "added": 1}]

    monkeypatch.setattr(finding.SuccessRatioFinding, "to_json", to_json)
    monkeypatch.setattr(statements, "_reason", lambda each: f"{each.failures} failures were seen in {each.trials}.")
    assert verify(signed_report).code == 1
    monkeypatch.delattr(boundaries, "smallest_fixed_plan")
    monkeypatch.setattr(attachments, "__version__", "99.0")
    ran = verify(signed_report, "--require-signatures", "--json")
    assert (ran.code, [each["code"] for each in ran.json["warnings"]]) == (0, ["other_wording", "not_recomputed"])


def test_a_later_format_asks_for_an_upgrade(verify, report):
    ran = verify(with_json(report, lambda whole: whole.update(format=2)))
    assert (ran.code, "Upgrade reportgen" in ran.err) == (2, True)


def test_what_is_past_a_limit_is_refused(verify, report, monkeypatch):
    monkeypatch.setattr(attachments, "MAX_UNPACKED_BYTES", 10_000)
    ran = verify(with_json(report, lambda whole: whole["inputs"].extend(whole["inputs"][-1:] * 1000)))
    assert (ran.code, "MiB of inputs" in ran.err) == (2, True)
    monkeypatch.setattr(attachments, "MAX_JSON_BYTES", 100)
    assert "has a result of more than" in verify(report).err


@pytest.mark.slow
def test_a_long_first_page_in_any_script_verifies(verify, reported, write):
    texts = [
        "Prüfung ﬁnal: µ ≤ 5 Ω, x² – $a$ <b> {{ 1 }} \x1b[31m office",
        "ציוד 12, (בדיקה) was late; مرحبا 7 بالعالم. 试验 3 台 😀 ok",
        "A long one. " + " ".join(f"Step {n} was repeated." for n in range(300)),
        *(f"Deviation number {n} of the procedure." for n in range(12)),
    ]
    record = write("r.yaml", yaml.safe_dump({"deviations": texts}))
    ran = verify(reported(a_spec(), LOG, "--record", record))
    assert ran.code == 0, ran.out
    assert "Deviation number 11" not in pdf_text("given.pdf", 1)


@pytest.mark.slow
def test_nothing_but_the_pdf_is_needed_and_no_template_is_read(verify, reported, write):
    template = write("house/house.css", "p { text-transform: uppercase; }")
    shared = write("shared.yaml", "style: {templates: house}\n")
    data = reported(a_spec(include="shared.yaml"), a_log("ppp"))
    template.write_text("{{ 1 / 0 }}")
    shared.unlink()
    ran = verify(data, "--json")
    assert (ran.code, ran.json["verdict"], ran.json["interim"]) == (0, "continue", True)


@pytest.mark.slow
def test_two_logs_of_one_name_recompute(run, write, blank_charts, pages_unread):
    write("s.yaml", a_spec(a_test()))
    write("a/log.csv", "result\n" + "pass\n" * 9)
    write("b/log.csv", "result\nfail\n")
    assert run("report", "s.yaml", "a/log.csv", "b/log.csv", "--format", "pdf").code == 0
    ran = run("verify", "s-report.pdf")
    assert (ran.code, "log.csv:2" in ran.out) == (0, True), ran.out


@pytest.mark.slow
def test_a_validation_record_signs_and_verifies(run, verify, office, monkeypatch, tmp_path):
    checks = [Check("Sums", "1 + 1", lambda: 2, 2, "Counting"), Check("Sums", "1 + 2", lambda: 3.2, 3, "Counting", 0.1)]
    outcomes = tuple(map(validation._run, checks))
    monkeypatch.setattr(validation, "validate", lambda _: validation.Validation(outcomes, validation._versions()))
    assert run("selftest", "--format", "pdf").code == 1
    record, key = Path("reportgen-selftest.pdf"), identity("V", office).write_key(tmp_path / "k.p12")
    passing = with_json(record.read_bytes(), lambda whole: whole["checks"][1].update(found=3.0))
    printed, true = failures(verify(passing, "--json"))["first_page_differs"].split("where the attachments give")[:2]
    assert ("FAIL" in printed, "PASS" in true) == (True, True)
    assert run("sign", record, "--role", "Validator", "--key", key).err == ""
    ran = verify(record.read_bytes())
    assert (ran.code, "2, of which 1 failed" in ran.out) == (0, True)
