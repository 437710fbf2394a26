"""A lock and a signed report of format 1, with every kind in them. Every release must still read them."""

from datetime import UTC, datetime

import pytest
import yaml

from reportgen.signing.certificates import read_certificates
from reportgen.signing.pdf import Pdf
from tests.support import ROOT

FOLDER = ROOT / "tests" / "fixtures" / "format-1"
LOCK = yaml.safe_load((FOLDER / "generator.lock").read_bytes())


def test_the_lock_holds_with_its_boundaries_and_risks(run):
    ran = run("check", FOLDER / "generator.yaml", "--json")
    assert (ran.code, ran.json["locked"], ran.json["fingerprint"]) == (0, True, LOCK["fingerprint"])
    assert {test["id"]: test["plan"] for test in ran.json["tests"]} == {
        name: test["plan"] for name, test in LOCK["tests"].items()
    }
    assert "locked_risk_differs" not in [warning["code"] for warning in ran.json["warnings"]]


@pytest.mark.slow
def test_the_signed_report_verifies(run):
    options = ["--trust", FOLDER / "trust.pem", "--require-signatures", "--fingerprint", LOCK["fingerprint"]]
    ran = run("verify", FOLDER / "generator-report.pdf", *options, "--json")
    assert (ran.json["failures"], ran.code, ran.json["verdict"]) == ([], 0, "accept")
    assert [each["role"] for each in ran.json["signatures"]] == ["Test engineer", "Customer"]


def test_no_certificate_in_it_will_expire():
    signers = [each.signer_cert for each in Pdf.read(FOLDER / "generator-report.pdf").reader.embedded_signatures]
    certificates = [*signers, *read_certificates([FOLDER / "trust.pem"])]
    assert [each.not_valid_after for each in certificates] == [datetime(9999, 12, 31, tzinfo=UTC)] * 3
