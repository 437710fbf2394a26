"""What the tests of several packages share: the smallest spec, a log for it, and a document's text."""

import re
import subprocess
import sys
from html.parser import HTMLParser
from pathlib import Path

import yaml

ROOT = Path(__file__).resolve().parent.parent
REPORTGEN = Path(sys.executable).with_name("reportgen")
SMALLEST = """\
reportgen: 1
item: {name: Igniter IG-7}
tests:
  - id: firing
    phase: qualification
    p0: 0.99
    p1: 0.95
    alpha: 0.05
    beta: 0.10
    criteria:
      - {column: delay_ms, max: 5.0}
"""


def a_test(**keys):
    """A test whose plan is 9 trials, accepting 1 failure. A key given as None is left out."""
    usual = {"id": "t", "phase": "qualification", "p0": 0.95, "p1": 0.6, "alpha": 0.1, "beta": 0.1}
    given = {**usual, "criteria": [{"column": "result"}], **keys}
    return {key: value for key, value in given.items() if value is not None}


def a_spec(*tests, **keys):
    whole = {"reportgen": 1, "item": {"name": "Widget"}, "tests": list(tests or [a_test()]), **keys}
    return yaml.safe_dump(whole, sort_keys=False, allow_unicode=True)


def a_log(results):
    """A log from a letter for each trial: p passes and f fails."""
    return "trial,result\n" + "".join(f"{n},{'pass' if r == 'p' else 'fail'}\n" for n, r in enumerate(results, 1))


def files_here():
    return sorted(path.name for path in Path().iterdir())


def tool(*command):
    return subprocess.run([str(word) for word in command], capture_output=True, text=True, check=True).stdout


def squeezed(text):
    """Without white space, which line breaking and text extraction both change."""
    return re.sub(r"\s+", "", text)


def pdf_text(path, page=None):
    pages = ["-f", page, "-l", page] if page else []
    return " ".join(tool("pdftotext", "-raw", *pages, path, "-").split())


def html_text(path):
    class Text(HTMLParser):
        def handle_data(self, data):
            if self.lasttag not in ("style", "script"):
                parts.append(data)

        def handle_endtag(self, tag):
            if tag == "p":
                parts.append(" ")

    parts = []
    Text().feed(path.read_text(encoding="utf-8"))
    return " ".join("".join(parts).split())
