"""The blank workbook's guide, as LibreOffice recalculates it, against the verdict of the same filled workbook."""

import io
import os
import random
import re
import shutil
import subprocess
import zipfile
from datetime import datetime, timedelta

import openpyxl
import pytest

import reportgen
from reportgen.evaluation.guide import FAILURE_STEMS, NO_TRIAL_STEMS
from reportgen.logs import Source, blank_workbook, is_unfilled, remark_words
from reportgen.logs.guide import CAUTION
from tests.logs.filled import PRESCRIBED, SLIPS, TIMED, TIMED_SLIPS, TRIALS, timed_rows, trial_rows
from tests.support import ROOT, a_spec, a_test

SEEDS = int(os.environ.get("REPORTGEN_GUIDE_SEEDS", "3"))
WORKING = "xl/worksheets/sheet4.xml"
BY_LOT_SIZE = {"type": "standard", "name": "MIL-STD-105E", "aql": "1%"}
WORDS = {"accept": "Accept", "reject": "Reject", "continue": "Go on"}
recalculating = pytest.mark.skipif(not shutil.which("soffice"), reason="LibreOffice is not installed")


def with_working(data, working):
    with zipfile.ZipFile(io.BytesIO(data)) as old, zipfile.ZipFile(file := io.BytesIO(), "w") as new:
        for name in old.namelist():
            new.writestr(name, working if name == WORKING else old.read(name))
    return file


class Bench:
    """One test's blank workbook, and filled copies of it."""

    def __init__(self, folder, test):
        self.folder, self.names = folder, []
        (folder / "spec.yaml").write_text(a_spec(test), encoding="utf-8")
        self.program = reportgen.load(folder / "spec.yaml")
        (planned,) = self.program.design().tests
        self.design, self.blank = planned.design, planned.kind.blank_log(planned.design)
        self.data = blank_workbook(self.blank)

    def fill(self, name, rows, change=None):
        """openpyxl is slow to carry the hidden sheet's formulas through, so they go round it."""
        working = zipfile.ZipFile(io.BytesIO(self.data)).read(WORKING)
        book = openpyxl.load_workbook(with_working(self.data, re.sub(rb"<row .*</row>", b"", working, flags=re.S)))
        sheet = book["Log"]
        at = {cell.value: cell.column for cell in sheet[1]}
        for line, row in enumerate(rows, 2):
            for column, value in row.items():
                sheet.cell(line, at[column]).value = value
        if change:
            change(sheet)
        book.save(saved := io.BytesIO())
        (self.folder / f"{name}.xlsx").write_bytes(with_working(saved.getvalue(), working).getvalue())
        self.names.append(f"{name}.xlsx")

    def recalculated(self):
        """Each copy's name, its guide by label, and what `status` gives, or None if it refuses or asks."""
        profile = f"-env:UserInstallation={(self.folder.parent / 'libreoffice').as_uri()}"
        command = ["soffice", profile, "--headless", "--convert-to", "xlsx", "--outdir", "saved", *self.names]
        subprocess.run(command, cwd=self.folder, check=True, capture_output=True, timeout=900)
        for name in self.names:
            path = self.folder / "saved" / name
            book = openpyxl.load_workbook(path, data_only=True, read_only=True)
            guide = {label: list(cells) for label, *cells in book["Guide"].iter_rows(values_only=True)}
            book.close()
            try:
                yield name, guide, self.program.evaluate(str(path)).to_json()
            except reportgen.InputError as error:
                yield f"{name}: {error}", guide, None


def assert_agrees(name, guide, status):
    assert status, name
    assert (guide["The test"][0], guide["Note"][0] or "") == (WORDS[status["verdict"]], ""), name
    for result in status["results"]:
        if "logged" in result:
            assert guide["Test time so far (h)"][0] == pytest.approx(result["logged"]["time"], rel=1e-12), name
            assert guide["Failures so far"][0] == result["logged"]["failures"], name
            continue
        at = guide["Lot"].index(result["lot"]) if result["lot"] else 0
        shown = [guide[label][at] for label in ("Trials counted", "Failures", "No-tests")]
        assert shown == [result["trials"], result["failures"], result["no_tests"]], name
        assert guide.get("The lot", guide["The test"])[at] == WORDS[result["verdict"]], name
        for each in result.get("classes", ()):
            assert guide[f"Class {each['name']}, {each['accept']} allowed"][at] == each["failures"], name
        for each in result.get("groups", ()):
            assert guide[f"Group {each['name']}, of {each['quota']}"][at] == each["trials"], name


@recalculating
@pytest.mark.slow
@pytest.mark.parametrize("case", [*TRIALS, *TIMED])
def test_the_guide_agrees_with_status_on_seeded_logs(case, tmp_path):
    bench = Bench(tmp_path, (TRIALS | TIMED)[case])
    for seed in range(SEEDS):
        rows = timed_rows if case in TIMED else trial_rows
        bench.fill(seed, rows(bench.design, bench.blank, random.Random(f"{case}{seed}"), seed % 3))
    found = list(bench.recalculated())
    for each in found:
        assert_agrees(*each)
    assert len({status["verdict"] for _, _, status in found}) > 1


