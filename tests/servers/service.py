"""`nozzle serve` and `nozzle worker`, as the processes that users run.

with Service(tmp_path) as service:
    job = service.api.post("/optimizations", json={"case": "industrial"}).json()
    service.wait_for(job["id"])

Keyword arguments become settings: `lease=2` is NOZZLE_LEASE.
"""

import os
import subprocess
import sys

import httpx

from tests.servers.processes import PATIENCE, Server, free_port, wait_until

NOZZLE = [sys.executable, "-m", "nozzle"]
FINISHED = ("succeeded", "failed", "cancelled")


def environment(folder, **settings):
    """This process's environment, with no setting of Nozzle's but those given."""
    inherited = {k: v for k, v in os.environ.items() if not k.startswith("NOZZLE_")}
    settings = {"home": folder / "home", **settings}
    return inherited | {f"NOZZLE_{k.upper()}": str(v) for k, v in settings.items() if v is not None}


def run_nozzle(folder, *arguments, **settings):
    """Run one command to its end, on the data of a Service in the same `folder`."""
    return subprocess.run(
        [*NOZZLE, *arguments],
        env=environment(folder, **settings),
        cwd=folder,
        capture_output=True,
        text=True,
        timeout=PATIENCE,
    )


class Service(Server):
    def __init__(self, folder, *, workers=1, **settings):
        self.folder = folder
        self.port = free_port()
        self.url = f"http://127.0.0.1:{self.port}"
        self.api = httpx.Client(base_url=f"{self.url}/api/v1", timeout=PATIENCE, trust_env=False)
        command = [*NOZZLE, "serve", "--port", self.port, "--workers", workers]
        env = environment(folder, **settings)
        super().__init__(command, folder / f"serve-{self.port}.log", env=env, cwd=folder)

    def is_ready(self):
        try:
            return self.api.get("/health").is_success
        except httpx.TransportError:
            return False

    def create_key(self, name, *, read_only=False):
        """Also before the start, which `require_keys=True` needs."""
        command = [
            *self.command[: len(NOZZLE)],
            "keys",
            "create",
            name,
            *(["--read-only"] if read_only else []),
        ]
        made = subprocess.run(command, **self.options, capture_output=True, text=True, check=True)
        return made.stdout.strip()

    def job(self, id):
        return self.api.get(f"/jobs/{id}").raise_for_status().json()

    def wait_for(self, id, *statuses):
        """The job, once it has one of `statuses` or, with none given, has ended."""

        def reached():
            job = self.job(id)
            return job if job["status"] in (*statuses, *FINISHED) else None

        job = wait_until(reached, f"the job {id} to be {statuses or 'finished'}")
        assert job["status"] in (statuses or FINISHED), job
        return job


class Worker(Server):
    """A Celery worker. It has a home of its own, as on another machine."""

    def __init__(self, folder, *, concurrency=1, **settings):
        folder.mkdir(exist_ok=True)
        command = [*NOZZLE, "worker", "--concurrency", concurrency]
        env = environment(folder, **settings)
        super().__init__(command, folder / "worker.log", env=env, cwd=folder)
        self._starts = 0

    def launch(self):
        self._starts = self.log().count("worker ready") if self.log_file.exists() else 0
        super().launch()

    def is_ready(self):
        return self.log().count("worker ready") > self._starts
