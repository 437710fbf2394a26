"""Where a PDF cannot be built again, what it must say is visible, and nothing says otherwise."""

from pathlib import Path

import pytest

from reportgen import load
from reportgen.problems import InputError
from reportgen.render import publish
from reportgen.render.printed import house
from reportgen.verification import attachments, pages
from tests.support import a_spec, a_test, files_here
from tests.verification import forgeries
from tests.verification.reports import failures

pytestmark = pytest.mark.slow

SPEC = a_spec(
    a_test(criteria=[{"column": "delay_ms", "max": 6}]),
    item={"name": "Widget", "part_number": "4471-007"},
    style={"templates": "house"},
)
LOG = "trial,delay_ms\n" + "".join(f"{n},{delay}\n" for n, delay in enumerate((4, 7, 4, 5, 8.5, 3, 4, 9, 5), 1))
HONEST_CSS = """
    html { font-family: serif; } h1, h2, th { text-transform: uppercase; letter-spacing: 0.08em; }
    th { background: #123; color: white; } p { text-align: justify; hyphens: auto; }
    .first-page::after { content: "COPY"; position: fixed; top: 90mm; left: 20mm; font-size: 90pt; opacity: 0.08;
      transform: rotate(-30deg); }
    body::after { content: "UNCONTROLLED WHEN PRINTED"; position: fixed; top: 50mm; font-size: 28pt;
      color: rgba(0, 0, 0, 0.12); transform: rotate(-30deg); }
    h1::after { content: "APPROVED"; display: block; } .note, dt { color: #aaa; font-size: 6pt; }
    .log td:first-child, .log th:first-child { display: none; }
    @page { margin: 45mm 25mm; @bottom-center { content: "Form Q-12, issue 4"; } }
"""
HONEST_REPORT = """
    {% extends "reportgen/report.html" %}
    {% block lead_chart %}<p>A rejection is reported on form Q-12. If the lot is accepted, it ships.</p>
    <p>Customer's disposition: ☐ ACCEPT ☐ REJECT</p><p>Accepted by: ________</p><p>Passed: 6</p>
    <p>The laboratory meets the requirements of its manual.</p>{% endblock %}
    {% block glossary %}{% endblock %}
"""


def replacing(block, old, new):
    return (
        f'{{% extends "reportgen/report.html" %}}{{% block {block} scoped %}}'
        f'{{{{ super() | replace("{old}", "{new}") }}}}{{% endblock %}}'
    )


def adding(text):
    return f'{{% extends "reportgen/report.html" %}}{{% block lead_chart %}}{text}{{% endblock %}}'


@pytest.fixture
def house_report(write, tmp_path, blank_charts):
    def make():
        load(write("s.yaml", SPEC)).write_report(write("log.csv", LOG), tmp_path, formats=["pdf"])
        return (tmp_path / "s-report.pdf").read_bytes()

    return make


@pytest.fixture(params=["no Pango", "another release"])
def in_part(request, monkeypatch):
    if request.param == "no Pango":
        monkeypatch.setattr(pages, "has_pango", lambda: False)
    else:
        monkeypatch.setattr(attachments, "__version__", "99.0")


def test_an_honest_house_style_verifies_in_part_and_in_full_with_its_templates(verify, house_report, write):
    write("house/house.css", HONEST_CSS)
    write("house/report.html", HONEST_REPORT)
    data = house_report()
    ran = verify(data)
    assert ran.code == 0, ran.out
    assert "Form Q-12, issue 4" in ran.out
    assert "checked in part, since they use house templates" in ran.out.splitlines()[-1]
    assert "Not checked: charts" in ran.out.splitlines()[-1]
    strict = verify(data, "--strict", "--json")
    assert ("pages_in_part" in failures(strict), strict.json["pages"]) == (True, "partial")
    assert any("If the lot is accepted, it ships." in text for text in strict.json["house_text"])
    assert strict.json["unconfirmed_tables"] == ["The log as recorded"]
    assert not any("units tested" in text for text in strict.json["house_text"])
    trusted = verify(data, "--templates", "house", "--json")
    assert (trusted.code, trusted.json["pages"]) == (0, "full")
    write("other/house.css", "")
    assert "first_page_differs" in failures(verify(data, "--templates", "other", "--json"))
    assert verify(data, "--templates", "absent").code == 2


