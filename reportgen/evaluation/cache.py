"""Results of long simulations, kept between commands so that `status` and `inspect` need not wait for them.

Every command writes here, but only code inside `using_cache` reads. So no document, lock or verification rests on it.
"""

import hashlib
import json
import os
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from pathlib import Path

from reportgen.evaluation.contract import Json

_allowed = ContextVar("cache_allowed", default=False)


@contextmanager
def using_cache() -> Iterator[None]:
    token = _allowed.set(True)
    try:
        yield
    finally:
        _allowed.reset(token)


def recall(key: str) -> Json | None:
    """What was kept under `key`, which must name all that it depends on. An entry that has changed is passed over."""
    for folder in _folders() if _allowed.get() else ():
        with suppress(OSError, ValueError):
            checksum, _, text = (folder / _digest(key)).read_text(encoding="ascii").partition("\n")
            if _is_own(folder) and checksum == _digest(key + text):
                return dict(json.loads(text))
    return None


def remember(key: str, value: Json) -> None:
    """Where no folder can be written, nothing is kept."""
    text = json.dumps(value)
    for folder in _folders():
        with suppress(OSError):
            folder.mkdir(mode=0o700, parents=True, exist_ok=True)
            if _is_own(folder):
                (folder / _digest(key)).write_text(f"{_digest(key + text)}\n{text}", encoding="ascii")
                return


def _folders() -> Iterator[Path]:
    with suppress(RuntimeError):
        yield Path(
            os.environ.get("XDG_CACHE_HOME") or os.environ.get("LOCALAPPDATA") or Path.home() / ".cache", "reportgen"
        )
    with suppress(OSError):
        yield Path(tempfile.gettempdir(), f"reportgen-cache-{_user()}")


def _user() -> int:
    """Windows has no such number, and gives 0 as every file's owner."""
    return os.getuid() if hasattr(os, "getuid") else 0


def _is_own(folder: Path) -> bool:
    return folder.lstat().st_uid == _user()


def _digest(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()
