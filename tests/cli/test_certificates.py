"""A report for one lot: it stands alone, verifies, and carries no other lot's readings."""

import json
from pathlib import Path

import pytest

from reportgen import load
from reportgen.evaluation.certificates.cutting import certificates, file_word
from reportgen.evaluation.certificates.judging import evaluate_lot
from reportgen.examples import catalogue
from reportgen.logs import Source
from reportgen.problems import InputError
from tests.kinds.success_ratio.lots import standard
from tests.support import a_spec, a_test, files_here, html_text, pdf_text, tool

TEST = {
    "id": "t",
    "phase": "acceptance",
    "plan": {"type": "fixed", "trials": 2, "accept": 0},
    "criteria": [{"column": "delay", "max": 5}],
}
LOG = "serial,lot,delay,note\nS1,A,4.11,\nS2,A,4.12,\nX71,B,4.777,\nX72,B,9.888,cracked\n"


def cut(*data, record=None, spec="s.yaml"):
    return {each.result.lot: each for each in certificates(load(spec).evaluate(data, record), "s")}


def carried(certificate):
    files = [certificate.record, *(each for sources in certificate.result.sources.values() for each in sources)]
    return "".join(each.data.decode() for each in files) + json.dumps(certificate.result.to_json())


@pytest.mark.slow
def test_a_certificate_is_signed_and_verified_without_the_other_lots(run, write, monkeypatch):
    write("table.csv", "up_to,trials,accept\n100,2,0\n")
    write("s.yaml", a_spec({**TEST, "lot_size": 50, "plan": {"type": "standard", "name": "W 7", "table": "table.csv"}}))
    write("log.csv", LOG)
    assert run("report", "s.yaml", "log.csv", "--lot", "A", "-o", "out").code == 0
    assert sorted(path.name for path in Path("out").iterdir()) == [f"s-A-report.{x}" for x in ("html", "json", "pdf")]
    Path("parts").mkdir()
    tool("pdfdetach", "-saveall", "-o", "parts", "out/s-A-report.pdf")
    assert Path("parts/table.csv").read_bytes() == Path("table.csv").read_bytes()
    shown = pdf_text("out/s-A-report.pdf") + html_text(Path("out/s-A-report.html"))
    attached = "".join(path.read_text() for path in Path("parts").iterdir())
    assert "4.12" in shown
    assert "4.12" in attached
    assert not [word for word in ("X71", "4.777", "9.888", "cracked") if word in shown + attached]
    assert all(
        words in pdf_text("out/s-A-report.pdf", 1)
        for words in ("ACCEPT", "lot A", "Widget", "Lot certificate", "delay: at most 5")
    )
    monkeypatch.setenv("PHRASE", "correct horse battery")
    assert run("trial-key", "Customer", "-o", "key.p12", "--passphrase-env", "PHRASE").code == 0
    signed = run("sign", "out/s-A-report.pdf", "--key", "key.p12", "--role", "Customer", "--passphrase-env", "PHRASE")
    assert signed.code == 0, signed.err
    assert run("report", "s.yaml", "log.csv", "--each-lot", "-o", "out").code == 2
    assert not Path("out/s-B-report.json").exists()
    verified = run("verify", "out/s-A-report.pdf", "--json", "--trust", "key.pem")
    assert (verified.code, verified.json["verdict"], verified.json["pages"]) == (0, "accept", "full")


@pytest.mark.slow
def test_the_report_of_all_lots_leads_with_the_tally_and_keeps_its_verdict(run, write):
    write("s.yaml", a_spec(TEST))
    write("log.csv", LOG)
    assert run("report", "s.yaml", "log.csv").code == 0
    assert "2 lots: 1 accepted, 1 rejected" in pdf_text("s-report.pdf", 1)
    assert "REJECT" not in pdf_text("s-report.pdf", 1)
    assert json.loads(Path("s-report.json").read_text())["verdict"] == "reject"
    assert (run("status", "s.yaml", "log.csv").code, run("verify", "s-report.pdf").code) == (1, 0)


