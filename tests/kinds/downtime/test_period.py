import pytest

from tests.support import html_text

SPEC = "reportgen: 1\nitem: {{name: Pump}}\nanalyses:\n  - {{id: field, kind: downtime, {}}}\n"
YEAR = "require: {availability: 0.995, period: 8760}"


@pytest.fixture
def status(run, write):
    def command(rows, keys=YEAR, head="duration,state", words=("status", "--json")):
        write("log.csv", "\n".join([head, *rows.split(), ""]))
        return run(words[0], write("s.yaml", SPEC.format(keys)), "log.csv", *words[1:])

    return command


@pytest.mark.parametrize(
    ("rows", "verdict", "words"),
    [
        ("4000,up 20.1,corrective 23.7,delay 4716.2,up", "accept", "was 99.500%, which meets"),
        ("4000,up 20.1,corrective 23.71,delay 4716.19,up", "reject", "was 99.499%, which is below"),
        ("4000,up 10,corrective 100,up", "continue", "4,110 h of the period"),
        ("100,up 44,corrective", "reject", "can no longer be met"),
        ("4000,up 1,corrective 4750,up 500,corrective 10,up", "accept", "10 h of downtime"),
        ("9000,up 100,corrective", "reject", "100 h of downtime"),
    ],
    ids=["just", "just not", "early", "past saving", "across the end", "totals"],
)
def test_the_verdict_is_on_the_share_observed(status, rows, verdict, words):
    found = status(rows).json
    assert found["verdict"] == found["analyses"][0]["verdict"] == verdict
    assert words in found["statements"][0]["reason"].replace("\u00a0", " ")
    assert "claims no confidence" in found["statements"][0]["demonstrated"]


def test_each_availability_counts_its_own_downtime(status):
    rows = "50,up 1,corrective 3,preventive 6,delay 40,up"
    for name, share, verdict in (("inherent", 90 / 91, "accept"), ("achieved", 90 / 94, "reject")):
        found = status(rows, f"require: {{availability: 0.96, of: {name}, period: 100}}").json["analyses"][0]
        assert (found["require"]["observed"], found["verdict"]) == (pytest.approx(share), verdict)


def test_a_period_without_up_time_is_not_accepted(status):
    assert (
        status("100,delay 5,up 1,delay", "require: {availability: 0.9, of: inherent, period: 100}").json["verdict"]
        == "reject"
    )


def test_downtime_after_the_period_is_on_page_one(status):
    found = status("4000,up 1,corrective 5000,up 500,corrective 10,up").json
    assert "uncounted_downtime" in [each["code"] for each in found["warnings"]]
    assert any("past the end of the period" in line for line in found["irregularities"])


def test_a_log_that_is_newest_first_does_not_accept(status):
    ran = status("9000,up,2025-01-20 90,corrective,2025-01-15 300,up,2025-01-02", head="duration,state,date")
    assert (ran.code, "dates go back" in ran.err) == (2, True)


def test_the_logs_own_words_are_asked_about(status):
    rows = "8000,Running 60,Standby 700,running"
    ran = status(rows)
    assert ran.code == 2 and all(f"'Standby' is {state}" in ran.err for state in ("up", "preventive", "delay"))
    verdicts = [status(rows, f"{YEAR}, states: {{Standby: {state}}}").json["verdict"] for state in ("up", "delay")]
    assert verdicts == ["accept", "reject"]


def test_meter_readings_are_not_taken_for_up_times(status):
    rows = " ".join(f"{400 * n},up 5,corrective" for n in range(1, 8))
    assert "hour meter" in status(rows).err
    found = status(rows, f"{YEAR}, log: {{up_times: meter}}").json
    assert (found["analyses"][0]["time"]["up"], found["verdict"]) == (2800, "continue")


def test_a_row_pasted_twice_is_asked_about(status):
    rows, head = "3000,up,a 9,corrective,b 2900,up,c 2900,up,c", "duration,state,entry"
    assert "logged twice" in status(rows, head=head).err
    assert status(rows, f"{YEAR}, log: {{count_lines: [5]}}", head).json["verdict"] == "accept"
    assert status(rows, f"{YEAR}, log: {{skip_lines: [5]}}", head).json["verdict"] == "continue"


def test_the_report_names_its_assumptions_and_measures(status, tmp_path):
    status("4000,up 2,corrective 900,up 9,corrective 3849,up", words=("report", "--format", "html"))
    text = html_text(tmp_path / "s-report.html")
    wanted = ("exponential or lognormal repair times", "MTBM", "MDT", "MTTF + MTTR", "A(t)", "long repair tail")
    assert [words for words in wanted if words not in text] == []


def test_lowering_the_availability_weakens(run, write):
    old, new = (write(f"{n}.yaml", SPEC.format(YEAR.replace("0.995", a))) for n, a in enumerate(("0.995", "0.99")))
    assert (run("diff", old, new, "--fail-on", "weaker").code, run("diff", new, old, "--fail-on", "weaker").code) == (
        1,
        0,
    )


def test_a_row_that_stands_for_several_stops_is_not_taken_for_one(status):
    rows, head = "8750,up, 9,corrective,{} 9,up, 1,corrective,2", "duration,state,Failures"
    assert "could be a count" in status(rows.format(6), head=head).err
    assert status(rows.format(6), f"{YEAR}, log: {{ignore: [Failures]}}", head).json["verdict"] == "accept"
    assert status(rows.format(1), head=head).json["verdict"] == "accept"


@pytest.mark.parametrize(
    ("dates", "words"),
    [
        (("01-01", "01-21", "01-22"), None),
        (("01-21", "01-22", "02-11"), None),
        (("01-01", "01-21", "03-01"), "more than its durations"),
        (("01-01", "01-01", "01-02"), "less than its durations"),
    ],
    ids=["starts", "ends", "a gap", "an overlap"],
)
def test_time_that_the_dates_do_not_account_for_is_on_page_one(status, dates, words):
    periods = ("500,up", "5,corrective", "495,up")
    rows = " ".join(f"2026-{date},{period}" for date, period in zip(dates, periods, strict=True))
    found = status(rows, "require: {availability: 0.99, period: 1000}", "date,duration,state").json
    irregular = " ".join(found["irregularities"])
    assert found["verdict"] == "accept" and (words in irregular if words else not irregular)
