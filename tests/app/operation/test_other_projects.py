"""Nozzle inside a project that has its own `app` and `worker`."""

import subprocess
import sys

import pytest

from nozzle import __version__
from tests.app.samples import SWEEP
from tests.servers.service import NOZZLE, Service


@pytest.fixture
def project(tmp_path, monkeypatch):
    (tmp_path / "app").mkdir()
    for file in ("app/__init__.py", "worker.py"):
        (tmp_path / file).write_text("THEIRS = True")
    monkeypatch.setenv("PYTHONPATH", str(tmp_path))
    monkeypatch.chdir(tmp_path)
    return tmp_path


def test_the_client_leaves_the_project_its_own_app(project):
    program = "from nozzle.client import Client; import app; print(app.THEIRS)"
    assert subprocess.check_output([sys.executable, "-c", program], text=True) == "True\n"


def test_the_command_serves_and_runs_jobs(project):
    assert __version__ in subprocess.check_output([*NOZZLE, "--version"], text=True)
    with Service(project) as service:
        job = service.api.post("/sweeps", json=SWEEP).json()
        assert service.wait_for(job["id"])["status"] == "succeeded"
