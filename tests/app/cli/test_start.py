"""What a local command loads, and what it says while it compiles."""

import json
import os
import subprocess
import sys

import numba

from app.cli.local import working
from tests.app.samples import FLOW

UNUSED = (
    *("nozzle.network", "nozzle.optimize", "nozzle.experiments", "nozzle.client", "app.jobs.kinds"),
    *(
        "scipy.linalg",
        "scipy.sparse",
        "scipy.special",
        "pint",
        "pyarrow",
        "nptdms",
        "matplotlib",
        "ezdxf",
        "jinja2",
        "xlsxwriter",
    ),
    *("httpx", "fastapi", "sqlalchemy", "celery"),
)
# As on Windows: none of these exists, and a pipe has the local code page.
COMMAND = """
import atexit, os, signal, sys
del os.fork, os.waitid, os.sched_getaffinity, signal.SIGKILL, signal.SIGHUP, signal.SIGALRM
atexit.register(lambda: print(*sys.modules, file=sys.stderr))
from nozzle.__main__ import main
main()
"""


def run(command, request):
    return subprocess.run(
        [sys.executable, "-c", COMMAND, command, "-"],
        input=json.dumps(request),
        env={**os.environ, "PYTHONIOENCODING": "cp1252"},
        capture_output=True,
        encoding="cp1252",
        check=True,
    )


def test_a_search_loads_only_what_it_uses():
    said = run("optimize", {"case": "industrial"}).stderr
    if "Compiling" in said:  # The compiler itself loads SciPy.
        said = run("optimize", {"case": "industrial"}).stderr
    assert "nozzle.plate" in said.split()
    assert set(said.split()) & set(UNUSED) == set()


def test_a_name_that_the_code_page_lacks_is_still_shown():
    request = json.loads(json.dumps(FLOW).replace("feed", "feed Δ"))
    assert r"feed \u0394" in run("flow", request).stdout


def test_compiling_is_told_once_also_to_a_pipe(capsys):
    double = numba.njit(lambda x: 2 * x)
    for told in (1, 0):
        with working():
            double(1), double(1.0)
        out, err = capsys.readouterr()
        assert (out, err.count("Compiling")) == ("", told)
