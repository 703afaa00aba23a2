"""docker-compose.yml without Docker: its own commands and settings, as plain processes."""

import re
import subprocess
import sys
from contextlib import ExitStack
from pathlib import Path

import yaml

from tests.app.samples import OPTIMIZATION
from tests.servers.processes import wait_until
from tests.servers.redis import Redis
from tests.servers.service import NOZZLE, Service, Worker, environment

ROOT = Path(__file__).parents[3]
COMPOSE = (ROOT / "docker-compose.yml").read_text()
SECRETS = {"POSTGRES_PASSWORD": "first", "REDIS_PASSWORD": "second"}


def test_no_secret_has_a_default_and_only_the_api_is_published():
    assert set(re.findall(r"\$\{(\w+):\?", COMPOSE)) == SECRETS.keys()
    assert not re.search(r"PASSWORD(:?-|: (?!\$\{))", COMPOSE)
    services = yaml.safe_load(COMPOSE)["services"]
    assert [name for name, service in services.items() if "ports" in service] == ["api"]
    assert [name for name, service in services.items() if "healthcheck" not in service] == [
        "migrate"
    ]


def test_the_image_does_not_run_as_root():
    last_stage = (ROOT / "Dockerfile").read_text().rpartition("\nFROM ")[2]
    assert int(re.findall(r"^USER (\d+)", last_stage, re.MULTILINE)[-1]) > 0


def test_no_volume_hides_the_images_compiled_code():
    services = yaml.safe_load(COMPOSE)["services"].values()
    assert not [service for service in services if "build" in service and "volumes" in service]


def test_the_compose_files_commands_run_a_job(postgres, redis, tmp_path):
    api, worker, broker = Service(tmp_path), Worker(tmp_path / "worker"), Redis(tmp_path)
    text = re.sub(r"\$\{(\w+):[?-]([^}]*)\}", lambda m: SECRETS.get(m[1], m[2]), COMPOSE)
    for in_compose, here in {
        "postgresql://nozzle@postgres:5432/nozzle": postgres.new_database(),
        "redis:6379/0": broker.url.removeprefix("redis://"),
        "0.0.0.0": "127.0.0.1",
        "8000": str(api.port),
    }.items():
        assert in_compose in text
        text = text.replace(in_compose, here)
    services = yaml.safe_load(text)["services"]

    def local(command):
        return {"nozzle": NOZZLE, "python": [sys.executable]}[command[0]] + command[1:]

    def settings(name):
        return environment(tmp_path / name) | {
            k: v or "" for k, v in services[name]["environment"].items()
        }

    def run(name, command):
        return subprocess.run(local(command), env=settings(name), capture_output=True, text=True)

    def is_healthy(name):
        return run(name, services[name]["healthcheck"]["test"][1:]).returncode == 0

    broker.command += services["redis"]["command"][1:]
    broker.client.connection_pool.connection_kwargs["password"] = SECRETS["REDIS_PASSWORD"]
    assert run("migrate", services["migrate"]["command"]).returncode == 0
    key = run("migrate", ["nozzle", "keys", "create", "admin"]).stdout.strip()
    assert not is_healthy("worker")
    with ExitStack() as stack:
        stack.enter_context(broker)
        for name, server in (("api", api), ("worker", worker)):
            server.command, server.options["env"] = local(services[name]["command"]), settings(name)
            stack.callback(server.kill)
            server.launch()
        api.wait_until_ready()
        assert is_healthy("api")
        assert api.api.post("/optimizations", json=OPTIMIZATION).status_code == 401
        api.api.headers["Authorization"] = f"Bearer {key}"
        job = api.wait_for(api.api.post("/optimizations", json=OPTIMIZATION).json()["id"])
        assert (job["status"], job["key"]) == ("succeeded", "admin")
        wait_until(lambda: is_healthy("worker"), "the worker's health check")
        worker.process.terminate()
        assert worker.process.wait(60) == 0
        assert api.api.get("/ready").status_code == 503
