"""Check that what the first release stored opens whole, and that its client still works.

That release serves and fills a database. This version then serves the same database, and must
give each value as before, write each export, run the job left waiting, and answer that client.
"""

import argparse
import json
import os
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import httpx

from scripts.release import COMMIT, ROOT, checkout
from tests.servers.postgres import Postgres
from tests.servers.service import Service

_TABLES = ("result.csv", "result.xlsx")
_PLATE = (*_TABLES, "report.html", "drawing.dxf", "drawing.svg", "holes.csv")
_PARTS = {
    "jobs": ("history", *_PLATE),
    "simulations": _PLATE,
    "flows": _TABLES,
    "batches": ("results", "results.csv", "results.xlsx"),
    "datasets": ("file",),
    "designs": ("revisions", "revisions/1"),
    "networks": ("revisions", "revisions/1"),
}


def serve(folder: Path, workers: int, release: Path | None, **settings: Any) -> Service:
    """The service of this version, or of the `release`."""
    service = Service(folder, workers=workers, require_keys=True, **settings)
    if release is not None:
        service.command[2] = "app.cli"
        service.options["env"]["PYTHONPATH"] = str(release)
    return service


def run_released_client(release: Path, service: Service, key: str) -> None:
    told = {"PYTHONPATH": str(release), "NOZZLE_URL": service.url, "NOZZLE_API_KEY": key}
    command = [sys.executable, "-P", str(ROOT / "scripts/released_client.py")]
    subprocess.run(command, cwd=release, env={**os.environ, **told, "no_proxy": "*"}, check=True)


def save_inputs(api: httpx.Client, release: Path) -> None:
    for route, examples in (("/designs", "plate/simulate-*"), ("/networks", "network/flow-*")):
        for file in sorted((release / "examples").glob(examples)):
            draft = json.loads(file.read_bytes()) | {"name": file.stem}
            id = api.post(route, json=draft).raise_for_status().json()["id"]
            api.put(f"{route}/{id}", json=draft | {"note": "Revised"}).raise_for_status()


def everything(api: httpx.Client) -> dict[str, httpx.Response]:
    """All that the service gives of what it stores, by path."""
    paths = []
    for route, parts in _PARTS.items():
        paths.append(f"/{route}?limit=500")
        for item in api.get(paths[-1]).raise_for_status().json()["items"]:
            paths += [f"/{route}/{item['id']}/{part}".rstrip("/") for part in ("", *parts)]
    return {path: answer for path in paths if (answer := api.get(path)).is_success}


def losses(old: Any, new: Any, place: str) -> Iterator[str]:
    """Where `new` lacks or changes a value of `old`. It may add fields and columns."""
    if isinstance(old, dict) and isinstance(new, dict):
        for name, value in old.items():
            yield from losses(value, new.get(name, "nothing"), f"{place} {name}")
    elif isinstance(old, list) and isinstance(new, list) and len(old) == len(new):
        for number, pair in enumerate(zip(old, new, strict=True)):
            yield from losses(*pair, f"{place} {number}")
    elif old != new and not (place.endswith(" columns") and set(old) <= set(new)):
        yield f"{place}: {old!r:.80} has become {new!r:.80}"


def check(release: Path, folder: Path, **settings: Any) -> Iterator[str]:
    key = serve(folder, 0, release, **settings).create_key("office")

    def service(workers: int, version: Path | None = None) -> Service:
        made = serve(folder, workers, version, **settings)
        made.api.headers["X-API-Key"] = key
        return made

    with service(1, release) as old:
        run_released_client(release, old, key)
        save_inputs(old.api, release)
    with service(0, release) as old:
        waiting = old.api.post("/optimizations", json={"case": "industrial"}).json()["id"]
        before = everything(old.api)
    with service(0) as new:
        for path, was in before.items():
            now = new.api.get(path)
            if not now.is_success or (path.endswith("/file") and now.content != was.content):
                yield f"{path}: {now.status_code} {now.text:.200}"
            elif was.headers["content-type"] == "application/json":
                yield from losses(was.json(), now.json(), path)
    print(f"{len(before)} answers and files compared.")
    with service(1) as new:
        new.wait_for(waiting, "succeeded")
        run_released_client(release, new, key)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--release", type=Path, help=f"a checkout of {COMMIT}; else from git")
    parser.add_argument("--postgresql", action="store_true", help="in place of SQLite")
    options = parser.parse_args()
    with checkout(options.release) as release, tempfile.TemporaryDirectory() as folder:
        if options.postgresql:
            with Postgres() as postgres:
                faults = list(check(release, Path(folder), database_url=postgres.new_database()))
        else:
            faults = list(check(release, Path(folder)))
    if faults:
        sys.exit("\n".join(faults))
    print(f"What {COMMIT} stored opens whole, and its client works.")


if __name__ == "__main__":
    main()
