"""Work that stops must say so, with the cause."""

import time

import pytest
from sqlalchemy import text, update

from app.jobs import lifecycle, sweeper
from app.jobs.kinds import KINDS
from app.jobs.runner import Runner
from app.store import schema, tables, workers
from tests.app import samples
from tests.servers.processes import wait_until


@pytest.fixture
def stall(database, monkeypatch):
    """What a sweeper makes of a queue that stands still for longer than it allows."""
    monkeypatch.setattr(sweeper, "_LONGEST_WAIT", 0.01)
    watch = sweeper.Sweeper(database, 3600)

    def look():
        watch.sweep()
        time.sleep(0.02)
        watch.sweep()
        return watch.stall.reason

    return look


def change(database, statement):
    with database.write() as connection:
        connection.execute(statement)


def work(database):
    runner = Runner(database, "old", 3600, lambda: False)
    runner.drain()
    runner.announce()


def test_to_wait_for_busy_workers_is_no_stall(api, database, stall):
    assert stall() is None
    api.create("/batches", samples.batch(2))
    assert "no worker is alive" in stall()
    workers.announce(database, "one", 600)
    assert "idle workers do not claim" in stall()
    lifecycle.claim(database, "one", KINDS, 600)
    assert stall() is None


def test_a_stall_fails_readiness_and_is_logged_until_work_resumes(api, database, stall, capsys):
    workers.announce(database, "deaf", 600)
    api.create("/sweeps", samples.SWEEP)
    wait_until(lambda: api.get("/ready").status_code == 503, "the stall to be seen")
    assert "jobs wait" in api.get("/ready").json()["workers"]["detail"]
    assert "jobs are stalled" in "".join(capsys.readouterr())
    api.run_jobs()
    wait_until(lambda: api.get("/ready").status_code == 200, "the stall to end")


@pytest.mark.parametrize(
    ("later", "words"), [({"version": "10.0.0"}, "10.0.0"), ({"kind": "fatigue"}, "'fatigue'")]
)
def test_a_worker_leaves_a_later_versions_job_and_says_why(api, database, stall, later, words):
    ids = [api.create("/sweeps", samples.SWEEP)["id"] for _ in range(2)]
    change(database, update(tables.jobs).values(version="0.0.9"))
    change(database, update(tables.jobs).where(tables.jobs.c.id == ids[0]).values(later))
    work(database)
    left, run = (api.read(f"/jobs/{id}") for id in ids)
    assert (left["status"], left["attempts"]) == ("queued", 0)
    assert (run["status"], run["version"]) == ("succeeded", api.read("/health")["version"])
    assert words in stall()


def test_a_worker_takes_no_job_after_a_migration_that_it_lacks(api, database, stall):
    id = api.create("/sweeps", samples.SWEEP)["id"]
    at = text("UPDATE alembic_version SET version_num = :revision")
    change(database, at.bindparams(revision="9999"))
    try:
        work(database)
    finally:
        change(database, at.bindparams(revision=schema.newest()))
    assert api.read(f"/jobs/{id}")["status"] == "queued"
    assert "9999; upgrade the worker" in stall()


def test_a_claim_that_the_database_refuses_is_told(api, database, stall, monkeypatch, capsys):
    api.create("/sweeps", samples.SWEEP)
    monkeypatch.setattr(lifecycle, "_CLAIM", text("UPDATE jobs SET seed = 1 RETURNS id"))
    work(database)
    assert "cannot claim" in stall()
    assert "syntax error" in "".join(capsys.readouterr())
