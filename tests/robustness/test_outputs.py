"""Whatever stops the writing, the earlier outputs stay whole and one line says why."""

import errno
import os
import signal
import subprocess
from pathlib import Path

import pytest

from tests.support import REPORTGEN, a_log, a_spec

REPORT = ("report", "spec.yaml", "log.csv", "-o", "out")
EARLIER = {f"spec-report.{suffix}": f"the earlier {suffix}".encode() for suffix in ("pdf", "html", "json")}


@pytest.fixture(autouse=True)
def earlier_report(run, write):
    write("spec.yaml", a_spec())
    write("log.csv", a_log("p" * 9))
    for name, data in EARLIER.items():
        write(f"out/{name}", data)


def assert_unchanged(message, words):
    assert {path.name: path.read_bytes() for path in Path("out").iterdir()} == EARLIER
    (line,) = message.splitlines()
    assert words in line


def on_replacing(monkeypatch, name, action):
    replace = Path.replace

    def replacing(path, target):
        if Path(target).name == name and path.parent.name == "new":
            action()
        return replace(path, target)

    monkeypatch.setattr(Path, "replace", replacing)


def refusing(number):
    def refuse(*arguments, **keys):
        raise OSError(number, os.strerror(number))

    return refuse


@pytest.mark.slow
@pytest.mark.parametrize(
    ("command", "room"),
    [
        ((*REPORT, "--format", "html"), 4096),
        (REPORT, 4096),
        (("plan", "spec.yaml", "-o", "out", "--format", "html"), 0),
    ],
    ids=["for the output", "for the PDF's fonts", "for anything"],
)
def test_a_full_disk(command, room):
    resource = pytest.importorskip("resource")

    def shrink():
        resource.setrlimit(resource.RLIMIT_FSIZE, (room, room))

    environment = {**os.environ, "PYTHONDONTWRITEBYTECODE": "1", "REPORTGEN_DEBUG": ""}
    ran = subprocess.run([REPORTGEN, *command], capture_output=True, text=True, preexec_fn=shrink, env=environment)
    assert (ran.returncode, ran.stdout) == (2, "")
    assert_unchanged(ran.stderr, "nothing was changed")


def test_a_disk_that_fills_leaves_no_new_folder(run, monkeypatch):
    monkeypatch.setattr(os, "fsync", refusing(errno.ENOSPC))
    ran = run("report", "spec.yaml", "log.csv", "-o", "out/new/deeper", "--format", "html")
    assert ran.code == 2
    assert_unchanged(ran.err, "Make room")


def test_a_read_only_folder(run, monkeypatch):
    Path("out").chmod(0o555)
    if os.access("out", os.W_OK):  # The administrator may write anywhere.
        monkeypatch.setattr(Path, "mkdir", refusing(errno.EACCES))
    ran = run(*REPORT, "--format", "html")
    Path("out").chmod(0o755)
    assert ran.code == 2
    assert_unchanged(ran.err, "choose a folder that you may write to")


@pytest.mark.slow
@pytest.mark.parametrize("name", ["spec-report.pdf", "spec-report.json"])
def test_a_file_that_is_open_elsewhere(run, monkeypatch, name):
    """Windows then refuses to replace it. The JSON comes last, after the others have been replaced."""
    on_replacing(monkeypatch, name, refusing(errno.EACCES))
    ran = run(*REPORT)
    assert ran.code == 2 and name in ran.err
    assert_unchanged(ran.err, "Close the file")


@pytest.mark.parametrize("links", [True, False], ids=["with hard links", "without"])
def test_ctrl_c_between_two_files(run, monkeypatch, links):
    if not links:
        monkeypatch.setattr(os, "link", refusing(errno.EPERM))
    on_replacing(monkeypatch, "spec-report.json", lambda: signal.default_int_handler(signal.SIGINT, None))
    ran = run(*REPORT, "--format", "html")
    assert ran.code == 130
    assert_unchanged(ran.err, "Interrupted")


@pytest.mark.slow
@pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="needs a named pipe")
def test_ctrl_c_at_the_terminal():
    """The log is a pipe, so that the signal certainly comes while the command is at work."""
    os.mkfifo("slow.csv")
    with subprocess.Popen(
        [REPORTGEN, "report", "spec.yaml", "slow.csv", "-o", "out"],
        stderr=subprocess.PIPE,
        text=True,
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        with Path("slow.csv").open("w"):
            os.killpg(process.pid, signal.SIGINT)
        message = process.stderr.read()
    assert process.returncode == 130
    assert_unchanged(message, "Interrupted")


def test_bad_input_writes_nothing(run, write):
    write("log.csv", "result\nmaybe\n")
    ran = run(*REPORT)
    assert_unchanged(ran.err.splitlines()[0], "log.csv:2")


def test_an_output_never_replaces_an_input(run, write):
    log = write("spec-report.json", '{"result": "pass"}')
    assert "is an input" in run("report", "spec.yaml", log.name, "--format", "html").err
    assert log.read_text() == '{"result": "pass"}'


def test_an_output_that_is_a_link_is_replaced_and_not_followed(run, write):
    other = write("other.txt", "somebody's")
    Path("spec-report.html").symlink_to(other)
    assert run("report", "spec.yaml", "log.csv", "--format", "html").code == 0
    assert other.read_text() == "somebody's"
