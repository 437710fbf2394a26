"""Past a limit there is a message; below it, a long log is summarised. The times are in benchmarks/long_logs.py."""

import re
from pathlib import Path

import pytest
from pypdf import PdfReader

from reportgen.evaluation import tables
from reportgen.logs import limits
from reportgen.spec import yaml
from tests.logs.writers import case, junit, ods_of, ods_row, refusals, xlsx
from tests.support import ROOT, SMALLEST, a_spec, a_test, html_text

DOUBLING = "".join(f"a{n + 1}: &a{n + 1} [*a{n}, *a{n}]\n" for n in range(50))


@pytest.mark.parametrize(
    ("more", "words"),
    [
        ("#" * 2_000_000, "the limit is 2,000,000"),
        ("a: " + "[" * 70 + "]" * 70, "nested more than 60"),
        ("a0: &a0 x\n" + DOUBLING, "more than 500,000 values"),
        (f"a0: &a0 {'x' * 100_000}\n" + DOUBLING, "more than 4,000,000 characters"),
        ("a: &a [*a]", "no finished anchor"),
    ],
    ids=["size", "nesting", "aliases", "aliases of text", "an alias of itself"],
)
def test_specs(run, write, more, words):
    ran = run("check", write("spec.yaml", SMALLEST + more).name)
    assert ran.code == 2 and ran.err.startswith("spec.yaml") and words in ran.err


@pytest.mark.parametrize("plan", ["fixed", "sequential", "wald", {"type": "fixed", "trials": 5 * 10**9}])
def test_a_requirement_that_needs_billions_of_trials(run, write, plan):
    ran = run("check", write("spec.yaml", a_spec(a_test(p0=0.9999999999, p1=0.999999999, plan=plan))).name)
    assert ran.code == 2 and "1,000,000 trials" in ran.err


def repeated(cell, times):
    row = ods_row([cell]).replace("<table:table-row>", f'<table:table-row table:number-rows-repeated="{times}">')
    return ods_of(f'<table:table table:name="Log">{ods_row(["delay_ms"])}{row}</table:table>')


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda: "delay_ms\n" + "1\n" * 2_100_000, "2,000,000 rows"),
        (lambda: repeated(1, 10**9), "2,000,000 rows"),
        (lambda: repeated("x" * 500_000, 1000), "250,000,000 characters"),
        (lambda: "delay_ms" + ",x" * 1000, "1,000 columns"),
        (lambda: "".join(f'{{"delay_ms": 1, "k{n}": 1}}\n' for n in range(1001)), "1,000 columns"),
        (lambda: "delay_ms\n" + "1" * 2_000_000, "1,000,000 characters"),
        (lambda: '{"a":' * 5000, "nested over 100"),
        (lambda: "<testsuite>" * 200, "nested over 100"),
        (lambda: '<?xml version="1.0"?><!DOCTYPE a [<!ENTITY b "c">]><testsuite/>', "does not expand"),
    ],
)
def test_logs(make, words):
    (problem,) = refusals(make())
    assert words in problem.message and problem.place.file == "log"


@pytest.mark.parametrize(
    ("limit", "log", "words"),
    [
        ("MAX_BYTES", b"result\npass\n", "the log is over"),
        ("MAX_UNPACKED_BYTES", xlsx({"Log": [["result"]]}), "unpacks to over"),
        ("MAX_SHEETS", xlsx({"A": [["result"]], "B": []}), "sheets"),
        ("MAX_CELLS", b"result\npass\npass\n", "cells"),
        ("MAX_RUNS", junit(case("a"), case("b")).encode(), "runs"),
        ("MAX_FILES", b"result\npass\n", "files"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_limits_too_large_to_reach_here(run, write, monkeypatch, limit, log, words):
    monkeypatch.setattr(limits, limit, 1)
    write("logs/a", log)
    write("logs/b", "result\nfail\n")
    ran = run("status", write("spec.yaml", a_spec()), "logs")
    assert ran.code == 2 and words in ran.err and "more than reportgen reads" in ran.err


@pytest.mark.slow
def test_a_long_log_is_summarised_with_its_failures_and_no_tests_and_attached_whole(run, write):
    rows = [f"S{n}x,{'fail' if n % 20 == 0 else 'pass'},{'rig fault' * (n % 1000 == 501)}\n" for n in range(1, 12_001)]
    log = write("log.csv", "serial,result,void\n" + "".join(rows))
    assert run("report", write("spec.yaml", a_spec()), log).code == 0
    text = html_text(Path("spec-report.html"))
    shown = set(map(int, re.findall(r"S(\d+)x", text)))
    assert shown == {*range(1, 51), *range(11_951, 12_001), *range(20, 10_001, 20), *range(501, 12_001, 1000)}
    assert "The first 500 of 600" in text and "The first and last 50 of 12,000 rows" in text
    assert PdfReader("spec-report.pdf").attachments["log.csv"] == [log.read_bytes()]


@pytest.mark.slow
def test_a_wide_or_wordy_log_is_summarised_but_keeps_the_columns_that_are_judged(run, write):
    headings = "".join(f"sensor{n}," for n in range(50))
    write("log.csv", f"{headings}result\n" + f"{('x' * 200 + ',') * 50}passed\n" * 200)
    assert run("report", write("spec.yaml", a_spec()), "log.csv", "--format", "html").code == 0
    text = html_text(Path("spec-report.html"))
    assert "20 unused columns are left out. The first and last 50 of 200 rows." in text
    assert "sensor29" in text and "sensor30" not in text and text.count("passed") >= 100


def test_the_manual_states_the_limits():
    page = (ROOT / "docs" / "limits.md").read_text(encoding="utf-8")
    for module in (limits, yaml, tables):
        for name in filter(re.compile("MAX_|MAX_").match, vars(module)):
            value = getattr(module, name)
            in_megabytes = module is limits and name.endswith("BYTES")
            assert (f"{value // limits.MEGABYTE} MB" if in_megabytes else f"{value:,}") in page, name
