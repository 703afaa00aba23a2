import json
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from pathlib import Path

import pytest
from alembic.autogenerate import compare_metadata
from alembic.runtime.migration import MigrationContext
from sqlalchemy import MetaData, text

from app.errors import Conflict
from app.jobs.exports import EXPORTS
from app.store import schema, tables
from app.store.database import Database
from tests.app.in_process import Api
from tests.experiments.problems import BOWL

FIRST_RELEASE = json.loads((Path(__file__).parent / "first_release.json").read_text("utf-8"))
"""Rows as the first release wrote them, and answers as it gave them. Never regenerate it."""


def keeps(old, new):
    """Whether `new` has all that `old` had. It may have more fields."""
    if isinstance(old, dict):
        return all(name in new and keeps(value, new[name]) for name, value in old.items())
    if isinstance(old, list):
        return len(old) == len(new) and all(map(keeps, old, new))
    return old == new


def fill_with_first_release(database):
    schema.upgrade(database, "0001")
    as_it_was = MetaData()
    with database.write() as connection:
        as_it_was.reflect(connection)
        for table in as_it_was.sorted_tables:
            for row in FIRST_RELEASE["rows"].get(table.name, []):
                binary = {"content": row["content"].encode()} if table.name == "datasets" else {}
                connection.execute(table.insert(), row | binary)


def test_a_database_of_the_first_release_is_read_back_whole_and_works_on(new_settings):
    settings = new_settings()
    with closing(Database(settings)) as database:
        fill_with_first_release(database)
        schema.upgrade(database)
        api = Api(settings, database)
        api.headers["Authorization"] = f"Bearer {FIRST_RELEASE['key']}"
        for path, old in FIRST_RELEASE["answers"].items():
            assert keeps(old, api.read(path)), path
        for job in api.read("/jobs", status="succeeded")["items"]:
            path = f"/jobs/{job['id']}"
            stored = next(
                r for r in FIRST_RELEASE["rows"]["job_documents"] if r["job"] == job["id"]
            )
            assert keeps(json.loads(stored["result"]), api.read(path)["result"])
            for export in EXPORTS:
                if export.has(job["kind"]) and export.file in ("result.csv", "holes.csv"):
                    assert api.get(f"{path}/{export.file}").status_code == 200
        waiting = api.ids("/jobs", status="queued")
        api.run_jobs()
        assert {api.read(f"/jobs/{id}")["status"] for id in waiting} == {"succeeded"}
        experiment = f"/experiments/{api.create('/experiments', BOWL)['id']}"
        assert (
            api.post(f"{experiment}/ask").json()["trials"] == api.read(experiment)["trials"] != []
        )


def test_the_migrations_make_the_tables_that_the_code_describes(database):
    with database.read() as connection:
        assert compare_metadata(MigrationContext.configure(connection), tables.metadata) == []


def test_servers_that_start_together_migrate_once(new_settings):
    settings = new_settings()
    with ThreadPoolExecutor(3) as pool:
        databases = list(pool.map(schema.open_database, [settings] * 3))
    for database in databases:
        assert schema.is_current(database)
        database.close()


def test_a_database_of_a_later_release_is_left_alone(new_settings):
    with closing(schema.open_database(new_settings())) as database:
        with database.write() as connection:
            connection.execute(text("UPDATE alembic_version SET version_num = '9999'"))
        with pytest.raises(Conflict, match="later version"):
            schema.upgrade(database)
