"""The full check needs a document to follow from its attachments alone, whatever its kinds and its folder."""

import pytest

from reportgen import load
from reportgen.examples import catalogue
from reportgen.render import publish
from reportgen.render.printed.reference import reference
from reportgen.verification.attachments import read_attachments
from reportgen.verification.pictures import attached_pictures
from reportgen.verification.recompute import recompute


@pytest.mark.slow
@pytest.mark.parametrize("name", catalogue())
def test_the_attachments_give_the_very_text_of_the_report(name, monkeypatch, tmp_path):
    example, written = catalogue()[name], []

    def keep(values, attached, pictures, _formats):
        written.append((reference(values, pictures), {file.name: file.data for file in attached.files}))
        return {}, []

    monkeypatch.setattr(publish, "lay_out", keep)
    load(example.spec).write_report(example.logs, tmp_path, example.record, ["html"])
    ((text, files),) = written
    attachments = read_attachments(None, files)
    due = recompute(attachments)
    pictures, missing = attached_pictures(attachments, due)
    assert missing == []
    assert reference(due.values(attachments.as_bundle(), pictures, attachments.issued), pictures) == text