@recalculating
@pytest.mark.slow
@pytest.mark.parametrize(("case", "slips"), [("measured", SLIPS), ("fixed_time", TIMED_SLIPS)])
def test_a_slip_in_a_log_that_would_accept_gives_no_verdict(case, slips, tmp_path):
    bench = Bench(tmp_path, (TRIALS | TIMED)[case])
    if case in TIMED:
        rows = [{"time": 0, "event": "start", "position": "all"}, {"time": 50, "event": "failure", "position": 2}]
        rows += [{"time": 90, "event": "check"}, {"time": 9000, "event": "end"}]
        rows = [{**row, "temp_c": 25} for row in rows]
    else:
        usual = {"temp_c": -40, "delay_ms": 3, "result": "fired", "lot": "A7"}
        rows = [{"serial": f"S{n}", "date": datetime(2026, 3, 2) + timedelta(n), **usual} for n in range(9)]
    bench.fill("clean", rows)
    for name, slip in slips.items():
        bench.fill(
            name, [*rows[:2], rows[2] | slip, *rows[3:]] if isinstance(slip, dict) else rows, callable(slip) and slip
        )
    clean, *others = bench.recalculated()
    assert_agrees(*clean)
    assert clean[1]["The test"][0] == "Accept"
    assert [name for name, guide, _ in others if guide["The test"][0] != "Run status" or not guide["Note"][0]] == []


@recalculating
@pytest.mark.slow
def test_users_words_stay_text(tmp_path):
    passes = ["=77+7", 'a"&"b', "*", "<b>&amp;", "x" * 300]
    criteria = [{"column": '=A1"', "pass": passes, "fail": ["?"]}]
    bench = Bench(tmp_path, a_test(criteria=criteria, phase="acceptance", lots=["=SUM(1)"]))
    parts = zipfile.ZipFile(io.BytesIO(bench.data))
    formulas = "".join(re.findall(r">([^<]*)</f>", "".join(parts.read(name).decode() for name in parts.namelist())))
    assert not re.search(r"77\+7|SUM\(1\)|xxx|=A1", formulas)

    def as_text(sheet):
        for cell in (cell for row in sheet.iter_rows() for cell in row if cell.data_type == "f"):
            cell.data_type = "s"

    bench.fill("known", [{'=A1"': word} for word in (*passes, "?", *passes[:3])], as_text)
    bench.fill("unknown", [{'=A1"': "z"}] * 9)
    known, (_, unknown, _) = bench.recalculated()
    assert_agrees(*known)
    assert (known[1]["Lot"][0], known[1]["The test"][0], unknown["The test"][0]) == ("=SUM(1)", "Accept", "Run status")


@recalculating
@pytest.mark.slow
@pytest.mark.parametrize(
    ("test", "row", "label"),
    [
        (a_test(log={"words": {"result": {"pass": "fail"}}}), {"result": "pass"}, "Trials counted"),
        (a_test(columns={"result": "note"}), {"result": "pass", "note": "fail"}, "Trials counted"),
        (a_test(**PRESCRIBED, phase="acceptance", plan=BY_LOT_SIZE), {"result": "fail"}, "Failures, in all lots"),
        (
            {
                "id": "t",
                "kind": "availability",
                "phase": "qualification",
                "a0": 0.99,
                "a1": 0.97,
                "alpha": 0.1,
                "beta": 0.1,
            },
            {"up": 100, "down": 0.1},
            "Rows filled in",
        ),
    ],
)
def test_what_formulas_cannot_follow_is_only_counted(test, row, label, tmp_path):
    bench = Bench(tmp_path, test)
    bench.fill("log", [row] * 9)
    ((_, guide, _),) = bench.recalculated()
    assert (guide["The test"][0], guide[label][0]) == ("Run status", 9)


def test_the_guide_is_the_second_sheet_says_what_it_is_and_is_no_entry(tmp_path):
    bench = Bench(tmp_path, a_test())
    book = openpyxl.load_workbook(io.BytesIO(bench.data), read_only=True)
    assert [sheet.title for sheet in book if sheet.sheet_state == "visible"] == book.sheetnames[:2] == ["Log", "Guide"]
    assert book["Guide"]["A2"].value == CAUTION
    assert is_unfilled(Source("log.xlsx", bench.data), ["trial"])
    assert blank_workbook(bench.blank) == bench.data


def test_a_log_on_a_sheet_that_is_merely_named_guide_is_read(tmp_path):
    bench, book = Bench(tmp_path, a_test()), openpyxl.Workbook()
    book.active.title = "Guide"
    for row in (["result"], ["fail"], ["fail"]):
        book.active.append(row)
    book.save(tmp_path / "own.xlsx")
    assert bench.program.evaluate(str(tmp_path / "own.xlsx")).verdict == "reject"


@pytest.mark.parametrize(
    ("tells", "stems"), [(remark_words.speaks_of_failure, FAILURE_STEMS), (remark_words.says_no_trial, NO_TRIAL_STEMS)]
)
def test_the_guide_knows_every_remark_that_status_asks_about(tells, stems):
    source = (ROOT / "reportgen" / "logs" / "remark_words.py").read_text(encoding="utf-8").replace("\\b", "|")
    phrases = re.findall(r"[a-z][a-z ]*", re.sub(r"\[(\w)\w*\]", r"\1", source.replace("?", "")))
    telling = [phrase for phrase in phrases if tells(phrase)]
    assert len(telling) > 20
    assert [phrase for phrase in telling if not any(f" {stem}" in f" {phrase} " for stem in stems)] == []
