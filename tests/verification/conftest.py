import pytest

from reportgen import load
from reportgen.exhibits import Drawn
from reportgen.render import html
from reportgen.verification import content, pages
from tests.signing.authority import authority, identity
from tests.signing.pdfs import signed
from tests.verification.reports import LOG, SPEC


@pytest.fixture(scope="session")
def built():
    return {}


@pytest.fixture(autouse=True)
def build_each_document_once(built, monkeypatch):
    """Many tests verify the same attachments under other pages."""
    lay_out = pages.lay_out

    def once(values, attached, pictures, formats):
        key = (attached, pictures.templates, html.drawn)
        if key not in built:
            built[key] = lay_out(values, attached, pictures, formats)
        return built[key]

    monkeypatch.setattr(pages, "lay_out", once)


@pytest.fixture
def blank_charts(monkeypatch):
    """Charts are slow to draw and to compare."""
    blank = Drawn('<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9" viewBox="0 0 9 9"/>', ())
    monkeypatch.setattr(html, "drawn", lambda *_: blank)


@pytest.fixture
def pages_unread(monkeypatch):
    """For tests of the signatures and the JSON: reading the pages is most of what `verify` costs."""

    def as_due(_pdf, attachments, *_):
        return pages.CheckedPages(text=" ".join(file.sha256 for file in attachments.as_bundle().files))

    monkeypatch.setattr(content, "check_pages", as_due)


@pytest.fixture(scope="session")
def office():
    return authority()


@pytest.fixture(scope="session")
def report(tmp_path_factory):
    """A rejecting report: 3 failures in 9 trials."""
    folder = tmp_path_factory.mktemp("report")
    (folder / "s.yaml").write_text(SPEC)
    (folder / "log.csv").write_text(LOG)
    load(folder / "s.yaml").write_report(folder / "log.csv", folder, formats=["pdf"])
    return (folder / "s-report.pdf").read_bytes()


@pytest.fixture(scope="session")
def signed_report(report, office):
    return signed(signed(report, "Test engineer", identity("Engineer", office)), "Customer", identity("Buyer", office))


@pytest.fixture
def verify(run, write, office, tmp_path):
    """Verifies a PDF's bytes, trusting the office."""
    office.write_certificate(tmp_path / "office.pem")
    return lambda data, *options: run("verify", write("given.pdf", data), "--trust", "office.pem", *options)


@pytest.fixture
def reported(run, write, tmp_path, blank_charts):
    """The bytes of a report written now, by whatever a test has made of reportgen."""

    def make(spec=SPEC, log=LOG, *options):
        ran = run("report", write("s.yaml", spec), write("log.csv", log), "--format", "pdf", *options)
        assert ran.code == 0, ran.err
        return (tmp_path / "s-report.pdf").read_bytes()

    return make
