import re
import shlex

import pytest
import yaml

from reportgen.kinds.success_ratio.design import boundaries
from reportgen.stats.trials.boundary import Boundary
from tests.support import ROOT, SMALLEST, tool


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


def test_the_pre_commit_hooks_pass_a_locked_spec_and_stop_a_drifted_one(run, repository):
    def codes():
        hooks = yaml.safe_load((ROOT / ".pre-commit-hooks.yaml").read_text())
        files = tool("git", "ls-files").split()
        chosen = [(hook["entry"], [name for name in files if re.search(hook["files"], name)]) for hook in hooks]
        return [run(*shlex.split(entry)[1:], *names).code for entry, names in chosen]

    assert codes() == [0, 0]
    repository.write_text(repository.read_text().replace("5.0", "6.0"))
    assert codes() == [2, 1]