@pytest.mark.parametrize(
    ("log", "options"), [(LOG, ["--lot", "C"]), (LOG, ["--lot", "A", "--each-lot"]), ("delay\n4\n4\n", ["--each-lot"])]
)
def test_nothing_is_written_for_a_lot_that_is_not_there(run, write, log, options):
    write("s.yaml", a_spec(TEST))
    write("log.csv", log)
    assert run("report", "s.yaml", "log.csv", *options).code == 2
    assert files_here() == ["log.csv", "s.yaml"]


def test_any_lot_gets_a_safe_file_name_of_its_own():
    lots = ["A/1", "A_1", "A:1", "../../x", "a", "A", "Los ä", "x" * 300, "x" * 301, "語" * 99, "K-7.1"]
    words = [file_word(lot, lots) for lot in lots]
    assert len({word.casefold() for word in words}) == len(lots)
    assert not [word for word in words if set(word) & set('/\\:*?"<>| ') or ".." in word or len(word.encode()) > 140]
    assert words[-1] == "K-7.1"


def test_an_extract_needs_none_of_the_settings_of_its_log(run, write):
    write(
        "s.yaml",
        a_spec(
            {
                **TEST,
                "lots": ["A", "B", "C"],
                "columns": {"delay": "Verzug", "lot": "Charge"},
                "log": {"skip_lines": [3]},
            }
        ),
    )
    write(
        "log.csv",
        "Charge;Datum;Verzug\nB;13.01.2026;4,1\nB;14.01.2026;7,77\nA;15.01.2026;4,2\nA;15.01.2026;5,01\nB;16.01.2026;4,3\n",
    )
    found = cut("log.csv")
    assert {lot: each.result.verdict for lot, each in found.items()} == {"B": "accept", "A": "reject"}
    assert "skip_lines" in " ".join(found["B"].result.irregularities)
    assert "7,77" not in carried(found["A"])


def test_a_lot_that_one_test_has_not_seen_is_not_accepted(run, write):
    write("s.yaml", a_spec(TEST, {**TEST, "id": "u"}, a_test(id="q")))
    write("t.csv", LOG.replace("9.888,cracked", "4,"))
    write("u.csv", "lot,delay\nB,3\nB,3.5\n")
    found = cut("t=t.csv", "u=u.csv")
    assert {lot: each.result.verdict for lot, each in found.items()} == {"A": "continue", "B": "accept"}
    assert "q is not judged lot by lot" in " ".join(found["B"].result.irregularities)


@pytest.mark.parametrize(("setting", "verdict"), [("failure_lines", "reject"), ("no_failure_lines", "accept")])
def test_a_setting_that_names_a_line_follows_its_row_into_the_extract(run, write, setting, verdict):
    write("s.yaml", a_spec({**TEST, "log": {setting: [5]}}))
    write("log.csv", LOG.replace("9.888", "4"))
    assert [each.result.verdict for each in cut("log.csv").values()] == ["accept", verdict]


def test_a_rejection_in_a_log_without_lots_is_not_passed_off_as_no_data(run, write):
    write("s.yaml", a_spec(TEST, {**TEST, "id": "u"}))
    write("t.csv", LOG)
    write("u.csv", "delay\n3\n7\n")
    result = cut("t=t.csv", "u=u.csv")["A"].result
    assert result.verdict == "continue"
    assert "cannot count for this one. Its verdict in the report of all lots: reject." in " ".join(
        result.irregularities
    )


def test_the_record_is_cut_down_too(run, write):
    write("s.yaml", a_spec(TEST))
    write("log.csv", LOG)
    write("r.yaml", "id: TR-1\ndeviations: [A new rig was used, Lot B read 9.888]\nconclusions: The worst was 9.888.\n")
    found = cut("log.csv", record="r.yaml")
    assert "9.888" not in carried(found["A"])
    assert (found["A"].result.record.id, found["A"].result.record.deviations) == ("TR-1/A", ("A new rig was used",))
    assert len(found["B"].result.record.deviations) == 2


