"""Every example goes the whole way, and its PDF, HTML and JSON say the same."""

import json
import re
from pathlib import Path

import jsonschema
import pytest
import yaml

from reportgen.evaluation.registry import ANALYSES, TESTS
from reportgen.evaluation.schema import spec_schema
from reportgen.examples import catalogue
from reportgen.program import load
from tests.support import html_text, pdf_text, squeezed, tool

EXAMPLES = catalogue()
EXITS = {"accept": 0, None: 0, "reject": 1, "continue": 3}
each_example = pytest.mark.parametrize("name", EXAMPLES)


def assert_forms_agree(stem, sentences):
    page, whole = squeezed(html_text(Path(f"{stem}.html"))), squeezed(pdf_text(f"{stem}.pdf"))
    assert sentences
    for sentence in sentences:
        assert squeezed(sentence) in page
        assert squeezed(sentence) in whole
    assert not re.search(
        r"\b(None|nan|inf)\b|\{\{|\{%|[a-z]{2}\.[A-Z][a-z]+ ", html_text(Path(f"{stem}.html")).replace("None of", "")
    )
    assert all(line.split()[-5] == "yes" for line in tool("pdffonts", f"{stem}.pdf").splitlines()[2:])


@pytest.mark.slow
@each_example
def test_an_example_goes_from_init_to_a_report_that_verifies(name, run, rendered):
    example = rendered(name)
    copied, checked, status, planned, reported = example.ran.values()
    assert (copied.code, checked.code, planned.code, reported.code) == (0, 0, 0, 0), planned.err + reported.err
    assert "in the PDF" not in planned.err + reported.err
    assert "no font has" not in planned.err + reported.err

    report = example.json()
    assert status.code == EXITS[report["verdict"]]
    assert {key: report[key] for key in status.json} == status.json
    assert report["tests"] == checked.json["tests"]
    assert report["not_covered"] == []
    assert_forms_agree(example.path("-report"), [*report["first_page"], report["fingerprint"]])
    assert_forms_agree(
        example.path("-plan"), [*load(example.path(".yaml")).design().first_page(), report["fingerprint"]]
    )
    for document in ("plan", "report"):
        verified = run("verify", example.path(f"-{document}.pdf"))
        assert verified.code == 0, verified.out + verified.err


@pytest.mark.slow
@each_example
def test_an_example_names_the_schema_meets_it_and_says_that_it_is_synthetic(name):
    text = EXAMPLES[name].spec.read_text(encoding="utf-8")
    assert text.startswith("# yaml-language-server: $schema=reportgen.schema.json\n")
    assert "synthetic" in text.lower()
    # An editor sees a date as text.
    jsonschema.validate(json.loads(json.dumps(yaml.safe_load(text), default=str)), spec_schema())


def test_the_schema_refuses_an_unknown_key():
    spec = yaml.safe_load(EXAMPLES["release"].spec.read_text(encoding="utf-8"))
    spec = json.loads(json.dumps(spec, default=str))
    spec["tests"][0]["betta"] = 0.1
    with pytest.raises(jsonschema.ValidationError):
        jsonschema.validate(spec, spec_schema())


def test_every_kind_has_an_example():
    shown = {entry.kind for example in EXAMPLES.values() for entry in load(example.spec).spec.entries}
    assert shown == {*TESTS, *ANALYSES}
