import signal
import subprocess
import threading
from contextlib import contextmanager

import pytest

from tests.support import REPORTGEN, a_log, a_spec, a_test, html_text


@contextmanager
def watching(folder, *words):
    """Gives a function that waits for the next build, and returns what it printed."""
    command = [REPORTGEN, *words, "--watch", "--format", "html"]
    with subprocess.Popen(
        command,
        cwd=folder,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        # A test run that was started in the background would pass on its deafness to Ctrl-C.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        # If a save is missed, this ends the wait and the test fails.
        rescue = threading.Timer(300, process.kill)
        rescue.start()

        def next_build():
            lines = []
            while (line := process.stdout.readline()) and not line.startswith("Watching"):
                lines.append(line)
            return "".join(lines)

        try:
            yield next_build
        finally:
            process.send_signal(signal.SIGINT)
            process.wait()
            rescue.cancel()
    assert process.returncode == 0


@pytest.mark.slow
def test_a_report_follows_its_log_spec_and_templates_and_outlives_an_error(write, tmp_path):
    spec = a_spec(style={"templates": "house"})
    write("s.yaml", spec), write("log.csv", a_log("ppp")), write("house/house.css", "")
    with watching(tmp_path, "report", "s.yaml", "log.csv") as next_build:
        assert "Verdict: NO DECISION YET" in next_build()
        write("log.csv", a_log("p" * 9))
        assert "Verdict: ACCEPT" in next_build()
        write("s.yaml", spec.replace("beta", "bta"))
        assert "Did you mean 'beta'?" in next_build()
        write("s.yaml", spec)
        assert "Verdict: ACCEPT" in next_build()
        write("house/item.html", "<p>House words</p>")
        next_build()
        assert "House words" in html_text(tmp_path / "s-report.html")


@pytest.mark.slow
def test_a_plan_follows_its_spec_and_the_file_that_it_includes(write, tmp_path):
    write("s.yaml", a_spec(include="shared.yaml")), write("shared.yaml", "parties: {producer: One}")
    with watching(tmp_path, "plan", "s.yaml") as next_build:
        assert "Test 9 units" in next_build()
        write("s.yaml", a_spec(a_test(p0=0.99, p1=0.9, alpha=0.05), include="shared.yaml"))
        assert "Test 52 units" in next_build()
        write("shared.yaml", "parties: {producer: Another}")
        next_build()
        assert "Another" in html_text(tmp_path / "s-plan.html")
