import random
from datetime import UTC, datetime
from pathlib import Path

import pytest

from reportgen.signing.pdf import Pdf
from reportgen.verification import extract_files
from tests.signing.authority import clock, identity, revocation_list, serving, stamper_of, time_stamps
from tests.signing.pdfs import (
    revised,
    signed,
    small_pdf,
    time_stamped,
    tool,
    with_attachments,
    with_byte_changed,
    with_page_painted,
)
from tests.support import a_log
from tests.verification.reports import LOG, SPEC, failures

pytestmark = pytest.mark.usefixtures("pages_unread")


def test_two_roles_sign_in_turn_and_the_customer_verifies(run, write, report, monkeypatch):
    write("r.pdf", report)
    monkeypatch.setenv("SECRET", "pass phrase")
    keys = {"Test engineer": "engineer", "Customer": "customer"}
    trust = ["--trust", "engineer.pem", "--trust", "customer.pem", "--require-signatures"]
    for name in keys.values():
        assert run("trial-key", name, "-o", f"{name}.p12", "--passphrase-env", "SECRET").code == 0
    for (role, name), waiting in zip(keys.items(), (["Customer"], []), strict=True):
        ran = run("sign", "r.pdf", "--role", role, "--key", f"{name}.p12", "--passphrase-env", "SECRET")
        assert (ran.code, ran.err) == (0, "")
        ran = run("verify", "r.pdf", *trust, "--json")
        assert (ran.code, ran.json["unsigned_roles"]) == (len(waiting), waiting)
    assert [(each["role"], each["meaning"], each["signer"]) for each in ran.json["signatures"]] == [
        ("Test engineer", "Prepared", "engineer (TRIAL KEY)"),
        ("Customer", "Approved", "customer (TRIAL KEY)"),
    ]
    assert (ran.json["verdict"], ran.json["recomputes"], "trial key" in ran.err) == ("reject", True, True)
    assert tool("pdfsig", "-nocert", "r.pdf").count("Signature is Valid.") == 2


def test_an_unsigned_report_is_reported_as_such(verify, report):
    ran = verify(report)
    assert (ran.code, ran.err, "UNSIGNED" in ran.out, "Customer: not signed" in ran.out) == (0, "", True, True)
    for option in ("--require-signatures", "--strict"):
        assert set(failures(verify(report, option, "--json"))) == {"unsigned"}


def test_a_time_stamp_is_asked_for_and_shown(run, write, verify, report, office, tmp_path):
    key = identity("Buyer", office).write_key(tmp_path / "k.p12")
    with serving(time_stamps(office)) as url:
        ran = run("sign", write("r.pdf", report), "--role", "Customer", "--key", key, "--timestamp", url, "-o", "o.pdf")
    assert (ran.code, Path("r.pdf").read_bytes()) == (0, report)
    assert "by Example time stamps (trusted)" in verify(Path("o.pdf").read_bytes()).out


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ([], "no terminal on which to ask"),
        (["--passphrase-env", "secret"], "is not set"),
        (["--passphrase-env", "PATH"], "does not open this key file"),
        (["--passphrase", "secret"], "No such option"),
        (["-o", "k.p12"], "would be overwritten"),
    ],
)
def test_signing_that_cannot_be_done_changes_nothing(run, write, report, tmp_path, options, message):
    key = identity("Buyer").write_key(tmp_path / "k.p12", "secret")
    ran = run("sign", write("r.pdf", report), "--role", "Customer", "--key", key, *options)
    assert (ran.code, message in ran.err, "secret" in ran.err) == (2, True, False)
    assert Path("r.pdf").read_bytes() == report


def test_a_changed_byte_is_named_wherever_it_is(verify, signed_report):
    _, gap, resume, _ = Pdf("a.pdf", signed_report).reader.embedded_signatures[-1].byte_range
    offsets = random.Random(4).sample(range(gap), 4) + random.Random(4).sample(range(resume, len(signed_report)), 2)
    for offset in [2, *offsets]:
        found = failures(verify(with_byte_changed(signed_report, offset), "--json"))
        assert "ytes" in found["changed_since_signing"], offset


