"""A kind that nothing else has heard of is treated rightly by every command, from its declaration alone."""

import math
import shutil
import sys
from dataclasses import dataclass
from types import SimpleNamespace
from typing import Literal

import pytest

from reportgen import resources
from reportgen.evaluation import registry
from reportgen.evaluation.contract import Design, Finding
from reportgen.evaluation.kind import Comparison, Exhibits, Statement, Terms, TestKind, TestWords
from reportgen.evaluation.requirement import DesignOption, RequirementKey
from reportgen.logs import BlankLog, Column
from reportgen.spec.entries import TestSpec
from reportgen.spec.model import build, key
from reportgen.spec.values import Probability
from tests.support import a_spec, pdf_text


class SealsSpec(TestSpec):
    """No seal may leak. Unlike p1, a higher `leaky` asks less of the product."""

    kind: Literal["seals"] = key("The kind of test.", "seals")
    leaky: Probability = key("The share of leaking seals that should fail.")


@dataclass
class SealsDesign(Design):
    spec: SealsSpec
    seals: int
    alpha = None

    @property
    def beta(self):
        return (1 - self.spec.leaky) ** self.seals

    def plan_json(self):
        return {"type": "fixed", "seals": self.seals}


@dataclass
class SealsFinding(Finding):
    design: SealsDesign
    drops: list

    @property
    def verdict(self):
        return "reject" if any(self.drops) else "accept" if len(self.drops) >= self.design.seals else "continue"

    def to_json(self):
        return [{"id": self.design.spec.id, "verdict": self.verdict, "seals": len(self.drops)}]


def design(spec, agreed, progress):
    return SealsDesign(spec, agreed["seals"] if agreed else math.ceil(math.log(spec.beta) / math.log(1 - spec.leaky)))


def terms(design):
    requirement, risks = f"Fewer than {design.spec.leaky:.0%} leak.", f"The consumer's risk is {design.beta:.1%}."
    return Terms("dry plan", requirement, f"Test {design.seals} seals.", risks, design.seals, "seals", "some seals")


def compare(options, progress):
    planned = design(build(SealsSpec, {"id": "t", "phase": "acceptance", **options}), None, progress)
    return Comparison([("Rule", terms(planned).rule)], [], planned.to_json())


COLUMNS = (Column("drops", "integer", required=True),)
KIND = TestKind(
    title="Seals",
    model=SealsSpec,
    requirement=[RequirementKey("leaky", stricter="lower")],
    options=[DesignOption("leaky", "SHARE", "Seals: the share that should fail.", selects=True)],
    design=design,
    columns=lambda _: COLUMNS,
    blank_log=lambda _: BlankLog(COLUMNS),
    find=lambda design, log: SealsFinding(design, list(log.numbers["drops"])),
    words=TestWords(terms=terms, statement=lambda found: Statement(found.verdict, f"{len(found.drops)} were tested.")),
    exhibits=Exhibits(report_view=lambda _: {}, plan_view=lambda _: {}, compare=compare),
)


def seals(leaky=0.3):
    return a_spec({"id": "t", "kind": "seals", "phase": "acceptance", "leaky": leaky, "beta": 0.1})


@pytest.fixture(autouse=True)
def installed(monkeypatch, tmp_path_factory, write):
    """The three steps of adding a kind: its package, its template, and its name in the table."""
    monkeypatch.setitem(sys.modules, "reportgen.kinds.seals", SimpleNamespace(KIND=KIND))
    templates = shutil.copytree(resources.folder("templates"), tmp_path_factory.mktemp("own") / "templates")
    (templates / "kinds" / "seals.html").write_text('{% extends "kind.html" %}')
    monkeypatch.setattr(resources, "folder", lambda _: templates)
    monkeypatch.setattr(registry, "TESTS", (*registry.TESTS, "seals"))
    write("s.yaml", seals())


def test_check(run, write):
    assert run("check", "s.yaml", "--json").json["tests"][0]["risks"]["beta"] == pytest.approx(0.7**7)
    assert "s.yaml:8: unknown key 'leeky'" in run("check", write("s.yaml", seals().replace("leaky", "leeky")).name).err


def test_design(run):
    assert run("design", "--leaky", "30%", "--beta", "0.1", "--json").json["plan"] == {"type": "fixed", "seals": 7}
    assert "Seals: the share that should fail." in run("design", "--help").out
    assert "--unit cannot be used with --leaky" in run("design", "--leaky", "0.3", "--unit", "h").err


def test_lock(run, write):
    assert [run("lock", "s.yaml").code, run("lock", "--check", "s.yaml").code] == [0, 0]
    write("s.yaml", seals(0.4))
    assert "leaky" in run("check", "s.yaml").err
    assert run("lock", "--check", "s.yaml").code == 1


def test_diff_knows_which_way_weakens_it(run, write):
    write("easier.yaml", seals(0.4))
    weaker = run("diff", "s.yaml", "easier.yaml", "--fail-on", "weaker")
    assert weaker.code == 1
    assert "at the old requirement, the consumer's risk rises from 8.24% to 16.9%" in weaker.out
    back = run("diff", "easier.yaml", "s.yaml", "--fail-on", "weaker", "--json")
    assert back.code == 0
    assert {"effect": "strengthens", "id": "t", "text": "leaky changes from 0.4 to 0.3"} in back.json["changes"]


@pytest.mark.parametrize(("drops", "code"), [("0000000", 0), ("000", 3), ("0020000", 1)])
def test_status(run, write, drops, code):
    assert run("status", "s.yaml", write("log.csv", "\n".join(["drops", *drops]))).code == code


@pytest.mark.slow
def test_report_and_verify(run, write):
    assert run("report", "s.yaml", write("log.csv", "drops\n" + "0\n" * 7)).code == 0
    assert "7 were tested." in pdf_text("s-report.pdf", 1)
    verified = run("verify", "s-report.pdf")
    assert (verified.code, "ACCEPT" in verified.out) == (0, True)
