"""The wording of the present version. After raising the version, note it: `python -m tests.promises.wording`."""

import ast
import hashlib
import json
import sys

import reportgen
from tests.promises import surface
from tests.support import ROOT

NOTED = ROOT / "tests" / "fixtures" / "wording.json"
# Whatever makes the sentences of a first page, or of the warnings on it.
PACKAGES = ("kinds", "evaluation", "logs")


def wording():
    """A checksum of the phrases in each package, wherever in it they stand, and one of the templates."""
    phrases = {package: set() for package in PACKAGES}
    for path in surface.source_files():
        texts = (node.value for node in surface.source_nodes(path) if isinstance(node, ast.Constant))
        own = phrases.get(path.relative_to(ROOT / "reportgen").parts[0], set())
        own.update(text for text in texts if isinstance(text, str) and " " in text)
    phrases["templates"] = {path.read_text(encoding="utf-8") for path in (ROOT / "templates").rglob("*.*")}
    return {name: hashlib.sha256("\0".join(sorted(each)).encode()).hexdigest()[:16] for name, each in phrases.items()}


def noted():
    return json.loads(NOTED.read_text(encoding="utf-8"))


if __name__ == "__main__":
    if reportgen.__version__ in noted():
        sys.exit(f"The wording of {reportgen.__version__} is noted already. Raise the version in reportgen/version.py.")
    NOTED.write_text(json.dumps(noted() | {reportgen.__version__: wording()}, indent=1) + "\n", encoding="utf-8")