def without_last_signature(data):
    def remove(writer):
        reference = list(writer.root["/AcroForm"]["/Fields"])[-1]
        del reference.get_object()["/V"]
        writer.mark_update(reference)

    return revised(data, remove)


@pytest.mark.parametrize(
    ("change", "code", "cause"),
    [
        (with_page_painted, "changed_since_signing", "page 1 was changed"),
        (
            lambda data: with_attachments(data, {"log.csv": a_log("p" * 9).encode()}),
            "changed_since_signing",
            "the attachment log.csv was replaced",
        ),
        (without_last_signature, "signature_removed", "has been removed"),
    ],
)
def test_a_change_after_signing_is_named(verify, signed_report, change, code, cause):
    assert cause in failures(verify(change(signed_report), "--json"))[code]


@pytest.mark.slow
def test_an_untrusted_or_expired_certificate_is_named(verify, report, office):
    stranger = signed(report, "Customer", identity("Stranger"))
    former = identity("Former", office, until=datetime(2021, 1, 1, tzinfo=UTC))
    expired = signed(report, "Customer", former, now=datetime(2020, 6, 1, tzinfo=UTC))
    assert "Stranger, as Customer, is not trusted: neither" in failures(verify(stranger, "--json"))["untrusted"]
    assert "expired on 2021-01-01" in failures(verify(expired, "--json"))["untrusted"]


@pytest.mark.slow
def test_a_revoked_signer_and_a_time_stamp_in_a_role_are_named(verify, write, report, office):
    person = identity("Engineer", office)
    data = time_stamped(signed(report, "Test engineer", person), stamper_of(clock(office)), "sig-2")
    ran = verify(data, "--crl", write("office.crl", revocation_list(office, person)), "--require-signatures", "--json")
    assert set(failures(ran)) == {"untrusted", "time_stamp_in_role", "unsigned"}
    assert (ran.json["unsigned_roles"], ran.json["time_stamps"][0]["trusted"]) == (["Customer"], True)
    assert ran.json["signatures"][0]["revocation"]["revoked"].startswith("2020-01-01")


@pytest.mark.slow
def test_one_key_in_two_roles_is_a_warning(verify, report, office):
    person = identity("Engineer", office)
    ran = verify(signed(signed(report, "Test engineer", person), "Customer", person))
    assert (ran.code, "one key signed as Test engineer and Customer" in ran.err) == (0, True)


def test_what_is_no_pdf_of_ours_fails_and_what_is_no_file_is_bad_input(run, verify, report):
    for data, code in [(b"", "not_a_pdf"), (small_pdf(), "not_ours"), (report[:5000], "damaged_pdf")]:
        assert set(failures(verify(data, "--json"))) == {code}
    assert run("verify", "absent.pdf").code == 2


def test_the_agreed_fingerprint_can_be_demanded(verify, report):
    fingerprint = verify(report, "--json").json["fingerprint"]
    assert verify(report, "--fingerprint", fingerprint[:16].upper()).code == 0
    assert set(failures(verify(report, "--fingerprint", "0" * 16, "--json"))) == {"other_plan"}


@pytest.mark.slow
def test_extracted_files_are_the_originals_and_overwrite_nothing(run, verify, signed_report):
    assert [verify(signed_report, "--extract", "out").code for _ in range(2)] == [0, 0]
    assert (Path("out/s.yaml").read_text(), Path("out/log.csv").read_text()) == (SPEC, LOG)
    assert run("status", "out/s.yaml", "out/log.csv").code == 1
    Path("out/log.csv").write_text("mine")
    assert (verify(signed_report, "--extract", "out").code, Path("out/log.csv").read_text()) == (2, "mine")


def test_an_attachments_name_is_never_a_path(tmp_path):
    names = ["../up.csv", "a/b.csv", "a\\b.csv", "A_B.csv", "..", "", ".hidden", "nul.csv", "x\0"]
    paths = extract_files({name: name.encode() for name in names}, tmp_path / "out")
    assert sorted(tmp_path.rglob("*")) == sorted([tmp_path / "out", *paths])
    assert [(path.parent.name, path.read_text()) for path in paths] == [("out", name) for name in names]
