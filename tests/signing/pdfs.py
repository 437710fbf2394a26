"""A small PDF with signature fields, and ways in which one is changed afterwards."""

import subprocess
from datetime import UTC, datetime
from functools import cache
from io import BytesIO
from pathlib import Path

from pyhanko.pdf_utils import generic
from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter
from pyhanko.sign import signers

from reportgen.render.archive import tidy
from reportgen.render.fields import SignatureField, add_signature_fields
from reportgen.signing.pdf import Pdf
from reportgen.signing.sign import sign_pdf

FIELDS = (
    SignatureField("sig-1", "Test engineer", None, "Prepared"),
    SignatureField("sig-2", "Customer", "Quality Manager", "Approved"),
)
FILES = (("spec.yaml", b"reportgen: 1\n"), ("log.csv", b"trial,outcome\n1,pass\n"))


@cache
def small_pdf(fields=FIELDS, files=FILES, extra=""):
    import matplotlib
    import weasyprint
    from weasyprint.text.fonts import FontConfiguration

    font = (Path(matplotlib.get_data_path()) / "fonts" / "ttf" / "DejaVuSans.ttf").as_uri()
    boxes = "".join(f'<div id="sig-{number}"></div>' for number in range(1, 4))
    html = f"""<html lang="en"><title>Example</title><style>
        @font-face {{font-family: Own; src: url({font})}} body {{font-family: Own}}
        div {{width: 70mm; height: 20mm; border: 1px solid; margin: 2mm}}
        </style><h1>ACCEPT</h1>{extra}<p style="break-before: page">Approvals</p>{boxes}"""

    def finish(document, pdf):
        add_signature_fields(document, pdf, fields)
        tidy(pdf)

    day = datetime(2026, 3, 2, tzinfo=UTC)
    attachments = [
        weasyprint.Attachment(file_obj=BytesIO(data), name=name, created=day, modified=day) for name, data in files
    ]
    return weasyprint.HTML(string=html).write_pdf(
        font_config=FontConfiguration(), pdf_variant="pdf/a-3u", pdf_tags=True, attachments=attachments, finisher=finish
    )


def signed(data, role, identity, **options):
    return sign_pdf(Pdf("report.pdf", data), role, identity.signer, **options).data


def signed_by_pyhanko(data, field, identity, stamper=None, new_field=None, **metadata):
    """With pyHanko's own defaults, as another program would sign."""
    settings = signers.PdfSignatureMetadata(field_name=field, **metadata)
    writer = IncrementalPdfFileWriter(BytesIO(data))
    return signers.sign_pdf(writer, settings, identity.signer, stamper, new_field_spec=new_field).getvalue()


def time_stamped(data, stamper, field=None):
    writer = IncrementalPdfFileWriter(BytesIO(data))
    return signers.PdfTimeStamper(stamper, field_name=field).timestamp_pdf(writer, "sha256").getvalue()


def with_store(data, **pieces):
    """With a security store of `Certs`, `CRLs` and `OCSPs`, each a list of DER."""

    def add(writer):
        store = {
            generic.NameObject(f"/{key}"): generic.ArrayObject(
                writer.add_object(generic.StreamObject(stream_data=each)) for each in encoded
            )
            for key, encoded in pieces.items()
        }
        writer.root["/DSS"] = writer.add_object(generic.DictionaryObject(store))
        writer.update_root()

    return revised(data, add)


def revised(data, change):
    """The PDF with a revision added to its end, as an editor saves one."""
    writer = IncrementalPdfFileWriter(BytesIO(data))
    change(writer)
    out = BytesIO()
    writer.write(out)
    return out.getvalue()


def with_page_painted(data, index=0):
    def paint(writer):
        writer.add_stream_to_page(index, writer.add_object(generic.StreamObject(stream_data=b"0 0 99 99 re f")))

    return revised(data, paint)


def with_note(data):
    def annotate(writer):
        note = {
            "/Type": generic.NameObject("/Annot"),
            "/Subtype": generic.NameObject("/FreeText"),
            "/Contents": generic.TextStringObject("ACCEPT"),
            "/Rect": generic.ArrayObject(map(generic.NumberObject, (50, 600, 300, 700))),
        }
        entry = generic.DictionaryObject({generic.NameObject(key): value for key, value in note.items()})
        writer.register_annotation(writer.find_page_for_modification(0)[0], writer.add_object(entry))

    return revised(data, annotate)


def with_attachments(data, replacements):
    def replace(writer):
        for entry in list(writer.root["/Names"]["/EmbeddedFiles"]["/Names"])[1::2]:
            file = entry.get_object()
            if file["/UF"] in replacements:
                stream = generic.StreamObject(stream_data=replacements[file["/UF"]])
                stream.compress()
                file["/EF"]["/F"] = writer.add_object(stream)
                writer.mark_update(entry)

    return revised(data, replace)


def with_byte_changed(data, offset):
    return data[:offset] + bytes([data[offset] ^ 1]) + data[offset + 1 :]


def tool(*command):
    """What one of poppler's or qpdf's commands prints."""
    return subprocess.run(list(map(str, command)), capture_output=True, text=True, check=True).stdout
