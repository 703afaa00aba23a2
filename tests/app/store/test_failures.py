"""Databases that are full, too old, misnamed, or behind PgBouncer."""

import shutil
import sqlite3
import subprocess
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from dataclasses import replace
from pathlib import Path
from types import SimpleNamespace

import pytest
from sqlalchemy import text

from app.errors import DatabaseFailure, DiskFull, Unavailable
from app.jobs import lifecycle
from app.jobs.kinds import KINDS
from app.settings import Settings
from app.store import schema, workers
from app.store.database import Database
from nozzle import Notice
from tests.app import samples
from tests.app.conftest import installed
from tests.app.in_process import Api, refusal
from tests.servers.postgres import PgBouncer


def test_a_result_larger_than_the_disk_fails_and_all_else_goes_on(tmp_path, monkeypatch):
    def usage(_):
        free = 6_000_000 - sum(file.stat().st_size for file in tmp_path.iterdir())
        assert free > 0
        return SimpleNamespace(free=free)

    def padded(request, context):
        return Notice(code="large", message="x" * 10**6 * request.points)

    monkeypatch.setattr(shutil, "disk_usage", usage)
    large = replace(KINDS["front"], run=padded, figures=lambda result: {})
    monkeypatch.setitem(KINDS, "front", large)
    settings = Settings(home=tmp_path, lease=3600)
    with closing(schema.open_database(settings)) as database, Api(settings, database) as api:
        ids = [api.create("/fronts", samples.FRONT | {"points": n})["id"] for n in (7, 2)]
        api.run_jobs()
        failed, stored = (api.read(f"/jobs/{id}") for id in ids)
        assert (failed["error"]["code"], stored["status"]) == ("disk_full", "succeeded")
        assert "disk" in failed["error"]["message"]
        file = b"a,b\n" + (b"1," + b"x" * 1000 + b"\n") * 1500
        assert "disk" in refusal(api.post("/datasets", content=file), 507)["detail"]
        assert api.delete(f"/jobs/{stored['id']}").status_code == 204
        api.create("/datasets", content=file)


def test_a_write_that_always_breaks_the_connection_is_no_outage(api, monkeypatch):
    finish = lifecycle.finish

    def break_off(database, claim, outcome, report):
        if isinstance(outcome, lifecycle.Success):
            raise Unavailable("server closed the connection unexpectedly")
        return finish(database, claim, outcome, report)

    monkeypatch.setattr(lifecycle, "finish", break_off)
    id = api.create("/sweeps", samples.SWEEP)["id"]
    api.run_jobs()
    assert api.read(f"/jobs/{id}")["error"]["code"] == "database_error"


@pytest.mark.parametrize("statement", ["SELEKT 1", "SELECT * FROM dropped", "SELECT x FROM jobs"])
def test_an_error_that_would_come_again_is_no_outage(database, statement):
    with pytest.raises(DatabaseFailure) as raised, database.write() as connection:
        connection.execute(text(statement))
    assert raised.type is DatabaseFailure


@pytest.mark.parametrize(
    ("state", "failure"),
    [
        ("disk_full", DiskFull),
        ("read_only_sql_transaction", DatabaseFailure),
        ("program_limit_exceeded", DatabaseFailure),
        ("deadlock_detected", Unavailable),
        ("too_many_connections", Unavailable),
    ],
)
def test_postgresqls_errors_are_told_apart(postgres, state, failure):
    with (
        closing(Database(Settings(database_url=postgres.url()))) as database,
        pytest.raises(failure) as raised,
        database.write() as connection,
    ):
        connection.execute(text(f"DO $$ BEGIN RAISE {state}; END $$"))
    assert raised.type is failure


def test_a_misnamed_database_is_no_outage(postgres):
    with pytest.raises(DatabaseFailure, match="does not exist") as raised:
        schema.open_database(Settings(database_url=postgres.url("nozle")))
    assert raised.type is DatabaseFailure


def test_an_old_sqlite_is_refused_at_the_start(tmp_path, monkeypatch):
    monkeypatch.setattr(sqlite3, "sqlite_version_info", (3, 34, 1))
    with pytest.raises(DatabaseFailure, match=r"3\.35 or later"):
        schema.open_database(Settings(home=tmp_path))


def test_pgbouncer_may_move_each_transaction_to_another_connection(postgres):
    with installed(PgBouncer, postgres) as bouncer:
        settings = Settings(database_url=bouncer.before(postgres.new_database()))
        with closing(schema.open_database(settings)) as database, ThreadPoolExecutor(6) as pool:

            def work(number):
                workers.announce(database, str(number), 60)
                return lifecycle.claim(database, str(number), KINDS, 60)

            assert not any(pool.map(work, range(90)))
            assert workers.alive(database) == 90
            with database.read() as connection:
                left = connection.scalar(text("SHOW idle_in_transaction_session_timeout"))
            assert left == "0"


def test_the_manuals_backup_is_whole_and_does_not_wait_for_a_writer(tmp_path):
    if shutil.which("sqlite3") is None:
        pytest.skip("SQLite's shell is not installed (Debian: apt-get install sqlite3)")
    manual = (Path(__file__).parents[3] / "docs/deployment.md").read_text()
    command = next(line for line in manual.splitlines() if line.startswith("sqlite3 "))
    with closing(schema.open_database(Settings(home=tmp_path))) as database:
        workers.announce(database, "before", 600)
        with database.write() as connection:
            connection.execute(text("DELETE FROM workers"))
            here = command.replace("~/.local/share/nozzle/", "")
            subprocess.run(here, shell=True, cwd=tmp_path, check=True, timeout=15)
    restored = Settings(database_url=f"sqlite:///{tmp_path}/nozzle-backup.db")
    with closing(schema.open_database(restored)) as database:
        assert workers.alive(database) == 1
