"""Install Nozzle as a user would, and use it from another folder.

With no argument it builds a wheel, by way of the source archive, and installs that. Any other
requirement may be given, such as git+file:///path/to/clone.
"""

import argparse
import json
import os
import re
import socket
import subprocess
import sys
import tempfile
import time
import venv
from pathlib import Path

import httpx

ROOT = Path(__file__).parent.parent
# The best heat transfer that an exhaustive search finds for the industrial case at even pitch.
BEST = 2284.5


def install(requirement: str | None, folder: Path, lowest: bool) -> Path:
    """The `nozzle` command of a new environment that has only the run-time dependencies."""
    if requirement is None:
        build = [sys.executable, "-m", "build", "--quiet", "--outdir", str(folder), str(ROOT)]
        subprocess.run(build, check=True)
        requirement = str(next(folder.glob("*.whl")))
    venv.create(folder / "venv", with_pip=True)
    programs = folder / "venv" / ("Scripts" if os.name == "nt" else "bin")
    pip = [programs / "pip", "install", "--quiet", "--disable-pip-version-check"]
    if lowest:
        uv = [sys.executable, "-m", "uv", "pip", "install", "--quiet", "--python", folder / "venv"]
        oldest = ["--resolution", "lowest-direct", "--only-binary", ":all:"]
        subprocess.run([*uv, *oldest, "-r", ROOT / "pyproject.toml"], check=True)
    versions = ["--no-deps"] if lowest else ["-c", ROOT / "constraints.txt"]
    subprocess.run([*pip, *versions, requirement], check=True)
    return programs / "nozzle"


def wait_for(service: httpx.Client, server: subprocess.Popen) -> None:
    for _ in range(600):
        require(server.poll() is None, "the server is running")
        try:
            service.get("/api/v1/health").raise_for_status()
            return
        except httpx.TransportError:
            time.sleep(0.2)
    require(False, "the server answers")


def use(service: httpx.Client, nozzle: Path, folder: Path) -> None:
    for page in ("/", "/docs"):
        html = service.get(page).raise_for_status().text
        scripts = re.findall(r'<script[^>]* src="([^"]+)"', html)
        require(bool(scripts), f"{page} has scripts")
        for script in scripts:
            require("//" not in script, f"{script} is on the service's own host")
            kind = service.get(script).raise_for_status().headers["content-type"]
            require("javascript" in kind, f"{script} is served")
    require(bool(service.get("/api/v1/examples").json()["networks"]), "the examples are shipped")

    (folder / "request.json").write_text('{"case": "industrial"}')
    for command in (["submit", "--url", str(service.base_url)], ["optimize"]):
        run = [nozzle, *command, "request.json", "--json", "-o", "report.html", "-o", "plate.dxf"]
        result = json.loads(subprocess.check_output(run, cwd=folder, timeout=600))
        found = result["simulation"]["htc_rms"]
        require(result["feasible"] and found > 0.99 * BEST, f"nozzle {command[0]} finds the best")

    rig = [ROOT / "examples/network" / file for file in ("calibration.json", "measurements.csv")]
    run = [nozzle, "submit", "--url", str(service.base_url), *rig, "--json", "-o", "fit.xlsx"]
    fit = json.loads(subprocess.check_output(run, cwd=folder, timeout=600))
    require(fit["converged"], "the example calibration converges")
    require(service.get("/openapi.json").is_success, "the API describes itself")
    for command in ("flow", "worker"):
        subprocess.run([nozzle, command, "--help"], check=True, stdout=subprocess.DEVNULL)
    broker = [nozzle.with_name("python"), "-c", "import psycopg, worker.celery_host"]
    subprocess.run(broker, cwd=folder, check=True)


def require(holds: bool, what: str) -> None:
    if not holds:
        sys.exit(f"The installed package fails this check: {what}.")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("requirement", nargs="?")
    parser.add_argument(
        "--lowest", action="store_true", help="with the oldest dependencies that it allows"
    )
    options = parser.parse_args()
    for name in [
        name for name in os.environ if name.startswith(("NOZZLE_", "NUMBA_", "PYTHONPATH"))
    ]:
        del os.environ[name]
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        nozzle = install(options.requirement, folder, options.lowest)
        with socket.create_server(("127.0.0.1", 0)) as probe:
            port = probe.getsockname()[1]
        server = subprocess.Popen(
            [nozzle, "serve", "--port", str(port), "--workers", "1"],
            cwd=folder,
            env={**os.environ, "NOZZLE_HOME": str(folder / "home"), "NOZZLE_LOG_LEVEL": "warning"},
        )
        try:
            with httpx.Client(
                base_url=f"http://127.0.0.1:{port}", timeout=120, trust_env=False
            ) as service:
                wait_for(service, server)
                use(service, nozzle, folder)
        finally:
            server.terminate()
            server.wait(60)
    print("The installed package serves the page, finds the best plate and fits a network.")


if __name__ == "__main__":
    main()
