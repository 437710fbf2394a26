"""Signatures and revisions that other programs add."""

import re

import pypdf
import pytest
from pyhanko.pdf_utils import generic
from pyhanko.sign.fields import FieldMDPAction, FieldMDPSpec, MDPPerm, SigFieldSpec

from reportgen.problems import InputError
from reportgen.signing.certificates import read_certificates
from reportgen.signing.pdf import Pdf
from reportgen.signing.review import review_signatures
from tests.signing.authority import clock, stamper_of
from tests.signing.pdfs import revised, signed, signed_by_pyhanko, small_pdf, time_stamped, tool


@pytest.fixture
def failures(root):
    return lambda data: {
        each.code: each.message for each in review_signatures(Pdf("a.pdf", data), [root.certificate]).failures
    }


def appended(data, *objects, freed=()):
    """With a revision written out by hand. An object is its number, its generation and its text."""
    reader, out, rows = Pdf("a.pdf", data).reader, data + b"\n", [(0, 0, 0, 65535), *((n, 0, 0, 1) for n in freed)]
    for number, generation, text in objects:
        rows.append((number, 1, len(out), generation))
        out += b"%d %d obj\n%s\nendobj\n" % (number, generation, text)
    own = max(reader.trailer["/Size"], *(row[0] + 1 for row in rows))
    rows = sorted([*rows, (own, 1, len(out), 0)])
    table = b"".join(
        bytes([kind]) + offset.to_bytes(4) + generation.to_bytes(2) for _, kind, offset, generation in rows
    )
    head = (
        f"{own} 0 obj\n<</Type/XRef/W[1 4 2]/Index[{' '.join(f'{row[0]} 1' for row in rows)}]/Size {own + 1}"
        f"/Root {reader.root_ref.idnum} 0 R/Prev {reader.last_startxref}/Length {len(table)}>>stream\n"
    )
    return out + head.encode() + table + b"\nendstream\nendobj\nstartxref\n%d\n%%%%EOF\n" % len(out)


def with_field(data, index, **keys):
    def change(writer):
        reference = list(writer.root["/AcroForm"]["/Fields"])[index]
        for key, make in keys.items():
            reference.get_object()[f"/{key}"] = make(writer)
        writer.mark_update(reference)

    return revised(data, change)


def whole_page(_):
    return generic.ArrayObject(map(generic.NumberObject, (0, 0, 595, 842)))


def drawing(writer):
    painted = generic.StreamObject({generic.NameObject("/BBox"): whole_page(writer)}, b"0 0 595 842 re f")
    return generic.DictionaryObject({generic.NameObject("/N"): writer.add_object(painted)})


@pytest.mark.slow
def test_pyhankos_own_signatures_verify_before_and_after_ours(failures, signed_once, engineer, customer):
    assert not failures(signed_by_pyhanko(signed_once, "sig-2", customer))
    assert not failures(signed_by_pyhanko(signed_once, "Witness", customer))
    assert not failures(signed(signed_by_pyhanko(small_pdf(), "sig-1", engineer), "Customer", customer))


@pytest.mark.slow
def test_pdfsigs_signatures_verify_before_and_after_ours(failures, signed_once, engineer, customer, tmp_path):
    store = f"sql:{tmp_path}"
    tool("certutil", "-N", "-d", store, "--empty-password")
    tool("pk12util", "-i", engineer.write_key(tmp_path / "k.p12", "secret"), "-d", store, "-W", "secret")
    nick = tool("pdfsig", "-nssdir", store, "-list-nicks").splitlines()[-1]

    def by_pdfsig(data, *how):
        (tmp_path / "in.pdf").write_bytes(data)
        tool("pdfsig", "-nssdir", store, "-nick", nick, *how, tmp_path / "in.pdf", tmp_path / "out.pdf")
        return (tmp_path / "out.pdf").read_bytes()

    for data in (
        signed(by_pdfsig(small_pdf(), "-sign", "sig-1"), "Customer", customer),
        by_pdfsig(signed_once, "-sign", "sig-2"),
        by_pdfsig(by_pdfsig(small_pdf(), "-sign", "sig-2"), "-sign", "sig-1"),
        by_pdfsig(signed_once, "-add-signature"),
    ):
        assert (failures(data), data.count(b"/ByteRange")) == ({}, 2)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "trust", "unsigned", "codes", "stamps_trusted"),
    [
        ("pdfsig-first", "root", 2, set(), []),
        ("pdfsig-second", "root", 1, set(), []),
        ("stamps-in-roles", "root", 2, {"time_stamp_in_role"}, []),
        ("own-time-stamp", "signer", 2, set(), [False]),
    ],
)
def test_files_signed_elsewhere(shared, name, trust, unsigned, codes, stamps_trusted):
    folder = shared / "cases" / "signing"
    trusted = read_certificates([folder / f"{trust}.pem"])
    found = review_signatures(
        Pdf.read(folder / f"{name}.pdf"), trusted, now=trusted[0].not_valid_before.replace(year=2027)
    )
    assert (len(found.unsigned_roles()), {each.code for each in found.failures}) == (unsigned, codes)
    assert [each.time_stamp.trusted for each in found.signatures if each.time_stamp] == stamps_trusted


