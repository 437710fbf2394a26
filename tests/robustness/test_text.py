"""What a user types comes out as typed, and is never obeyed."""

import base64
import csv
import json
import re
from pathlib import Path
from xml.etree import ElementTree

import openpyxl
import pytest
import yaml

from reportgen.examples import catalogue
from tests.logs.writers import delimited
from tests.support import a_spec, a_test, html_text, pdf_text, squeezed, tool

# Each part would show if it were taken for HTML, CSS, Jinja, TeX, a format string, Rich's markup or a formula.
MARKUP = '=1+1 <u>&amp;</u> </style> {{7*7}} {%x%} $\\no{$ %s {0} [/red] "\\'
ESCAPE, ESCAPE_SHOWN = "\x1b[2J\x07", "\\x1b[2J\\x07"
FREE_TEXT = {"title", "name", "text", "requirement", "source", "waiver", "marking", "contract", "part_number"}


def typed(field):
    return f"{MARKUP} {field}"


def charts(page):
    pictures = re.findall(r"data:image/svg\+xml;base64,([\w+/=]+)", Path(page).read_text(encoding="utf-8"))
    return [base64.b64decode(picture).decode() for picture in pictures]


def assert_inert(page):
    source = Path(page).read_text(encoding="utf-8")
    assert "<u>" not in source and "\x1b" not in source and source.count("</style>") == source.count("<style")
    for chart in charts(page):
        assert not [element for element in ElementTree.fromstring(chart).iter() if element.tag.endswith("}u")]


@pytest.mark.slow
def test_every_field_of_a_spec_a_record_and_a_log(run, write):
    def fields(prefix, *names):
        return {name: typed(f"{prefix}-{name}") for name in names}

    outcome, reading, lot, reason = map(typed, ("outcome", "reading", "lot", "reason"))
    criteria = [{"column": outcome, "pass": [typed("pass")]}, {"column": reading, "max": 5, "unit": "$u$<u>"}]
    test = a_test(criteria=criteria, lots=[lot], phase="acceptance", void_reasons=[reason])
    spec = a_spec(
        {**test, **fields("test", "title", "requirement"), "equipment": [fields("rig", "name", "serial")]},
        item=fields("item", "name", "part_number", "configuration"),
        document=fields("plan", "id", "title", "revision", "contract", "marking"),
        parties={"producer": fields("party", "name", "address", "contact", "code")},
        approvals=[fields("approval", "role", "name", "meaning")],
    )
    record = yaml.safe_dump({**fields("record", "id", "title", "location"), "deviations": [typed("deviation")]})
    rows = [
        ["serial", "lot", outcome, reading, "void", "note", typed("heading")],
        [typed("serial"), lot, typed("pass"), 7, "", typed("note"), typed("cell")],
        ["", lot, "", "", reason, "", ""],
    ]
    write("spec.yaml", spec.encode())
    data = (write("log.csv", delimited(rows).encode()), "--record", write("record.yaml", record.encode()))
    planned, reported = run("plan", "spec.yaml"), run("report", "spec.yaml", *data)
    assert (planned.code, reported.code, planned.err) == (0, 0, ""), reported.err

    def names(*texts):
        return set(re.findall(r'\[/red\] "+\\+ ([\w-]+)', " ".join(texts)))

    assert len(names(spec)) > 20
    for document, expected in (("plan", names(spec)), ("report", names(record, delimited(rows)))):
        assert_inert(f"spec-{document}.html")
        for text in (html_text(Path(f"spec-{document}.html")), pdf_text(f"spec-{document}.pdf")):
            assert [name for name in expected if squeezed(typed(name)) not in squeezed(text)] == []
        assert run("verify", f"spec-{document}.pdf").code == 0
    # The charts' letters are outlines, each line of them under a comment with its text.
    lines = [line for chart in charts("spec-report.html") for line in re.findall(r"<!-- (.*?) -->", chart)]
    assert "$\\no{$ %s {0} [/red]" in " ".join(lines)
    assert lot == json.loads(Path("spec-report.json").read_text(encoding="utf-8"))["results"][0]["lot"]
    assert reason in reported.out

    headings, first, *_ = csv.reader(Path("spec-t-log.csv").read_text(encoding="utf-8-sig").splitlines())
    assert f" {outcome}" in headings and f" {lot}" in first
    cells = [cell for sheet in openpyxl.load_workbook("spec-t-log.xlsx") for row in sheet for cell in row]
    assert {outcome, lot, reason} <= {cell.value for cell in cells}
    formulas = [cell for cell in cells if cell.data_type == "f"]
    assert {cell.parent.title for cell in formulas} <= {"Guide", "Working"}
    assert {outcome, lot, reason}.isdisjoint(cell.value for cell in formulas)
    for blank in ("spec-t-log.csv", "spec-t-log.xlsx"):
        assert run("status", "spec.yaml", blank, "--json").json["results"][0]["lot"] == lot


