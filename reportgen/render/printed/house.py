"""Refusing a house style whose pages `verify` would fail."""

import json
from collections.abc import Iterator, Mapping
from typing import Any

from reportgen.formats import listing
from reportgen.problems import InputError, Place, Problem
from reportgen.render.bundle import Bundle
from reportgen.render.printed.reference import reference
from reportgen.render.printed.viewer import PageTooLarge, Undrawable, Viewer, annotations
from reportgen.render.printed.visible import Fault, Standard, check_visible, fault_text, unprinted_checksums
from reportgen.spec.pictures import Pictures

MAX_FAULTS = 5


def require_true_pages(pdf: bytes, values: Mapping[str, Any], attached: Bundle, pictures: Pictures) -> None:
    standard = Standard(
        values=values,
        reference=reference(values, pictures),
        statements=attached.first_page,
        findings=json.loads(attached.json),
    )
    try:
        with Viewer(pdf) as viewer:
            seen = check_visible(viewer, standard)
            faults = list(map(fault_text, [*_annotated(viewer), *seen.faults]))
        lacking, gives_checksums = unprinted_checksums(seen.text, attached)
        faults += [f"The pages do not show the SHA-256 of {listing(lacking)}."] if lacking and gives_checksums else []
    except PageTooLarge:
        faults = ["A page is larger than A1."]
    except Undrawable:
        faults = ["A page cannot be read."]
    if faults:
        place = Place(str(pictures.templates))
        hint = "A house style may arrange and add, but not hide, alter or contradict what was computed."
        messages = [f"with these templates, the document would not verify. {fault}" for fault in faults[:MAX_FAULTS]]
        raise InputError(*(Problem("template", each, place, hint if each is messages[-1] else "") for each in messages))


def _annotated(viewer: Viewer) -> Iterator[Fault]:
    for index in range(viewer.count):
        with viewer.page(index) as page:
            if not all(is_approval for _, is_approval in annotations(page)):
                yield index + 1, "has a form field or an attachment on it"
