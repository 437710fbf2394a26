"""A company's own look: style, templates, Markdown and shared parts."""

from pathlib import Path

import pytest
from pypdf import PdfReader

from tests.support import a_log, a_spec, files_here, html_text, pdf_text, tool

LOGO = '<svg xmlns="http://www.w3.org/2000/svg" width="80" height="20"><rect width="80" height="20" fill="#0a5"/></svg>'
HOUSE = {"templates": "house"}


@pytest.mark.slow
def test_style_sets_the_paper_colour_logo_and_marking(run, write):
    write("logo.svg", LOGO)
    style = {"paper": "letter", "colour": "#7a1f1f", "logo": "logo.svg", "marking": "Company private"}
    assert run("plan", write("s.yaml", a_spec(style=style))).err == ""
    pages = PdfReader("s-plan.pdf").pages
    assert {(page.mediabox.width, page.mediabox.height) for page in pages} == {(612, 792)}
    for number in range(1, len(pages) + 1):
        assert "Company private" in pdf_text("s-plan.pdf", number)
        assert f"Page {number} of {len(pages)}" in pdf_text("s-plan.pdf", number)
    html = Path("s-plan.html").read_text(encoding="utf-8")
    assert "#7a1f1f" in html
    assert '<img class="logo" src="data:image/svg+xml' in html


@pytest.mark.slow
def test_the_pdf_is_a4_tagged_and_bookmarked_with_vector_charts(run, write):
    run("report", write("s.yaml", a_spec()), write("log.csv", a_log("p" * 9)))
    info = " ".join(tool("pdfinfo", "s-report.pdf").split())
    assert "Tagged: yes" in info
    assert "(A4)" in info
    assert "Approvals" in str(PdfReader("s-report.pdf").outline)
    assert tool("pdfimages", "-list", "s-report.pdf").splitlines()[2:] == []


@pytest.mark.slow
def test_one_block_is_overridden_and_the_rest_is_kept(run, write):
    write(
        "house/plan.html",
        """
        {% extends "reportgen/plan.html" %}
        {% block what_counts %}<h3>Our rule for {{ entry.name }}</h3>{% endblock %}
        """,
    )
    write(
        "house/kinds/success_ratio.html",
        """
        {% extends "reportgen/kinds/success_ratio.html" %}
        {% block sheet %}<p>Use form Q-12.</p>{{ super() }}{% endblock %}
        """,
    )
    assert run("plan", write("s.yaml", a_spec(style=HOUSE))).code == 0
    for text in (pdf_text("s-plan.pdf"), html_text(Path("s-plan.html"))):
        assert "Our rule for t" in text
        assert "Use form Q-12." in text
        assert "What counts" not in text
        assert "After a rejection" in text


@pytest.mark.slow
def test_the_copied_templates_give_the_same_document(run, write):
    assert run("init", "--templates", "house").code == 0
    run("plan", write("a.yaml", a_spec()), "--format", "html")
    run("plan", write("b.yaml", a_spec(style=HOUSE)), "--format", "html")
    ours, theirs = (html_text(Path(f"{name}-plan.html")).split("Files and their")[0] for name in "ab")
    assert ours == theirs


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("{{ doc.titel }}", "titel"),
        ("{% if %}", "Expected an expression"),
        ("{{ spec.__class__.__mro__ }}", "unsafe"),
        ("{{ spec.model_dump_json() }}", "not safely callable"),
        ('{% include "item.html" %}', "includes itself"),
    ],
)
def test_a_fault_in_a_house_template_is_an_error_with_its_line(line, cause, run, write):
    write("house/item.html", f"<p>Fine</p>\n{line}\n")
    ran = run("plan", write("s.yaml", a_spec(style=HOUSE)), "--format", "html")
    assert ran.code == 2
    assert "item.html:2:" in ran.err
    assert cause in ran.err
    assert files_here() == ["house", "s.yaml"]


@pytest.mark.slow
def test_a_house_template_cannot_leave_the_verdict_off_the_first_page(run, write):
    write("house/report.html", '{% extends "reportgen/report.html" %}{% block summary %}<h2>Fine</h2>{% endblock %}')
    ran = run("report", write("s.yaml", a_spec(style=HOUSE)), write("log.csv", a_log("ff")), "--format", "html")
    assert ran.code == 2
    assert "leave out" in ran.err
    assert not list(Path().glob("s-report*"))


@pytest.mark.slow
def test_prose_takes_markdown_but_no_html(run, write):
    write("rig.svg", LOGO)
    table = "| Step | Volts |\n| --- | --- |\n| A | 28 |"
    text = f"1. **Arm** it\n2. Fire\n\n{table}\n\n![The rig](rig.svg)\n\n<b>as typed</b>"
    assert run("plan", write("s.yaml", a_spec(sections=[{"title": "Rig", "text": text}]))).err == ""
    html = Path("s-plan.html").read_text(encoding="utf-8")
    assert "<strong>Arm</strong>" in html
    assert "<td>28</td>" in html
    assert '" alt="The rig"' in html
    assert "<b>as typed</b>" in pdf_text("s-plan.pdf")


@pytest.mark.slow
def test_what_is_locked_and_attached_is_complete_without_the_shared_file(run, write):
    shared = write("company.yaml", "parties: {producer: Example Works}\napprovals: [{role: Chief inspector}]\n")
    spec = write("s.yaml", a_spec(include="company.yaml", parties={"consumer": "Example Buyer"}))
    assert (run("lock", spec).code, run("plan", spec).code) == (0, 0)
    assert all(words in pdf_text("s-plan.pdf") for words in ("Example Works", "Example Buyer", "Chief inspector"))
    shared.unlink()
    assert run("verify", "s-plan.pdf", "--extract", "back").code == 0
    assert run("plan", "back/s.yaml", "-o", "again").code == 0
    assert Path("again/s-plan.pdf").read_bytes() == Path("s-plan.pdf").read_bytes()


@pytest.mark.slow
def test_a_plan_in_two_columns_has_its_record_sheet_across_them(run, write):
    css = "main { columns: 2; font-size: 8pt } .approvals, .annex, .annex ~ *, .first-page { column-span: all }"
    write("house/house.css", css)
    ran = run("plan", write("s.yaml", a_spec(style=HOUSE)), "--format", "pdf")
    assert ran.code == 0, ran.err
    assert "Recorded by" in pdf_text("s-plan.pdf")
