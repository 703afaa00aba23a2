import re
import subprocess
import sys

from tests.app import samples
from tests.servers.service import Service

CHECKS = (
    "not_a_server_error,status_code_conformance,content_type_conformance,"
    "response_schema_conformance"
)


def point_at_real_things(service):
    """Settings that give each route an id which exists; a random one gets no further than 404."""

    def make(route, body):
        return service.api.post(route, json=body).raise_for_status().json()["id"]

    ids = {
        "simulations": make("/simulations", samples.SIMULATION),
        "flows": make("/flows", samples.FLOW),
        "jobs": service.wait_for(make("/optimizations", samples.OPTIMIZATION))["id"],
        "batches": make("/batches", samples.batch(2)),
        "datasets": service.api.post("/datasets", content=samples.MEASUREMENTS).json()["id"],
        "designs": make("/designs", samples.SIMULATION | {"name": "Vane"}),
        "experiments": make("/experiments", {"plate": {"case": "industrial"}}),
        "networks": make("/networks", samples.FLOW | {"name": "Vane"}),
    }
    for things, id in ids.items():
        yield (
            f'[[operations]]\ninclude-path-regex = "^/api/v1/{things}/.id"\n'
            f'exclude-method = "DELETE"\nparameters = {{"path.id" = "{id}"}}\n'
        )


def test_schemathesis_finds_no_server_error_and_no_undocumented_answer(postgres, tmp_path):
    """On PostgreSQL, which refuses more than SQLite does. docs/api.md has the longer run."""
    with Service(tmp_path, database_url=postgres.new_database(), time_limit=5) as service:
        (tmp_path / "schemathesis.toml").write_text("".join(point_at_real_things(service)))
        command = [sys.executable, "-m", "schemathesis.cli", "run", f"{service.url}/openapi.json"]
        command += ["--checks", CHECKS, "--phases", "examples,fuzzing", "--max-examples", "5"]
        command += [
            "--seed",
            "1",
            "--suppress-health-check",
            "all",
            "--no-color",
            "--warnings",
            "off",
        ]
        command += ["--request-timeout", "120"]
        run = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
        assert run.returncode == 0, run.stdout[:8000] + run.stderr
        paths = service.api.get(f"{service.url}/openapi.json").json()["paths"]
        assert int(re.search(r"Tested: (\d+)", run.stdout)[1]) == sum(map(len, paths.values()))
        assert '"level": "error"' not in service.log()
