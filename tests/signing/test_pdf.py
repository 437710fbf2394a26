import tracemalloc
from io import BytesIO

import pypdf
import pytest
from pyhanko.pdf_utils import generic
from pyhanko.pdf_utils.reader import PdfFileReader

from reportgen.problems import InputError
from reportgen.signing import pdf
from reportgen.signing.pdf import MIB, Pdf, UnreadablePdf
from tests.signing.pdfs import FILES, small_pdf, with_attachments


def test_attachments_come_back_exactly():
    files = (*FILES, ("prüfung 试验.csv", bytes(range(256))), ("empty.csv", b""))
    assert Pdf("a.pdf", small_pdf(files=files)).attachments() == dict(files)


def test_what_is_no_readable_pdf_is_named():
    writer, locked = pypdf.PdfWriter(clone_from=BytesIO(small_pdf())), BytesIO()
    writer.encrypt("secret")
    writer.write(locked)
    for data, message in [
        (b"", "not a PDF"),
        (b"<html>", "not a PDF"),
        (small_pdf()[:2000], "damaged"),
        (locked.getvalue(), "encrypted"),
        (small_pdf(files=(("log.csv", b"1"), ("log.csv", b"2"))), "two attachments named 'log.csv'"),
    ]:
        with pytest.raises(UnreadablePdf, match=message):
            Pdf("a.pdf", data).attachments()


def test_an_attachment_past_the_limit_is_refused_without_being_unpacked(monkeypatch):
    data = with_attachments(small_pdf(), {"log.csv": bytes(64 * MIB)})
    monkeypatch.setattr(pdf, "MAX_ATTACHMENT_BYTES", 2 * MIB)
    tracemalloc.start()
    try:
        with pytest.raises(InputError, match="more than 2 MiB in one part"):
            Pdf("a.pdf", data).attachments()
        assert tracemalloc.get_traced_memory()[1] < 8 * MIB
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize(
    ("limit", "value", "message"),
    [
        ("MAX_UNPACKED_BYTES", 3 * MIB, "3 MiB in all"),
        ("MAX_ATTACHMENTS", 1, "more than 1 attachments"),
        ("MAX_REVISIONS", 1, "more than 1 revisions"),
        ("MAX_FIELDS", 1, "more than 1 signature fields"),
        ("MAX_FILE_BYTES", 1000, "larger than the limit"),
    ],
)
def test_each_limit_refuses(monkeypatch, tmp_path, limit, value, message):
    (path := tmp_path / "a.pdf").write_bytes(with_attachments(small_pdf(), {name: bytes(2 * MIB) for name, _ in FILES}))
    monkeypatch.setattr(pdf, limit, value)
    with pytest.raises(InputError, match=message):
        document = Pdf.read(path)
        document.attachments(), document.fields()


def test_the_indexed_reader_gives_pyhankos_objects_without_its_search(monkeypatch):
    def objects(reader):
        for number in range(1, reader.trailer["/Size"]):
            reader.get_object(generic.Reference(number, 0, reader)).write_to_stream(out := BytesIO())
            yield out.getvalue()

    expected = list(objects(PdfFileReader(BytesIO(small_pdf()))))
    monkeypatch.delattr(PdfFileReader, "_get_object_from_stream")
    assert list(objects(Pdf("a.pdf", small_pdf()).reader)) == expected
