"""A PDF of this release is built again, and any visible difference fails."""

import json
import random
from pathlib import Path

import pytest
from PIL import Image
from pyhanko.pdf_utils import generic

from reportgen.problems import InputError
from reportgen.render import installation
from reportgen.signing.pdf import Pdf
from reportgen.verification import pages, structure
from tests.signing.pdfs import revised, with_attachments
from tests.support import a_spec, pdf_text
from tests.verification import forgeries
from tests.verification.forgeries import page_count
from tests.verification.reports import LOG, failures

pytestmark = pytest.mark.slow


def named_pages(ran):
    return {int(each["message"].split()[1]) for each in ran.json["failures"] if each["message"].startswith("Page ")}


def with_root(data, key, value):
    def change(writer):
        writer.root[key] = value
        writer.update_root()

    return revised(data, change)


def from_another_machine(data, name="Pango"):
    recorded = json.loads(Pdf("a.pdf", data).reader.root[f"/{installation.KEY}"])
    return with_root(data, f"/{installation.KEY}", generic.TextStringObject(json.dumps({**recorded, name: "0"})))


def test_an_honest_report_is_checked_in_full_and_is_strict_once_signed(verify, report, signed_report):
    ran = verify(signed_report, "--strict", "--json")
    assert (ran.code, ran.json["pages"], ran.json["house_text"]) == (0, "full", [])
    out = verify(report).out
    assert out.splitlines()[-1].endswith("Every page was checked in full.")
    assert "Widget" in out
    assert "t: result “pass”" in out


@pytest.mark.parametrize("start", range(0, len(forgeries.ON_ANY_PAGE), 3))
def test_each_alteration_is_found_on_its_page(verify, report, start):
    """Three at a time, each on a page of its own. The first page is among them each time."""
    rng, altered = random.Random(start), report
    chosen = [0, *rng.sample(range(1, page_count(report)), 2)]
    rng.shuffle(chosen)
    for alter, index in zip(forgeries.ON_ANY_PAGE[start:], chosen, strict=False):
        altered = alter(altered, index, rng)
    ran = verify(altered, "--json")
    assert (ran.code, named_pages(ran)) == (1, {index + 1 for index in chosen})


def test_an_altered_chart_is_found(verify, report):
    ran = verify(forgeries.chart_bent(report, 0, random.Random(1)), "--json")
    assert "Page 1 does not look as it should" in failures(ran)["first_page_differs"]


def test_a_font_that_draws_one_digit_for_another_is_found(verify, report):
    ran = verify(forgeries.digit_drawn_as_another(report, 0, None), "--json")
    assert "does not look as it should" in failures(ran)["page_differs"]


def test_a_missing_page_is_found(verify, report):
    def drop(writer):
        tree = writer.root["/Pages"]
        tree["/Kids"].pop()
        tree["/Count"] = generic.NumberObject(tree["/Count"] - 1)
        writer.update_container(tree)

    assert f"Page {page_count(report)} is missing" in failures(verify(revised(report, drop), "--json"))["page_differs"]


def test_a_signature_may_not_draw_outside_its_block(verify, report):
    def enlarge(writer):
        reference = next(iter(writer.root["/AcroForm"]["/Fields"]))
        reference.get_object()["/Rect"] = generic.ArrayObject(map(generic.NumberObject, (0, 0, 595, 800)))
        writer.mark_update(reference)

    assert (
        "outside the block for its role" in failures(verify(revised(report, enlarge), "--json"))["first_page_differs"]
    )


@pytest.mark.parametrize(("key", "cause"), [("/OCProperties", "layers"), ("/AA", "actions")])
def test_what_lets_a_page_change_as_it_is_read_fails(verify, report, key, cause):
    assert cause in failures(verify(with_root(report, key, generic.DictionaryObject()), "--json"))["page_differs"]


