"""The first release, to compare with. It runs on this environment's libraries."""

import io
import subprocess
import tempfile
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

COMMIT = "05e8107"
ROOT = Path(__file__).parent.parent


@contextmanager
def checkout(existing: Path | None = None) -> Iterator[Path]:
    """A folder with its source, from git. An `existing` one may have its solvers compiled."""
    if existing is not None:
        yield existing.absolute()
        return
    archive = subprocess.check_output(["git", "archive", "--format=zip", COMMIT], cwd=ROOT)
    with tempfile.TemporaryDirectory() as folder:
        zipfile.ZipFile(io.BytesIO(archive)).extractall(folder)
        yield Path(folder)
