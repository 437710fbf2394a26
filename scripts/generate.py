"""Write the files that are made from the code: `make docs`."""

import json
import subprocess
import tempfile
from pathlib import Path

import reportgen
from reportgen.evaluation.schema import spec_schema
from reportgen.examples import SCHEMA, catalogue
from scripts.problems_page import problems_page
from scripts.spec_page import spec_page
from scripts.stats_page import stats_page

ROOT = Path(__file__).resolve().parent.parent


def texts():
    """Each generated text file, with what it should hold."""
    schema = spec_schema()
    return {
        ROOT / "specs" / SCHEMA: json.dumps(schema, indent=1) + "\n",
        ROOT / "docs" / "spec.md": spec_page(schema),
        ROOT / "docs" / "problems.md": problems_page(),
        ROOT / "docs" / "stats.md": stats_page(),
    }


def write_picture():
    example = catalogue()["igniter"]
    with tempfile.TemporaryDirectory() as folder:
        pdf = reportgen.load(example.spec).write_report(example.logs, folder, example.record, ["pdf"]).paths[0]
        subprocess.run(["pdftoppm", "-png", "-r", "100", "-singlefile", pdf, ROOT / "docs" / "report"], check=True)


if __name__ == "__main__":
    for path, text in texts().items():
        path.write_text(text, encoding="utf-8", newline="\n")
    write_picture()