@pytest.mark.parametrize(
    "keys",
    [
        {"Rect": whole_page},
        {"F": lambda _: generic.NumberObject(4 | 8)},
        {"ReportgenRole": lambda _: generic.pdf_string("X")},
    ],
)
def test_a_later_signer_cannot_move_or_rename_their_box(failures, signed_once, customer, keys):
    data = signed_by_pyhanko(with_field(signed_once, 1, **keys), "sig-2", customer)
    assert "the field for Customer was changed" in failures(data)["changed_since_signing"]


@pytest.mark.parametrize(("index", "role"), [(0, "Test engineer"), (1, "Customer")])
def test_nothing_is_drawn_in_a_box_but_by_signing_it(failures, signed_once, index, role):
    found = failures(with_field(signed_once, index, AP=drawing))
    assert f"the field for {role} was changed" in found["changed_since_signing"]


def test_an_unsigned_box_is_blank_and_a_signature_keeps_to_its_own(failures, engineer):
    assert "nobody has signed it" in failures(with_field(small_pdf(), 1, AP=drawing))["signature_box"]
    data = signed_by_pyhanko(with_field(small_pdf(), 0, F=lambda _: generic.NumberObject(4 | 8)), "sig-1", engineer)
    assert "outside its box" in failures(data)["signature_box"]


@pytest.mark.slow
@pytest.mark.parametrize("how", ["--linearize", "--object-streams=disable"])
def test_a_pdf_saved_again_before_signing_can_be_signed(failures, engineer, customer, tmp_path, how):
    (path := tmp_path / "a.pdf").write_bytes(small_pdf())
    tool("qpdf", how, "--replace-input", path)
    assert not failures(signed(signed(path.read_bytes(), "Test engineer", engineer), "Customer", customer))


def test_a_visible_signature_outside_the_boxes_is_a_change(failures, signed_once, customer):
    data = signed_by_pyhanko(signed_once, "x", customer, new_field=SigFieldSpec("x", box=(0, 600, 500, 800)))
    assert "the visible field 'x' was added" in failures(data)["changed_since_signing"]


def test_a_signature_cannot_be_copied_to_another_role(failures, signed_once):
    data = with_field(signed_once, 1, V=lambda writer: writer.root["/AcroForm"]["/Fields"][0].raw_get("/V"))
    assert "copied to the field for Customer" in failures(data)["changed_since_signing"]


@pytest.mark.slow
def test_an_object_is_known_by_its_number_as_in_a_viewer(failures, signed_once):
    reader = Pdf("a.pdf", signed_once).reader
    page = reader.root["/Pages"]["/Kids"][0]
    (holder,) = reader.xrefs.object_streams_used_in(0)
    empty = b"<</Length 0>>stream\n\nendstream"
    assert not failures(appended(signed_once, (reader.trailer["/Size"], 0, empty)))
    for number in (
        page.raw_get("/Contents").idnum,
        page.container_ref.idnum,
        page.raw_get("/Resources").idnum,
    ):
        for data in (appended(signed_once, (number, 1, empty)), appended(signed_once, freed=[number])):
            assert "changed_since_signing" in failures(data), number
    assert "changed_since_signing" in failures(appended(signed_once, (holder.idnum, 1, empty)))


def test_a_setting_of_the_whole_document_is_a_change(failures, signed_once):
    def open_on_page_two(writer):
        writer.root["/OpenAction"] = generic.ArrayObject([writer.root["/Pages"]["/Kids"].raw_get(1)])
        writer.update_root()

    assert "the document was altered" in failures(revised(signed_once, open_on_page_two))["changed_since_signing"]


@pytest.mark.slow
def test_a_certified_pdf_is_signed_only_if_it_allows_that(failures, root, engineer, customer, monkeypatch):
    def certified(permission):
        return signed_by_pyhanko(small_pdf(), "sig-1", engineer, certify=True, docmdp_permissions=permission)

    lock = FieldMDPSpec(FieldMDPAction.ALL).as_sig_field_lock()
    locked = signed_by_pyhanko(
        with_field(small_pdf(), 0, Lock=lambda writer: writer.add_object(lock)), "sig-1", engineer
    )
    assert not failures(signed(certified(MDPPerm.FILL_FORMS), "Customer", customer))
    monkeypatch.setattr("pyhanko.sign.signers.PdfSigner._enforce_certification_constraints", lambda *_: None)
    for data in (certified(MDPPerm.NO_CHANGES), locked):
        assert not failures(time_stamped(data, stamper_of(clock(root))))
        with pytest.raises(InputError, match="Test engineer locks this PDF"):
            signed(data, "Customer", customer)
        assert "forbids it" in failures(signed_by_pyhanko(data, "sig-2", customer))["changed_since_signing"]


def test_a_signature_in_an_unknown_form_is_not_called_damage_and_signs_no_role(root, signed_once):
    data = re.sub(rb"(/Contents <)[0-9A-Fa-f]{8}", rb"\g<1>04020000", signed_once)
    found = review_signatures(Pdf("a.pdf", data), [root.certificate])
    assert ([each.code for each in found.failures], found.unsigned_roles()[0]) == (["cannot_judge"], "Test engineer")


@pytest.mark.parametrize(
    "fault", [lambda: pypdf.no_such_function, lambda: Pdf(no_such_argument=1), lambda: __import__("no_such_module")]
)
def test_a_fault_of_the_program_is_not_called_damage(fault):
    with pytest.raises((AttributeError, TypeError, ImportError)), Pdf("a.pdf", small_pdf()).reading():
        fault()
