import subprocess

import reportgen
from tests.support import REPORTGEN, SMALLEST


def test_charts_drawn_in_the_second_process_are_those_drawn_in_the_first(write, tmp_path):
    spec = write("s.yaml", SMALLEST)
    subprocess.run([REPORTGEN, "plan", spec, "--format", "html", "-o", tmp_path / "two"], check=True)
    reportgen.load(spec).write_plan(tmp_path / "one", ["html"])
    assert (tmp_path / "one/s-plan.html").read_bytes() == (tmp_path / "two/s-plan.html").read_bytes()
