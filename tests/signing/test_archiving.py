"""PDF/A-3u and PDF/UA-1, by veraPDF, and the media types of attachments."""

import base64
import io
import os
import shutil
import subprocess
import zipfile
from pathlib import Path
from xml.etree import ElementTree

import openpyxl
import pypdf
import pytest
from PIL import Image

from reportgen.render.archive import without_cmyk
from reportgen.render.media import media_type
from tests.signing.authority import identity, serving, time_stamps
from tests.signing.pdfs import signed, signed_by_pyhanko, small_pdf
from tests.support import ROOT, a_log, a_spec

EXAMPLES = ("mixed", "system", "bearing-life")
PROSE = """A [link with **bold** in it](https://example.org/), and [![](figure.svg)](https://example.org/figure).

- One
  1. Nested
- Two

| Gauge | Due |
| --- | --- |
| A | 2027 |
"""


def cmyk_jpeg():
    Image.new("CMYK", (80, 40), (255, 0, 0, 0)).save(out := io.BytesIO(), "JPEG")
    return out.getvalue()


@pytest.fixture
def verapdf():
    """Gives, for each of some PDFs by name, the rules that it breaks of each standard that it claims."""
    path = os.pathsep.join([str(ROOT / ".venv-verapdf" / "bin"), os.environ["PATH"]])
    if not (program := shutil.which("verapdf", path=path)):
        pytest.skip("veraPDF is not installed; `python3 scripts/prepare.py ci` installs it")

    def validate(files):
        settings = {**os.environ, "PATH": path, "JAVA_OPTS": "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC"}
        done = subprocess.run([program, "--format", "xml", *files], env=settings, capture_output=True)
        return {
            Path(job.findtext("item/name")).name: {
                report.get("profileName").split()[0].upper(): [
                    f"{rule.get('clause')}: {rule.findtext('description')}" for rule in report.iter("rule")
                ]
                for report in job.iter("validationReport")
            }
            for job in ElementTree.fromstring(done.stdout).iter("job")
        }

    return validate


@pytest.mark.slow
def test_verapdf_passes_plans_and_reports_signed_or_not(verapdf, rendered, run, write, root):
    write("logo.jpg", cmyk_jpeg())
    inside = f'<image width="80" height="40" href="data:image/jpeg;base64,{base64.b64encode(cmyk_jpeg()).decode()}"/>'
    write("figure.svg", f'<svg xmlns="http://www.w3.org/2000/svg" width="80" height="40">{inside}</svg>')
    names = ("Łukasz Żółć", "Иван Петров", "Office Staff")
    own = {"style": {"logo": "logo.jpg"}, "approvals": [{"role": name} for name in names]}
    spec = write("s.yaml", a_spec(**own, sections=[{"title": "Notes", "text": PROSE}]))
    assert run("plan", spec, "--format", "pdf").code == 0
    assert run("report", spec, write("log.csv", a_log("p" * 9)), "--format", "pdf").code == 0
    data = Path("s-report.pdf").read_bytes()
    faulty = write("faulty.pdf", signed_by_pyhanko(data, "sig-1", identity("Another program")))
    with serving(time_stamps(root)) as url:
        for name in names:
            data = signed(data, name, identity(name), time_stamp_url=url)
    files = [Path("s-plan.pdf"), Path("s-report.pdf"), write("signed.pdf", data)]
    files += [rendered(name).path(ending) for name in EXAMPLES for ending in ("-plan.pdf", "-report.pdf")]
    found = verapdf([*files, faulty])
    assert "embedded" in " ".join(found.pop("faulty.pdf")["PDF/A-3U"])
    assert found == {file.name: {"PDF/A-3U": [], "PDF/UA-1": []} for file in files}


def test_a_cmyk_picture_keeps_its_colour():
    with Image.open(io.BytesIO(without_cmyk(cmyk_jpeg()))) as image:
        assert (image.mode, image.getpixel((5, 5))) == ("RGB", pytest.approx((0, 255, 255), abs=3))


def test_the_pdf_gives_each_attachments_media_type():
    files = pypdf.PdfReader(io.BytesIO(small_pdf())).root_object["/Names"]["/EmbeddedFiles"]["/Names"][1::2]
    assert [file.get_object()["/EF"]["/F"]["/Subtype"] for file in files] == ["/text/csv", "/application/yaml"]


def test_a_media_type_follows_the_bytes_before_the_name():
    openpyxl.Workbook().save(workbook := io.BytesIO())
    with zipfile.ZipFile(open_document := io.BytesIO(), "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
    for name, data, kind in [
        ("log.csv", workbook.getvalue(), "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"),
        ("log.ods", open_document.getvalue(), "application/vnd.oasis.opendocument.spreadsheet"),
        ("log.xls", b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1", "application/vnd.ms-excel"),
        ("log.xls", b"trial\tresult\n", "text/plain"),
        ("LOG.CSV", "trial,result".encode("utf-16"), "text/csv"),
        ("run.xml", b'\xef\xbb\xbf<?xml version="1.0"?>\n<testsuite/>', "application/xml"),
        ("logo.svg", b'<?xml version="1.0"?>\n<svg/>', "image/svg+xml"),
        ("logo.png", cmyk_jpeg(), "image/jpeg"),
        ("a.lock", b"format: 1", "application/yaml"),
        ("a-report.json", b"{}", "application/json"),
        ("raw.bin", bytes(9), "application/octet-stream"),
    ]:
        assert media_type(name, data) == kind
