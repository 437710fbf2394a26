"""Checking the pages: in full where the document can be built again, and otherwise in part."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import islice
from pathlib import Path

from reportgen.formats import listing
from reportgen.problems import InputError, Problem
from reportgen.render import installation
from reportgen.render.pdf import load_weasyprint
from reportgen.render.printed.comparison import page_differences
from reportgen.render.printed.reference import reference
from reportgen.render.printed.search import FOREIGN
from reportgen.render.printed.viewer import PageTooLarge, Undrawable, Viewer
from reportgen.render.printed.visible import Fault, Standard, check_visible, fault_text
from reportgen.render.publish import lay_out
from reportgen.signing.pdf import Pdf
from reportgen.verification.attachments import Attachments, Unverifiable
from reportgen.verification.pictures import attached_pictures
from reportgen.verification.recompute import Recomputed
from reportgen.verification.structure import Structure
from reportgen.verification.wording import numbers_in
from reportgen.version import __version__

MAX_FAULTS = 8


@dataclass(frozen=True)
class CheckedPages:
    faults: Sequence[Fault] = ()
    why: str = ""
    """Why they were checked only in part."""
    house_text: Sequence[str] = ()
    unconfirmed: Sequence[str] = ()
    text: str = ""

    @property
    def full(self) -> bool:
        return not self.why

    @property
    def failures(self) -> list[Problem]:
        codes = {1: "first_page_differs"}
        found = [Problem(codes.get(fault[0], "page_differs"), fault_text(fault)) for fault in self.faults[:MAX_FAULTS]]
        return found + (
            [Problem("page_differs", "The pages differ in more places.")] if self.faults[MAX_FAULTS:] else []
        )

    @property
    def summary(self) -> str:
        if self.full:
            return "Every page was checked in full."
        unchecked = ["charts", "pictures", "layout", "the shapes of letters"]
        unchecked += ["the house text above"] if self.house_text else []
        unchecked += ["the tables named above"] if self.unconfirmed else []
        return f"The pages were checked in part, since {self.why}. Not checked: {listing(unchecked)}."


def check_pages(pdf: Pdf, attachments: Attachments, due: Recomputed, templates: Path | None) -> CheckedPages:
    """`templates` are house templates that the verifier trusts."""
    structure = Structure(pdf)
    structure.require_drawable()
    try:
        with Viewer(pdf.data) as viewer:
            if viewer.count != structure.count:
                raise Undrawable
            checked = _Check(viewer, structure, attachments, due).run(templates)
    except PageTooLarge as error:
        raise pdf.past_limit("has a page larger than A1") from error
    except Undrawable as error:
        raise Unverifiable("damaged_pdf", "This PDF is damaged, and its pages cannot be drawn.") from error
    return replace(checked, faults=[*structure.faults, *checked.faults])


class _Check:
    def __init__(self, viewer: Viewer, structure: Structure, attachments: Attachments, due: Recomputed) -> None:
        self.viewer, self.structure, self.attachments, self.due = viewer, structure, attachments, due
        self.pictures, self.missing = attached_pictures(attachments, due)
        self.values = due.values(attachments.as_bundle(), self.pictures, attachments.issued)
        self.in_house_style = bool(due.spec and due.spec.style.templates)

    def run(self, templates: Path | None) -> CheckedPages:
        if not self.attachments.same_release:
            return self.in_part(f"reportgen {self.attachments.head.reportgen} wrote them, and this is {__version__}")
        if self.missing:
            raise Unverifiable("attachment_missing", f"The PDF does not carry the picture {listing(self.missing)}.")
        if self.in_house_style and not templates:
            return self.in_part("they use house templates, which were not given with --templates")
        if not has_pango():
            return self.in_part("this machine lacks the Pango library, with which to build them again")
        return self.in_full(templates if self.in_house_style else None)

    def in_full(self, templates: Path | None) -> CheckedPages:
        attached = replace(self.attachments.as_bundle(), first_page=tuple(self.due.first_page))
        data = lay_out(self.values, attached, replace(self.pictures, templates=templates), ["pdf"])[0]["pdf"]
        structure = Structure(Pdf("the document built again", data))
        with Viewer(data) as built:
            faults = list(islice(page_differences(self.viewer, built), MAX_FAULTS + 1))
            others = _other_installation(self.structure.made_with, structure.made_with, built) if faults else []
        if not others:
            return CheckedPages([*faults, *self.structure.misplaced_fields(structure)], text=self.viewer.text())
        differ = f"page {faults[0][0]} differs from the one built here"
        return self.in_part(f"{differ}, and the PDF says that it was written with another {listing(others)}")

    def in_part(self, why: str) -> CheckedPages:
        head, same_release = self.attachments.head, self.attachments.same_release
        values = {**self.values, "doc": replace(self.values["doc"], version=head.reportgen)}
        standard = Standard(
            values=values,
            reference=reference(values, self.pictures),
            statements=head.first_page,
            findings=self.due.findings,
            built_in=same_release and not self.in_house_style,
            same_release=same_release,
            exact=same_release and installation.computes_alike(self.structure.made_with),
            stated=set(numbers_in(self.due.stated)),
        )
        seen = check_visible(self.viewer, standard)
        return CheckedPages(seen.faults, why, seen.house_text, seen.unconfirmed, seen.text)


def has_pango() -> bool:
    try:
        load_weasyprint()
    except InputError:
        return False
    return True


def _other_installation(theirs: str, ours: str, built: Viewer) -> list[str]:
    """The system's fonts count only where the text needs one."""
    others = installation.differences(theirs, ours)
    needed = installation.used_system_fonts(ours) or FOREIGN.search(built.text())
    return [name for name in others if needed or name != installation.SYSTEM_FONTS]