@pytest.mark.slow
def test_terminal_escapes_are_shown_and_not_sent(run, write):
    lots = [f"A{ESCAPE}", "[bold]B[/bold] :smile:"]
    write("spec.yaml", a_spec(a_test(phase="acceptance", title=ESCAPE)))
    write("log.csv", delimited([["lot", "result"], *([lot, "pass"] for lot in lots)]))
    write("bad.csv", f"result\n{ESCAPE}x\n")
    commands = [
        ("status", "log.csv"),
        ("status", "bad.csv"),
        ("status", ESCAPE),
        ("report", "log.csv", "--format=html"),
    ]
    for command, *data in commands:
        ran = run(command, "spec.yaml", *data)
        assert "\x1b" not in ran.out + ran.err and ESCAPE_SHOWN in ran.out + ran.err
    assert lots[1] in run("status", "spec.yaml", "log.csv").out
    assert "\x1b" not in run("status", "spec.yaml", "log.csv", "--json").out
    assert_inert("spec-report.html")


@pytest.mark.slow
def test_other_scripts_and_a_glyph_that_no_font_has(run, write):
    words = ("点火器", "מצת", "صاعق", "\U0010fffd")
    write("spec.yaml", a_spec(a_test(criteria=[{"column": word, "max": 5} for word in words])))
    ran = run("report", "spec.yaml", write("log.csv", delimited([words, [1, 2, 3, 4]])))
    assert ran.code == 0 and re.search("warning: no font has the characters '.*\U0010fffd", ran.err)
    assert all(word in html_text(Path("spec-report.html")) for word in words)
    assert any("点火器" in "".join(ElementTree.fromstring(chart).itertext()) for chart in charts("spec-report.html"))
    assert "מצת" in tool("pdftotext", "spec-report.pdf", "-")
    assert run("plan", "spec.yaml", "--format", "html").code == 0
    assert Path("spec-t-log.csv").read_bytes().startswith(b"\xef\xbb\xbf")
    assert run("status", "spec.yaml", "spec-t-log.csv").code == run("status", "spec.yaml", "spec-t-log.xlsx").code == 3


def placed_words(pdf):
    found = re.findall(r'xMin="([\d.]+)"[^>]*xMax="([\d.]+)"[^>]*>([^<]+)<', tool("pdftotext", "-bbox", pdf, "-"))
    return {word: (float(left), float(right)) for left, right, word in found}


@pytest.mark.slow
def test_right_to_left_text_does_not_turn_a_long_logs_readings_around(run, write):
    rows = [f"{opening}מצת,{n}111,{n}222,pass\n" for n, opening in enumerate(("", "\u202b", "\u2067"), 1)]
    write("log.csv", "operator,a,b,result\n" + "".join(rows) + ",,,pass\n" * 300)
    assert run("report", write("spec.yaml", a_spec()), "log.csv", "--format", "pdf").code == 0
    words = placed_words("spec-report.pdf")
    assert all(words[f"{n}111"] < words[f"{n}222"] for n in (1, 2, 3))


@pytest.mark.slow
def test_a_long_word_stays_on_the_page(run, write):
    write("log.csv", f"result,note,extra\nfail,{'x' * 400},last\n")
    assert run("report", write("spec.yaml", a_spec()), "log.csv", "--format", "pdf").code == 0
    words = placed_words("spec-report.pdf")
    assert "last" in words and max(right for _, right in words.values()) < 560


def with_markup(node, key=None):
    if isinstance(node, dict):
        return {name: with_markup(value, name) for name, value in node.items()}
    if isinstance(node, list):
        return [with_markup(value, key) for value in node]
    return f"{MARKUP}{ESCAPE} {node}" if key in FREE_TEXT and isinstance(node, str) else node


def one_example_of_each_kind():
    examples = {}
    for name, example in catalogue().items():
        for kind in re.findall(r"kind: (\w+)", example.spec.read_text(encoding="utf-8")):
            examples.setdefault(kind, name)
    return sorted(set(examples.values()))


@pytest.mark.slow
@pytest.mark.parametrize("name", one_example_of_each_kind())
def test_every_kind(run, write, name):
    example = catalogue()[name]
    example.copy_to(Path())
    spec = with_markup(yaml.load(example.spec.read_bytes(), yaml.BaseLoader))
    # A unit is only a label, unless the times are dates.
    dated = any(re.search(rb"\d\d:\d\d", path.read_bytes()) for path in example.logs.values())
    for entry in (*spec.get("tests", ()), *spec.get("analyses", ())):
        entry["title"] = typed(entry["id"])
        if "unit" in entry and not dated:
            entry["unit"] = "<u>$\\no{$"
    write(example.spec.name, yaml.safe_dump(spec, sort_keys=False).encode())
    for path in example.logs.values():
        headings, *rows = csv.reader(path.read_text(encoding="utf-8").splitlines())
        write(path.name, delimited([[*headings, "remark"], *([*row, typed("cell") + ESCAPE] for row in rows)]).encode())
    ran = run("report", example.spec.name, *example.data_arguments(Path()), "--format", "html")
    assert ran.code == 0 and "\x1b" not in ran.out + ran.err, ran.err
    assert_inert(f"{name}-report.html")
    text = html_text(Path(f"{name}-report.html"))
    assert typed(entry["id"]) in text and (typed("cell") + ESCAPE_SHOWN in text or not example.logs)
