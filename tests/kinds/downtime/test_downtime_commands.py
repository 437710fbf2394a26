import pytest

from tests.support import html_text

SPEC = "reportgen: 1\nitem: {name: Pump}\nanalyses:\n  - {id: field, kind: downtime, unit: h}\n"


@pytest.fixture
def status(run, write):
    def command(*rows, head="duration,state"):
        write("log.csv", "\n".join([head, *rows, ""]))
        return run("status", write("s.yaml", SPEC), "log.csv", "--json")

    return command


def test_the_json_has_every_measure_and_no_verdict(status):
    rows = ["90,up,", "3,delay,Spares", "2,Corrective,seal", "5,preventive,Seal "]
    ran = status(*rows, head="duration,state,cause")
    found = ran.json["analyses"][0]
    assert (ran.code, ran.json["verdict"], ran.err) == (0, None, "")
    assert [each["value"] for each in found["availability"].values()] == pytest.approx([90 / 92, 90 / 97, 0.9])
    assert (found["mtbf"]["value"], found["mttr"]["value"], found["failures"], found["outages"]) == (90, 2, 1, 1)
    assert [(each["cause"], sum(each["time"].values())) for each in found["causes"]] == [("seal", 7), ("Spares", 3)]


def test_every_bad_row_is_named_in_one_run(status):
    ran = status(
        "10,up,", ",corrective,", "-1,delay,", "3,corective,", "4,,", "5,delay,rig", head="duration,state,void"
    )
    assert ran.code == 2
    for line, words in enumerate(("is empty", "negative", "'corective'", "state is empty", "no no-tests"), 3):
        assert any(f"log.csv:{line}:" in each and words in each for each in ran.err.splitlines())
    assert "Did you mean 'corrective'?" in ran.err


@pytest.mark.parametrize("rows", [(), ("3,corrective",), ("0,up",), ("1e300,up",)])
def test_a_log_without_usable_up_time_is_refused(status, rows):
    assert status(*rows).code == 2


def test_an_interrupted_repair_is_queried_unless_its_job_is_named(status):
    rows = ["90,up,", "1,corrective,{}", "8,delay,", "2,corrective,{}"]
    unnamed, named = (status(*(row.format(job) for row in rows), head="duration,state,job") for job in ("", "W1"))
    assert (
        unnamed.json["analyses"][0]["failures"] == 2 and "log.csv:5: warning: 1 corrective row follows" in unnamed.err
    )
    assert named.json["analyses"][0]["failures"] == 1 and not named.err


def test_a_trend_is_a_warning(status):
    ran = status(*(row for up in (5000, 100, 50, 40, 30, 20, 10) for row in (f"{up},up", "1,corrective")))
    assert [each["code"] for each in ran.json["warnings"]] == ["failure_trend"]


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ("100,up,", "availability has no lower limit"),
        ("100,up,\n0,corrective,x", "availability has no lower limit"),
        ("100,up,\n2,corrective,<b>$x$ " + "y" * 90, "<b>$x$"),
        ("".join(f"100,up,\n{n},corrective,c{n}\n" for n in range(1, 31)), "11 other causes"),
    ],
    ids=["no downtime", "an instant repair", "markup", "many causes"],
)
def test_odd_logs_give_a_report(run, write, rows, words):
    log = write("log.csv", f"duration,state,cause\n{rows}\n")
    assert run("report", write("s.yaml", SPEC), log, "--format", "html").code == 0
    assert words in html_text(log.with_name("s-report.html"))
