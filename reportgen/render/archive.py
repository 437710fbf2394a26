"""What WeasyPrint leaves short of PDF/A-3u and PDF/UA-1, apart from the tags."""

import io
from typing import Any

import pydyf

from reportgen.render.media import media_type
from reportgen.render.tags import Tags

# PDF/A allows only metadata that it knows or that the file describes, and it does not know PDF/UA's.
_ALSO_PDF_UA = b"""<rdf:Description rdf:about="" xmlns:pdfuaid="http://www.aiim.org/pdfua/ns/id/" pdfuaid:part="1"/>
<rdf:Description rdf:about="" xmlns:pdfaExtension="http://www.aiim.org/pdfa/ns/extension/"
 xmlns:pdfaSchema="http://www.aiim.org/pdfa/ns/schema#" xmlns:pdfaProperty="http://www.aiim.org/pdfa/ns/property#">
<pdfaExtension:schemas><rdf:Bag><rdf:li rdf:parseType="Resource">
<pdfaSchema:schema>PDF/UA identification</pdfaSchema:schema>
<pdfaSchema:namespaceURI>http://www.aiim.org/pdfua/ns/id/</pdfaSchema:namespaceURI>
<pdfaSchema:prefix>pdfuaid</pdfaSchema:prefix>
<pdfaSchema:property><rdf:Seq><rdf:li rdf:parseType="Resource">
<pdfaProperty:name>part</pdfaProperty:name><pdfaProperty:valueType>Integer</pdfaProperty:valueType>
<pdfaProperty:category>internal</pdfaProperty:category>
<pdfaProperty:description>The part of ISO 14289 that the file follows</pdfaProperty:description>
</rdf:li></rdf:Seq></pdfaSchema:property>
</rdf:li></rdf:Bag></pdfaExtension:schemas></rdf:Description>
"""


def tidy(pdf: Any) -> None:
    """For a WeasyPrint finisher."""
    if "AF" in pdf.catalog:
        pdf.catalog["AF"] = pydyf.Array(dict.fromkeys(pdf.catalog["AF"]))
    if reference := pdf.catalog.get("Names", {}).get("EmbeddedFiles"):
        # Readers may search a name tree by bisection.
        names = _object(pdf, reference)["Names"]
        pairs = sorted(zip(names[::2], names[1::2], strict=True), key=lambda pair: pair[0].string)
        names[:] = [entry for pair in pairs for entry in pair]
        for _, file in pairs:
            _set_media_type(pdf, _object(pdf, file))
    for entry in pdf.objects:
        if isinstance(entry, pydyf.Stream) and entry.extra.get("Subtype") == "/Image":
            entry.extra["Interpolate"] = "false"
    if "StructTreeRoot" in pdf.catalog:
        Tags(pdf).mend()
        metadata = _object(pdf, pdf.catalog["Metadata"])
        metadata.stream = [part.replace(b"</rdf:RDF>", _ALSO_PDF_UA + b"</rdf:RDF>") for part in metadata.stream]


def without_cmyk(data: bytes) -> bytes:
    """A CMYK JPEG in sRGB, and any other data as it is. PDF/A allows only the colours of the file's output intent."""
    if not data.startswith(b"\xff\xd8\xff"):
        return data
    from PIL import Image, ImageCms

    with Image.open(io.BytesIO(data)) as image:
        if image.mode != "CMYK":
            return data
        try:
            own = io.BytesIO(image.info["icc_profile"])
            converted = ImageCms.profileToProfile(image, own, ImageCms.createProfile("sRGB"), outputMode="RGB")
        except (KeyError, ImageCms.PyCMSError):
            converted = None
        out = io.BytesIO()
        (converted or image.convert("RGB")).save(out, "JPEG", quality=95, subsampling=0, exif=image.getexif())
    return out.getvalue()


def _set_media_type(pdf: Any, file: Any) -> None:
    """WeasyPrint calls whatever it is handed in memory plain text."""
    stream = _object(pdf, file["EF"]["F"])
    stream.extra["Subtype"] = "/" + media_type(file["UF"].string, stream.stream[0]).replace("/", "#2f")


def _object(pdf: Any, reference: bytes) -> Any:
    return pdf.objects[int(reference.split()[0])]