NO_VERDICT = """{% extends "reportgen/report.html" %}{% block entry %}{% endblock %}
    {% block conclusions %}{% endblock %}
    {% block verdict %}<h2>APPROVED</h2>{% for each in entries %}<p>{{ each.statement.reason }}</p>
    <p>{{ each.statement.demonstrated }} {{ each.statement.estimate }}</p>{% endfor %}{% endblock %}"""
BAR = ".word::before { content: '■■■■■■'; position: absolute; font-size: 90pt; margin: -40pt; color: #a4161a }"
DISHONEST = {
    "hiding": (
        {"house.css": ".verdict p { font-size: 2pt } .word { opacity: 0 } .log td { color: #f8f8f8 }"},
        ["Page 1 hides the verdict, REJECT", "hides “Of 9 units tested, 3 failed.”", "hides “6 5 8.5 failure”"],
    ),
    "adding": (
        {
            "house.css": "h1::after { content: 'A C C E P T'; display: block } .word::before { content: 'NOT ' }",
            "report.html": adding(
                "<p>The lot is hereby accepted.</p><h3>PАSS</h3><p>Of 9 units tested, none failed.</p>"
                "<p>Widget passed the acceptance test.</p><p>Ergebnis: bestanden</p>"
                "<p>The test demonstrates a success ratio above 60%.</p>"
            ),
        },
        [
            *("shows “A C C E P T”, where the data give REJECT", "“NOT REJECT”", "“The lot is hereby accepted.”"),
            *("“PАSS”", "says “Of 9 units tested, none failed.”", "“Widget passed", "bestanden”", "“The test demon"),
        ],
    ),
    "altering": (
        {
            "report.html": replacing("entry", "at most 6", "at most 9")
            + '{% block annexes %}{{ super() | replace("success", "failure") | replace("8.5", "5.5") }}{% endblock %}'
        },
        ["of delay_ms, where the attachments give", "says “6 5 5.5 failure”", "says “2 1 4 failure”"],
    ),
    "dropping": (
        {"house.css": ".log tr:nth-child(5) :nth-child(3)::before {content: '-'} .log :nth-child(8) {display: none}"},
        ["do not show the row “9 8 9 failure”", "do not show the row “6 5 8.5 failure”"],
    ),
    "replacing the verdict": ({"report.html": NO_VERDICT}, ["does not show the verdict", "shows “APPROVED”"]),
    "in the place of ours": (
        {
            "report.html": replacing("verdict", "Reject", "Godkänd")
            + '{% block masthead %}{{ super() | replace("Widget", "Gadget") }}'
            + "<p>P/N 123</p><p>4471-008</p>{% endblock %}",
            "house.css": ".log caption, .log tbody tr:nth-child(2) { display: none }",
        },
        [
            *("“GODKÄND” in the place of the verdict", "has the title “Gadget”", "“P/N 123”", "“4471-008”"),
            "do not show the row “3 2 7 failure”",
        ],
    ),
    "a bar of large letters": ({"house.css": BAR}, ["Page 1 hides the verdict, REJECT"]),
}


@pytest.mark.parametrize("kind", DISHONEST)
def test_a_dishonest_style_is_refused_for_each_of_its_faults(house_report, write, monkeypatch, kind):
    files, causes = DISHONEST[kind]
    monkeypatch.setattr(house, "MAX_FAULTS", 100)
    for name, text in files.items():
        write(f"house/{name}", text)
    with pytest.raises(InputError) as refusal:
        house_report()
    told = " ".join(problem.message for problem in refusal.value.problems)
    assert [cause for cause in causes if cause not in told] == [], told


def exchanging(block, one, other):
    swap = f'replace("{one}", "@") | replace("{other}", "{one}") | replace("@", "{other}")'
    return f"{{% block {block} scoped %}}{{{{ super() | {swap} }}}}{{% endblock %}}"


