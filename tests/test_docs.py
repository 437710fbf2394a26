"""What the manual shows is run: its commands with their output, its specs, its Python, and its links.

A fenced block whose language is followed by a file name, such as ```yaml valve.yaml, is written to that file.
"""

import os
import re
import shlex
import subprocess
from dataclasses import fields
from pathlib import Path

import pytest

from reportgen.render.values import Doc, Entry
from scripts.generate import texts
from tests.support import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
BLOCK = re.compile(r"^```(\w*) ?(\S*)\n(.*?)^```$", re.MULTILINE | re.DOTALL)
WITHOUT_EXAMPLES = {
    "architecture.md",
    "commands.md",
    "glossary.md",
    "limits.md",
    "performance.md",
    "problems.md",
    "spec.md",
    "upgrading.md",
    "workbook.md",
}
each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.relative_to(ROOT).as_posix())


def spaced(text):
    return " ".join(text.split())


def run_console(text, run, monkeypatch):
    for step in re.split(r"^\$ ", text.replace("\\\n", " "), flags=re.MULTILINE)[1:]:
        line, *shown = step.splitlines()
        expected = re.search(r"# exit (\d+)", line)
        program, *words = shlex.split(os.path.expandvars(line), comments=True)
        if program == "export":
            monkeypatch.setenv(*words[0].split("=", 1))
            continue
        if program == "reportgen":
            ran = run(*words)
            code, output = ran.code, ran.out + ran.err
        else:
            done = subprocess.run([program, *words], capture_output=True, text=True, check=False)
            code, output = done.returncode, done.stdout + done.stderr
        assert code == (int(expected[1]) if expected else 0), f"{line}\n{output}"
        for part in (part for each in shown for part in each.split("...")):
            assert spaced(part) in spaced(output), line


def runnable(page):
    """Its blocks that are run or that the others need. The rest are fragments, shell lines and diagrams."""
    return [
        (language, file, text)
        for language, file, text in BLOCK.findall(page.read_text(encoding="utf-8"))
        if file or language in ("console", "python") or (language == "yaml" and text.startswith("reportgen: 1"))
    ]


def test_no_page_loses_its_examples_unnoticed():
    """Only reference pages may have nothing to run, and a block with a slip in its fence is not passed over."""
    assert {page.name for page in PAGES if not runnable(page)} <= WITHOUT_EXAMPLES
    for page in PAGES:
        text = page.read_text(encoding="utf-8")
        assert 2 * len(BLOCK.findall(text)) == text.count("```"), page.name
        assert text.count("\n$ ") == sum(f"\n{block}".count("\n$ ") for _, _, block in runnable(page)), page.name


@pytest.mark.slow
@pytest.mark.parametrize("page", list(filter(runnable, PAGES)), ids=lambda page: page.relative_to(ROOT).as_posix())
def test_what_a_page_shows_runs(page, run, write, monkeypatch, capsys):
    write("gitconfig", "[user]\nname = Test\nemail = test@example.org\n[init]\ndefaultBranch = main\n")
    monkeypatch.setenv("GIT_CONFIG_GLOBAL", str(Path("gitconfig").resolve()))
    names = {}
    for language, file, text in runnable(page):
        is_spec = language == "yaml" and text.startswith("reportgen: 1")
        if file or is_spec:
            write(file or "shown.yaml", text)
        if is_spec and not file:
            checked = run("check", "shown.yaml")
            assert checked.code == 0, checked.err
        elif language == "console":
            run_console(text, run, monkeypatch)
        elif language == "python":
            capsys.readouterr()
            exec(compile(text, str(page), "exec"), names)
            printed = spaced(capsys.readouterr().out)
            for promised in re.findall(r"^print\(.*\)  # (.*)$", text, re.MULTILINE):
                assert all(spaced(part) in printed for part in promised.split("...")), (promised, printed)


def anchors(page):
    """As GitHub makes them: a heading that comes again is numbered."""
    headings = re.findall(r"^#+ (.*)", BLOCK.sub("", page.read_text(encoding="utf-8")), re.MULTILINE)
    plain = [re.sub(r"[^\w -]", "", each).lower().replace(" ", "-") for each in headings]
    return [f"{name}-{before}" if (before := plain[:n].count(name)) else name for n, name in enumerate(plain)]


def broken_links(page):
    """Those that lead nowhere, and those that a slip keeps from being links at all."""
    prose = re.sub(r"`[^`\n]*`", "\0", BLOCK.sub("", page.read_text(encoding="utf-8")))
    broken = re.findall(r"(?:\0|\] +)\((?:#|[\w/.-]+\.md)[^)\s]*\)", prose)
    for file, anchor in re.findall(r'(?:\]\(|(?:src|href)=")(?!https?:)([^)#"]*)#?([^)"]*)[)"]', prose):
        target = page.parent / file if file else page
        if not target.exists() or (anchor and anchor not in anchors(target)):
            broken.append(f"{file}#{anchor}")
    return broken


@each_page
def test_links_lead_somewhere(page):
    assert broken_links(page) == []


@pytest.mark.parametrize("link", ["`[a]`(#top)", "[a] (#top)", "[a](#other)", "[a](absent.md)", '<img src="no.png">'])
def test_a_broken_link_is_found(link, write):
    assert broken_links(write("page.md", "# Top\n\n[a](#top) [b](page.md#top)")) == []
    assert len(broken_links(write("page.md", f"# Top\n\nSee {link}."))) == 1


@pytest.mark.slow
def test_the_generated_files_are_current():
    stale = [path.name for path, text in texts().items() if path.read_text(encoding="utf-8") != text]
    assert stale == [], "run `make docs`"


def test_the_page_on_templates_names_every_value_and_block():
    page = (ROOT / "docs" / "templates.md").read_text(encoding="utf-8")
    frames = "".join((ROOT / "templates" / f"{name}.html").read_text() for name in ("layout", "plan", "report", "kind"))
    names = [*re.findall(r"{% block (\w+)", frames), *(field.name for each in (Doc, Entry) for field in fields(each))]
    assert [name for name in names if f"`{name}`" not in page] == []
