"""Compilation of hot loops, with a cache that can be trusted.

Numba stamps cached code with the function's own file alone, so it misses a change to a callee
or a constant in another file. Here each module gets a cache folder named after a digest of its
source and that of every Nozzle module that it imports, directly or not.
"""

import hashlib
import os
import re
import tempfile
import threading
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from numba.core.caching import FunctionCache
from numba.core.runtime import rtsys
from platformdirs import user_cache_path

_Function = TypeVar("_Function", bound=Callable[..., Any])

_PACKAGE = Path(__file__).parent
_IMPORT = re.compile(r"^from (nozzle[\w.]*) import (\([^)]*\)|.*)", re.MULTILINE)
_ALWAYS: dict[str, Any] = {"nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True}
# Numba's setting is global, and two threads may be importing kernels.
_CONFIGURING = threading.Lock()


def kernel(function: _Function) -> _Function:
    """Compile `function` on first use. It releases the GIL, and divides by zero as NumPy does."""
    return _compile(function, inline="never")


def inline_kernel(function: _Function) -> _Function:
    """As `kernel`, for a small function that is to be pasted into its callers."""
    return _compile(function, inline="always")


def kernel_with(**options: Any) -> Callable[[_Function], _Function]:
    """As `kernel`, with more of Numba's options."""
    return lambda function: _compile(function, inline="never", **options)


def _compile(function: _Function, **options: Any) -> _Function:
    root = _cache_root()
    config: Any = numba.config
    with _CONFIGURING:
        usual = config.CACHE_DIR
        if root is not None:
            config.CACHE_DIR = str(root / _digest(Path(function.__code__.co_filename)))
        try:
            compiled: Any = numba.njit(**_ALWAYS | options)(function)
            if root is not None and not config.DISABLE_JIT:
                compiled._cache = _QuickCache(function)
            return cast(_Function, compiled)
        finally:
            config.CACHE_DIR = usual


class _QuickCache(FunctionCache):
    """Numba's own first imports its whole compiler, and SciPy. Stored code needs the runtime."""

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        rtsys.initialize(target_context)
        with self._guard_against_spurious_io_errors():
            return self._load_overload(sig, target_context)


@cache
def _cache_root() -> Path | None:
    """The first folder that can be written to; with none, every process compiles for itself."""
    folders = [_PACKAGE / "__pycache__" / "kernels", user_cache_path("nozzle")]
    if chosen := os.environ.get("NUMBA_CACHE_DIR"):
        folders.insert(0, Path(chosen))
    for folder in folders:
        try:
            folder.mkdir(parents=True, exist_ok=True)
            tempfile.TemporaryFile(dir=folder).close()
        except OSError:
            continue
        return folder
    return None


@cache
def _digest(file: Path) -> str:
    reached, waiting = {file}, [file]
    while waiting:
        new = _imported_files(waiting.pop()) - reached
        reached |= new
        waiting += new
    sources = "".join(_source(path) for path in sorted(reached))
    return hashlib.sha256(sources.encode()).hexdigest()[:16]


@cache
def _source(file: Path) -> str:
    return file.read_text(encoding="utf-8")


@cache
def _imported_files(file: Path) -> frozenset[Path]:
    """The files behind the `from nozzle... import ...` lines of `file`."""
    files = set()
    for module, names in _IMPORT.findall(_source(file)):
        base = _PACKAGE.parent.joinpath(*module.split("."))
        for name in re.findall(r"\w+", re.sub(r"\bas \w+|#.*", "", names)):
            places = (
                base / f"{name}.py",
                base / name / "__init__.py",
                base.with_suffix(".py"),
                base / "__init__.py",
            )
            files.update([place for place in places if place.is_file()][:1])
    return frozenset(files)
