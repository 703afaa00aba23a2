import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import nozzle

CALLEE = "from nozzle._jit import kernel\n@kernel\ndef inner(x): return x + {}\n"
CALLER = (
    "from nozzle._jit import kernel\nfrom nozzle.callee import inner\n"
    "@kernel\ndef outer(x): return inner(x)\n"
)
PROBE = "from nozzle.caller import outer; print(outer(0), len(outer.stats.cache_hits))"


@pytest.fixture
def package(tmp_path):
    """A copy of the library's top level, with two kernels in it."""
    folder = tmp_path / "nozzle"
    folder.mkdir()
    for file in Path(nozzle.__file__).parent.glob("_*.py"):
        shutil.copy(file, folder)
    (folder / "callee.py").write_text(CALLEE.format(1))
    (folder / "caller.py").write_text(CALLER)
    return folder


def value_and_cache_hits(package, home, probe=PROBE):
    environment = {**os.environ, "HOME": str(home), "XDG_CACHE_HOME": str(home)}
    environment.pop("NUMBA_CACHE_DIR", None)
    printed = subprocess.check_output(
        [sys.executable, "-B", "-c", probe], cwd=package.parent, env=environment
    )
    return [int(word) for word in printed.split()]


def test_cached_code_is_reused_until_a_callee_in_another_file_changes(package, tmp_path):
    assert value_and_cache_hits(package, tmp_path) == [1, 0]
    assert value_and_cache_hits(package, tmp_path) == [1, 1]
    (package / "callee.py").write_text(CALLEE.format(2))
    assert value_and_cache_hits(package, tmp_path) == [2, 0]


def test_a_package_that_cannot_be_written_to_still_runs(package, tmp_path):
    # A file in the folder's place stops root too, which permissions do not.
    blocked = package / "__pycache__"
    blocked.touch()
    assert value_and_cache_hits(package, home=blocked) == [1, 0]
    assert value_and_cache_hits(package, home=tmp_path) == [1, 0]
    assert value_and_cache_hits(package, home=tmp_path) == [1, 1]


def test_stored_code_runs_without_the_compiler_being_loaded(package, tmp_path):
    (package / "callee.py").write_text("import numpy as np\n" + CALLEE.format("np.ones(3).size"))
    value_and_cache_hits(package, tmp_path)
    probe = PROBE + "; import sys; print(int('numba.np.linalg' in sys.modules))"
    assert value_and_cache_hits(package, tmp_path, probe) == [3, 1, 0]