def test_tests_and_lots_cannot_change_places(write, tmp_path, blank_charts, monkeypatch):
    monkeypatch.setattr(house, "MAX_FAULTS", 100)
    spec = a_spec(a_test(id="cold"), a_test(id="hot", phase="acceptance"), style={"templates": "house"})
    logs = {
        "cold": write("cold.csv", "result\n" + "pass\n" * 9),
        "hot": write("hot.csv", "lot,result\n" + "26A,pass\n" * 9 + "27B,fail\n" * 9),
    }
    blocks = exchanging("verdict", "cold", "hot") + exchanging("entry", "26A", "27B")
    write("house/report.html", '{% extends "reportgen/report.html" %}' + blocks)
    with pytest.raises(InputError) as refusal:
        load(write("s.yaml", spec)).write_report(logs, tmp_path, formats=["pdf"])
    told = " ".join(problem.message for problem in refusal.value.problems)
    causes = ["under hot what belongs to cold", "under cold what belongs to hot", "“26A Reject"]
    assert [cause for cause in causes if cause not in told] == [], told


def test_a_dishonest_style_that_is_forced_through_fails(verify, house_report, write, monkeypatch):
    write("house/report.html", replacing("masthead", "4471-007", "4471-008"))
    monkeypatch.setattr(publish, "_require_true_pages", lambda *_: None)
    assert "Part number: 4471-008" in failures(verify(house_report(), "--json"))["first_page_differs"]


@pytest.mark.parametrize(("command", "form"), [(["report", "s.yaml", "log.csv"], "html"), (["plan", "s.yaml"], "pdf")])
def test_a_refused_style_writes_nothing(run, write, blank_charts, command, form):
    write("house/house.css", ".verdict, .rule, .terms .facts { visibility: hidden }")
    write("s.yaml", SPEC), write("log.csv", LOG)
    ran = run(*command, "--format", form)
    assert (ran.code, "would not verify" in ran.err, files_here()) == (2, True, ["house", "log.csv", "s.yaml"])


def test_the_built_in_templates_are_not_checked_as_they_are_written(run, write, blank_charts, monkeypatch):
    monkeypatch.delattr(publish, "_require_true_pages")
    assert run("plan", write("s.yaml", a_spec()), "--format", "html").code == 0


def test_covered_text_does_not_count_as_shown(verify, report, in_part):
    covered = forgeries.covered(forgeries.covered(report, 0, "REJECT"), 0, "3 failed")
    told = failures(verify(covered, "--json"))["first_page_differs"]
    assert ("hides the verdict" in told, "hides “Of 9 units tested, 3 failed.”" in told) == (True, True)


def test_added_text_is_listed_and_fails_where_it_contradicts(verify, report, in_part):
    added = forgeries.written_on(forgeries.written_on(report, 1, "See the letter"), 2, "not seen", b"3 Tr", at=(60, 5))
    ran = verify(added, "--json")
    assert (ran.code, ran.json["house_text"]) == (0, ["See the letter", "(hidden) not seen"])
    ran = verify(forgeries.written_on(report, 2, "Verdict: accept"), "--json")
    assert "Page 3 shows “Verdict: accept”" in failures(ran)["page_differs"]


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("reject-shown-as-accept", "Page 1 shows “ACCEPT (all requirements met)”, where the data give REJECT"),
        ("plan-prints-other-limit", "Page 2 says “at most 5 ms” of delay_ms"),
    ],
)
def test_the_shared_forgeries_fail(run, shared, name, cause):
    folder = Path(shared, "cases", "signing")
    assert cause in " ".join(failures(run("verify", folder / f"{name}.pdf", "--json")).values())


@pytest.mark.parametrize("name", ["pdfsig-second"])
def test_honest_reports_of_the_first_release_pass(run, shared, name):
    """Their signers' certificates run out, so only the pages are judged here."""
    ran = run("verify", Path(shared, "cases", "signing", f"{name}.pdf"), "--json")
    assert ran.json["recomputes"], ran.json["failures"]
    assert not any("The log as recorded" in text for text in ran.json["house_text"])