def test_a_shift_too_small_to_see_is_no_difference(verify, report):
    shifted = forgeries.redrawn(report, 0, b"1 0 0 1 0.07 0.11 cm\n" + forgeries.drawing(report, 0))
    ran = verify(shifted, "--json")
    assert (ran.code, ran.json["pages"]) == (0, "full")


def test_another_installation_is_checked_in_part_and_says_so(verify, report):
    shifted = forgeries.redrawn(report, 1, b"1 0 0 1 2 3 cm\n" + forgeries.drawing(report, 1))
    assert verify(shifted).code == 1
    assert verify(from_another_machine(report), "--json").json["pages"] == "full"
    ran = verify(from_another_machine(shifted))
    assert ran.code == 0
    assert "in part, since page 2 differs from the one built here" in ran.out.splitlines()[-1]
    assert "another Pango" in failures(verify(from_another_machine(shifted), "--strict", "--json"))["pages_in_part"]


def test_system_fonts_excuse_nothing_where_the_text_needs_none(verify, report):
    altered = forgeries.point_added(report, 1, random.Random(1))
    assert verify(from_another_machine(altered, installation.SYSTEM_FONTS)).code == 1


def test_the_logo_and_the_figures_travel_with_the_pdf(verify, reported, write, tmp_path):
    write("art/rig.svg", '<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"><circle r="9"/></svg>')
    Image.new("RGB", (40, 10), "teal").save(tmp_path / "art" / "logo.png")
    record = write("r.yaml", "conclusions: '![The rig](art/rig.svg)'")
    data = reported(a_spec(style={"logo": "art/logo.png"}), LOG, "--record", record)
    (tmp_path / "art").rename(tmp_path / "gone")
    ran = verify(data, "--json")
    assert (ran.code, ran.json["pages"], ran.json["warnings"]) == (0, "full", [])
    assert {"logo.png", "rig.svg"} <= set(ran.json["attachments"])
    assert set(failures(verify(with_attachments(data, {"logo.png": b"x"}), "--json"))) == {"attachment_replaced"}


def test_a_clean_copy_shows_what_the_attachments_give_and_overwrites_nothing(verify, report):
    forged = forgeries.covered(report, 0, "REJECT")
    assert verify(forged, "--render", "clean").code == 1
    assert Path("clean/s-report.pdf").read_bytes() == report
    assert "REJECT" in pdf_text("clean/s-report.pdf", 1)
    Path("clean/s-report.html").write_text("mine")
    assert (verify(forged, "--render", "clean").code, Path("clean/s-report.html").read_text()) == (2, "mine")


def test_without_pango_the_check_is_partial(verify, report, monkeypatch):
    monkeypatch.setattr(pages, "has_pango", lambda: False)
    ran = verify(report, "--json")
    assert (ran.code, ran.json["pages"], ran.json["house_text"]) == (0, "partial", [])
    assert "Pango" in ran.json["pages_in_part_because"]


@pytest.mark.parametrize(("limit", "message"), [("MAX_PAGE_BYTES", "a page that"), ("MAX_DRAWING_BYTES", "has pages")])
def test_a_drawing_past_the_limits_is_refused(report, monkeypatch, limit, message):
    monkeypatch.setattr(structure, limit, 5000)
    with pytest.raises(InputError, match=message):
        structure.Structure(Pdf("a.pdf", report)).require_drawable()


def test_a_small_drawing_that_multiplies_itself_is_refused(verify, report):
    def nest(writer):
        name, part = generic.NameObject, None
        for _ in range(12):
            parts = generic.DictionaryObject({name("/p"): part} if part else {})
            resources = generic.DictionaryObject({name("/XObject"): parts})
            entries = {name("/Subtype"): name("/Form"), name("/Resources"): resources}
            part = writer.add_object(generic.StreamObject(entries, stream_data=b"/p Do " * 10))
        page = writer.find_page_for_modification(0)[0]
        page.get_object().update({name("/Contents"): part})
        writer.mark_update(page)

    ran = verify(revised(report, nest))
    assert (ran.code, "past reportgen's limit" in ran.err) == (2, True)