@pytest.mark.parametrize(
    ("written", "shown"),
    [
        (
            "Lots K-1 and K-2 were late. K-2 read 4.777.",
            "Lots K-1 and [another lot] were late. [another lot] read [withheld].",
        ),
        ("S1 and X71 were swapped", "S1 and [withheld] were swapped"),
        ("The worst unit read 9.888 ms", "The worst unit read [withheld] ms"),
        ("The supply stood at 4.777 V", "The supply stood at 4.777 V"),
        ("The rig was replaced after lot K-2", "The rig was replaced after lot [another lot]"),
        ("Unit X72 cracked", None),
        ("lot k2 was wet", None),
    ],
)
def test_a_deviation_keeps_what_concerns_this_lot_and_no_more(run, write, written, shown):
    write("s.yaml", a_spec(TEST))
    write("log.csv", LOG.replace(",A,", ",K-1,").replace(",B,", ",K-2,"))
    write("r.yaml", json.dumps({"deviations": [written]}))
    record = cut("log.csv", record="r.yaml")["K-1"].result.record
    assert record.deviations == ((shown,) if shown else ())
    assert bool(record.notes) == (shown != written)


@pytest.mark.parametrize("classes", [False, True])
def test_an_earlier_verdict_must_follow_from_its_counts(run, write, classes):
    test = {"id": "t", "phase": "acceptance", "lot_size": 1000, "plan": standard(switching=True)}
    test["criteria"] = [{"column": "result"}, {"column": "case", **({"class": "critical"} if classes else {})}]
    write("s.yaml", a_spec(test | ({"classes": {"critical": {"accept": 0}}} if classes else {})))
    lots = {"W1": 1 if classes else 3, "W2": 3, "W3": 0}
    rows = (f"{lot},pass,{'fail' if n < bad else 'pass'}\n" for lot, bad in lots.items() for n in range(80))
    write("log.csv", "lot,result,case\n" + "".join(rows))
    third = cut("log.csv")["W3"]
    changed = Source(third.record.name, third.record.data.replace(b"rejected", b"accepted", 1))
    with pytest.raises(InputError, match="lot W1 is carried as accepted"):
        evaluate_lot(third.result.plan, third.result.sources, changed)


def test_a_lot_that_either_plan_rejects_is_carried_with_the_counts_of_the_stricter(run, write):
    # Normal: 50 units (0/3), then 100 (3/4). Tightened: 50 (0/2), then 100 (1/2). W2 leaves open which W3 gets.
    plan = standard(switching=True, sampling="double")
    write("s.yaml", a_spec({"id": "t", "phase": "acceptance", "lot_size": 1000, "plan": plan}))
    write("log.csv", "lot,inspected,defective\nW1,50,3\nW2,50,1\nW3,50,2\nW3,50,2\nW4,50,0\n")
    earlier = cut("log.csv")["W4"].result.record.extracts["t"].earlier
    assert [(each.outcome, each.failures) for each in earlier] == [("rejected", 3), ("undecided", 1), ("rejected", 2)]


def test_under_switching_it_carries_the_counts_of_earlier_lots_only(run, write):
    write("s.yaml", a_spec({"id": "t", "phase": "acceptance", "lot_size": 1000, "plan": standard(switching=True)}))
    write("log.csv", "lot,inspected,defective\nW1,80,3\nW2,80,4\nW3,80,2\nW4,80,0\n")
    third = cut("log.csv")["W3"]
    assert (third.result.verdict, third.result.to_json()["results"][0]["severity"]) == ("reject", "tightened")
    assert [(each.lot, each.failures) for each in third.result.record.extracts["t"].earlier] == [("W1", 3), ("W2", 4)]
    assert "W4" not in carried(third)


@pytest.mark.slow
def test_every_example_with_lots_gives_each_the_verdict_that_it_has_among_them(monkeypatch):
    checked = 0
    for example in catalogue().values():
        monkeypatch.chdir(example.spec.parent)
        program = load(example.spec)
        if any(test.by_lot for test in program.spec.tests):
            whole = program.evaluate([each for each in example.data_arguments(Path()) if each.endswith(".csv")])
            own = {each.result.lot: each.result.verdict for each in certificates(whole, "s")} if whole.lots else {}
            assert own == whole.lots
            checked += len(own)
    assert checked > 20
