"""A spec of every kind goes from its lock to a signed report that verifies."""

import pytest


@pytest.mark.slow
def test_a_mixed_spec_is_locked_compared_signed_and_verified(run, write, tmp_path, monkeypatch):
    assert run("init", "mixed").code == 0
    assert run("lock", "mixed.yaml").code == run("lock", "mixed.yaml", "--check").code == 0
    data = [f"{name}=mixed-{name}.csv" for name in ("start", "run", "belts", "service")]
    found = run("status", "mixed.yaml", *data, "--json").json
    assert found["locked"] and [each["verdict"] for each in found["results"]] == ["accept"] * 4
    assert run("status", "mixed.yaml", *data[:3]).code == 3

    text = (tmp_path / "mixed.yaml").read_text(encoding="utf-8")
    write(
        "new.yaml", text.replace("m1: 500", "m1: 600").replace("positions: 8", "positions: 9").replace("0.97", "0.98")
    )
    changes = run("diff", "mixed.yaml", "new.yaml")
    assert changes.code == 1 and all(words in changes.out for words in ("500 to 600", "8 to 9", "0.97 to 0.98"))

    assert run("report", "mixed.yaml", *data, "--format", "pdf").code == 0
    monkeypatch.setenv("PASSPHRASE", "only for this test")
    key = ("--passphrase-env", "PASSPHRASE")
    assert run("trial-key", "Trial signer", *key).code == 0
    for role in ("Test engineer", "Customer"):
        assert run("sign", "mixed-report.pdf", "--role", role, "--key", "trial.p12", *key).code == 0
    verified = run("verify", "mixed-report.pdf", "--trust", "trial.pem")
    assert verified.code == 0, verified.out + verified.err
