"""`verify` holds a PDF of its own version to the very words, so new words need a new version."""

import pytest

import reportgen
from tests.promises import surface, wording


def test_the_wording_is_that_of_this_version():
    advice = "Raise the version in reportgen/version.py, then run: python -m tests.promises.wording"
    assert wording.noted().get(reportgen.__version__) == wording.wording(), advice


@pytest.mark.slow
def test_one_changed_word_is_noticed(monkeypatch, tmp_path):
    before, read = wording.wording(), surface.source_nodes

    def reworded(path):
        copy = tmp_path / path.name
        copy.write_text(path.read_text(encoding="utf-8").replace("is demonstrated until", "is shown until"), "utf-8")
        return read(copy)

    monkeypatch.setattr(surface, "source_nodes", reworded)
    assert wording.wording()["evaluation"] != before["evaluation"]
