import re
import shlex
from pathlib import Path

import pytest
import yaml

from reportgen.kinds.success_ratio.design import boundaries
from reportgen.stats.trials.boundary import Boundary
from tests.support import ROOT, SMALLEST, a_spec, tool


def commit():
    tool("git", "add", ".")
    tool("git", "-c", "user.name=Test", "-c", "user.email=test@example.com", "commit", "--no-gpg-sign", "-m", "Spec")


@pytest.fixture
def repository(run, write):
    tool("git", "init")
    write("specs/house.shared.yaml", "parties: {producer: Maker}\n")
    spec = write("specs/s.yaml", SMALLEST + "include: house.shared.yaml\n")
    assert run("lock", spec).code == 0
    commit()
    return spec


def test_a_revision_is_read_with_its_included_file(run, write, repository, monkeypatch):
    assert run("diff", "HEAD:specs/s.yaml", "specs/s.yaml").code == 0
    write("specs/house.shared.yaml", "parties: {producer: Other}\n")
    commit()
    monkeypatch.chdir("specs")
    for old in ("HEAD~1:specs/s.yaml", "HEAD~1:./s.yaml", "HEAD~1:s.yaml"):
        assert "parties.producer.name changes from “Maker” to “Other”" in run("diff", old, "HEAD:s.yaml").out


def test_a_spec_is_reviewed_before_it_is_locked_again(run, repository):
    repository.write_text(repository.read_text().replace("0.10", "0.20"))
    ran = run("diff", "HEAD:specs/s.yaml", repository)
    assert (ran.code, "132 trials become 110" in ran.out, "differs from its lock" in ran.err) == (1, True, True)


def test_a_lock_that_is_replaced_shows_though_the_spec_is_the_same(run, repository, monkeypatch):
    monkeypatch.setattr(boundaries, "smallest_fixed_plan", lambda _: Boundary.fixed(158, 4))
    assert run("diff", "HEAD:specs/s.yaml", repository).code == 0
    repository.with_suffix(".lock").unlink()
    ran = run("diff", "HEAD:specs/s.yaml", repository)
    assert (ran.code, "132 trials become 158" in ran.out, "the new one is not" in ran.out) == (1, True, True)


@pytest.mark.parametrize(
    ("side", "message"),
    [
        ("nowhere:specs/s.yaml", "no revision 'nowhere'"),
        ("--help:specs/s.yaml", "no revision '--help'"),
        ("HEAD:specs/other.yaml", "no such file in that revision"),
        ("HEAD:specs", "no such file in that revision"),
        ("other.yaml", "cannot be read"),
    ],
)
def test_a_side_that_is_not_there_is_named(run, repository, side, message):
    ran = run("diff", "--", side, repository)
    assert (ran.code, message in ran.err) == (2, True)


def test_a_revision_includes_nothing_from_outside_its_folder(run, write, repository):
    write("house.yaml", "parties: {producer: Maker}\n")
    write("specs/s.yaml", SMALLEST + "include: ../house.yaml\n")
    commit()
    assert "not in the spec's folder" in run("diff", "HEAD~1:specs/s.yaml", "HEAD:specs/s.yaml").err


def changes_by_spec(ran):
    return {each["spec"]: {change["effect"] for change in each["changes"]} for each in ran.json["specs"]}


@pytest.mark.slow
def test_every_changed_spec_is_reviewed_wherever_it_is(run, write, repository, monkeypatch):
    def spec(name, beta="0.10"):
        own = "".join(f"# {name[0] * 9} {line}\n" for line in range(15))
        return own + SMALLEST.replace("0.10", beta)

    names = ["specs/deep/er/a.yaml", "specs/Zünder 1.yaml", "specs/b.v2.yml"]
    for name, own in zip([*names, "specs/old.yaml", "specs/gone.yaml", "elsewhere.yaml"], "abcdef", strict=True):
        write(name, spec(own))
    write("specs/ci.yml", "tests: [all]\n")
    commit()
    unchanged = run("diff", "HEAD", "specs")
    assert (unchanged.code, unchanged.out) == (0, "No spec has changed in meaning.\n")
    for name, own in zip([*names, "specs/renamed.yaml", "elsewhere.yaml"], "abcdf", strict=True):
        write(name, spec(own, "0.20"))
    Path("specs/old.yaml").unlink()
    Path("specs/gone.yaml").unlink()
    write("specs/new.yaml", a_spec())
    write("specs/ci.yml", "tests: [none]\n")
    ran = run("diff", "HEAD", "specs", "--json", "--fail-on", "weaker")
    found = changes_by_spec(ran)
    assert ran.code == 1
    assert found.pop("specs/new.yaml") == {"changes"}
    assert found.keys() == {*names, "specs/renamed.yaml", "specs/gone.yaml"}
    assert all("weakens" in each for each in found.values())
    assert "renamed from specs/old.yaml" in run("diff", "HEAD", "--format", "markdown").out
    assert "elsewhere.yaml" in changes_by_spec(run("diff", "HEAD", "--json"))
    monkeypatch.chdir("specs/deep")
    assert changes_by_spec(run("diff", "HEAD", "--json")).keys() == {"er/a.yaml"}
    assert "../gone.yaml" in changes_by_spec(run("diff", "HEAD", "..", "--json"))


@pytest.mark.parametrize(
    ("file", "text", "effect"),
    [
        ("specs/house/house.css", ".verdict { display: none }", "changes"),
        ("specs/house/kinds/success_ratio.html", "", "changes"),
        ("specs/house.shared.yaml", "style: {templates: house, paper: Letter}", "editorial"),
    ],
)
def test_a_spec_is_reviewed_when_only_a_file_that_it_names_changes(run, write, repository, file, text, effect):
    write("specs/house.shared.yaml", "style: {templates: house}\n")
    write("specs/house/house.css", "h1 { color: red }\n")
    commit()
    write("specs/house/house.css", b"h1 { color: red }\r\n")
    assert run("diff", "HEAD").code == 0
    write(file, text)
    assert changes_by_spec(run("diff", "HEAD", "--json")) == {"specs/s.yaml": {effect}}


def test_a_broken_spec_is_reported_and_the_others_are_still_reviewed(run, write, repository):
    write("specs/broken.yaml", "reportgen: 1\ntests: [\n")
    repository.write_text(repository.read_text().replace("0.10", "0.20"))
    ran = run("diff", "HEAD", "specs", "--fail-on", "never")
    assert (ran.code, "specs/broken.yaml:" in ran.err, "132 trials become 110" in ran.out) == (2, True, True)


@pytest.mark.parametrize(("words", "message"), [(["nowhere"], "no revision"), (["HEAD", "spces"], "no file in")])
def test_a_slip_is_never_taken_for_no_change(run, repository, words, message):
    ran = run("diff", *words)
    assert (ran.code, message in ran.err) == (2, True)


def test_the_pre_commit_hooks_pass_a_locked_spec_and_stop_a_drifted_one(run, write, repository):
    write("specs/company.yaml", "reportgen: 1\nparties: {producer: Maker}\n")
    write("specs/record.yaml", "id: TR-1\n")
    commit()

    def codes():
        hooks = yaml.safe_load((ROOT / ".pre-commit-hooks.yaml").read_text())
        files = tool("git", "ls-files").split()
        chosen = [(hook["entry"], [name for name in files if re.search(hook["files"], name)]) for hook in hooks]
        return [run(*shlex.split(entry)[1:], *names).code for entry, names in chosen]

    assert codes() == [0, 0]
    repository.write_text(repository.read_text().replace("5.0", "6.0"))
    assert codes() == [2, 1]
