"""What is signed must come out the same again, carry its inputs, and keep to PDF/A."""

import hashlib
import json
import os
import shutil
import subprocess
import sys

import pytest

from reportgen.signing.pdf import Pdf
from tests.signing.pdfa import pdfa_faults
from tests.signing.pdfs import signed
from tests.support import SMALLEST, pdf_text, squeezed, tool

SPEC = SMALLEST.replace("0.95", "0.7") + "style: {logo: logo.svg}\n"
FILES = {
    "s.yaml": SPEC,
    "log.csv": "date,delay_ms\n" + "2026-04-07,4.2\n" * 11 + "2026-04-08T23:30,5.3\n",
    "record.yaml": "id: TR-1\ndeviations: [Prüfung at −40 °C]\n",
    "logo.svg": '<svg xmlns="http://www.w3.org/2000/svg" width="40" height="40"><circle r="30"/></svg>',
}
COMMANDS = """
import sys
from reportgen.cli import run
s, log, record, out = (sys.argv[1] + name for name in ("s.yaml", "log.csv", "record.yaml", "out"))
sys.exit(run(["lock", s]) or run(["plan", s, "-o", out]) or run(["report", s, log, "--record", record, "-o", out]))
"""


def written(folder, start, prefix=(), **settings):
    for name, text in FILES.items():
        (folder / name).write_text(text, encoding="utf-8")
    environment = {name: value for name, value in os.environ.items() if name != "SOURCE_DATE_EPOCH"} | settings
    command = [*prefix, sys.executable, "-c", COMMANDS, "" if start == folder else f"{folder}{os.sep}"]
    subprocess.run(command, cwd=start, env=environment, check=True, capture_output=True)
    return folder / "out"


@pytest.fixture(scope="module")
def out(tmp_path_factory):
    folder = tmp_path_factory.mktemp("first")
    return written(folder, folder, TZ="WEST+12", LC_ALL="C.UTF-8", PYTHONHASHSEED="1")


@pytest.mark.slow
def test_every_file_is_the_same_on_another_day_in_another_folder_zone_and_locale(out, tmp_path):
    """The two zones are 26 hours apart, so the local day differs even where faketime is not installed."""
    (folder := tmp_path / "other folder").mkdir()
    (tmp_path / "matplotlibrc").write_text("lines.linewidth: 9\nfont.size: 20\n")
    later = ["faketime", "-f", "+400d"] if shutil.which("faketime") else []
    again = written(folder, tmp_path, later, TZ="EAST-14", LC_ALL="C", LANG="de_DE.UTF-8", PYTHONHASHSEED="2")
    first, second = (
        {path.name: hashlib.sha256(path.read_bytes()).digest() for path in f.iterdir()} for f in (out, again)
    )
    assert {"s-plan.pdf", "s-plan.html", "s-report.pdf", "s-report.html", "s-report.json"} <= first.keys()
    assert first == second


@pytest.mark.parametrize(("name", "inputs"), [("s-plan", []), ("s-report", ["record.yaml", "log.csv"])])
def test_a_pdf_carries_its_inputs_and_prints_their_checksums_and_the_locked_fingerprint(out, name, inputs):
    files, text = Pdf.read(out / f"{name}.pdf").attachments(), squeezed(pdf_text(out / f"{name}.pdf"))
    assert set(files) == {"s.yaml", "s.lock", "logo.svg", f"{name}.json", *inputs}
    assert all(hashlib.sha256(data).hexdigest() in text for data in files.values())
    assert all(files[each] == (out.parent / each).read_bytes() for each in ("s.yaml", "s.lock", *inputs))
    fingerprint = json.loads((out / "s-report.json").read_bytes())["fingerprint"]
    assert f"Planfingerprint{fingerprint[:16]},locked" in text
    assert fingerprint in files["s.lock"].decode()


@pytest.mark.slow
@pytest.mark.parametrize("name", ["s-plan.pdf", "s-report.pdf"])
def test_a_document_keeps_to_pdfa_before_and_after_signing(out, name, engineer, customer, tmp_path):
    data = (out / name).read_bytes()
    (path := tmp_path / name).write_bytes(signed(signed(data, "Test engineer", engineer), "Customer", customer))
    assert (pdfa_faults(data), pdfa_faults(path.read_bytes())) == ([], [])
    assert {row.split()[-5] for row in tool("pdffonts", path).splitlines()[2:]} == {"yes"}
    assert "No syntax or stream encoding errors" in tool("qpdf", "--check", path)


@pytest.mark.slow
def test_a_date_comes_from_the_inputs_and_never_from_the_clock(run, write, monkeypatch, tmp_path):
    def dated(log, *options):
        assert run("report", write("s.yaml", SMALLEST), write("log.csv", log), "--format", "html", *options).code == 0
        return json.loads((tmp_path / "s-report.json").read_bytes())["date"]

    assert [dated("delay_ms\n1\n"), dated(FILES["log.csv"])] == [None, "2026-04-08"]
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "1800000000")
    assert [dated(FILES["log.csv"]), dated(FILES["log.csv"], "--date", "2026-05-01")] == ["2027-01-15", "2026-05-01"]
