"""A signed report of release 0.2.0, with a lock and a logo. Every release and every machine must still verify it."""

import pytest

from reportgen.verification import attachments
from tests.support import ROOT

FOLDER = ROOT / "tests" / "fixtures" / "release-0.2.0"

pytestmark = pytest.mark.slow


@pytest.fixture
def verified(run):
    def verify():
        ran = run(
            "verify", FOLDER / "cutter-report.pdf", "--trust", FOLDER / "trust.pem", "--require-signatures", "--json"
        )
        assert (ran.json["failures"], ran.code) == ([], 0)
        assert (ran.json["written_by"], ran.json["verdict"], ran.json["locked"]) == ("0.2.0", "accept", True)
        assert [each["role"] for each in ran.json["signatures"]] == ["Test engineer", "Customer"]
        assert "logo.svg" in ran.json["attachments"]
        return ran.json

    return verify


def test_it_verifies_in_full_unless_the_release_or_the_installation_is_another(verified):
    found = verified()
    if attachments.__version__ == "0.2.0":
        assert found["pages"] == "full" or "written with another" in found["pages_in_part_because"]


def test_a_later_release_verifies_it_in_part(verified, monkeypatch):
    monkeypatch.setattr(attachments, "__version__", "99.0")
    assert verified()["pages"] == "partial"
