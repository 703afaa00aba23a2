import socket

import pytest
from typer.testing import CliRunner

from app import server
from app.cli.keys import keys
from app.cli.worker import worker
from app.errors import Conflict, NotFound
from app.settings import Settings, load_settings
from app.store import keys as key_store
from app.store import schema
from nozzle import InputError, NozzleError
from tests.servers.processes import free_port
from tests.servers.service import run_nozzle


@pytest.fixture(autouse=True)
def home(tmp_path, monkeypatch):
    for name in Settings.model_fields:
        monkeypatch.delenv(f"NOZZLE_{name.upper()}", raising=False)
    monkeypatch.setenv("NOZZLE_HOME", str(tmp_path / "home"))
    monkeypatch.setattr(server, "configure_logs", lambda settings: None)


def nozzle_keys(*arguments):
    return CliRunner().invoke(keys, arguments, catch_exceptions=False).stdout


def test_keys_are_created_listed_and_revoked():
    database = schema.open_database(load_settings())
    secret = nozzle_keys("create", "office").strip()
    reader = nozzle_keys("create", "dashboard", "--read-only").strip()
    assert key_store.by_secret(database, secret).can_write
    assert not key_store.by_secret(database, reader).can_write
    nozzle_keys("revoke", "office")
    assert key_store.by_secret(database, secret) is None
    rows = [line.split() for line in nozzle_keys("list").splitlines()[1:]]
    assert [(row[0], row[1], row[3]) for row in rows] == [
        ("office", "read-write", "revoked"),
        ("dashboard", "read-only", "active"),
    ]
    with pytest.raises(Conflict, match="choose another"):
        nozzle_keys("create", "office")
    with pytest.raises(NotFound, match="did you mean 'dashboard'"):
        nozzle_keys("revoke", "dashbord")


def test_serving_beyond_loopback_is_refused_without_a_working_key(tmp_path):
    nozzle_keys("create", "office")
    nozzle_keys("revoke", "office")
    run = run_nozzle(tmp_path, "serve", "--host", "0.0.0.0", "--port", "0")
    assert run.returncode != 0
    assert "nozzle keys create" in run.stderr
    assert "Traceback" not in run.stderr


def test_a_port_in_use_is_named():
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        with pytest.raises(InputError, match=f"{port}.*--port"):
            server.run(load_settings(), "127.0.0.1", port, 0)


def test_a_celery_worker_needs_a_broker():
    with pytest.raises(InputError, match="NOZZLE_BROKER_URL"):
        worker(1)


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("NOZZLE_BROKER_URL", "filesystem://"),
        ("NOZZLE_DATABASE_URL", "mysql://user:secret@127.0.0.1/nozzle"),
        ("NOZZLE_BROKER_URL", "rediss://:secret@127.0.0.1/0?ssl_cert_reqs=require"),
        ("NOZZLE_ROOT_PATH", "https://nozzle.example/nozzle"),
        ("NOZZLE_DATABASE_URL", "sqlite://"),
        ("NOZZLE_DATABASE_URL", "nozzle.db"),
        ("NOZZLE_ALLOWED_HOSTS", "https://nozzle.example"),
        ("NOZZLE_LEASE", "soon"),
        ("NOZZLE_HOME", f"{__file__}/below a file"),
    ],
)
def test_a_bad_setting_is_named(monkeypatch, name, value):
    monkeypatch.setenv(name, value)
    with pytest.raises(InputError) as raised:
        schema.open_database(load_settings())
    assert raised.value.field == name
    assert "secret" not in str(raised.value)


def test_a_database_that_cannot_be_used_is_explained(tmp_path):
    (tmp_path / "notes.txt").write_text("This is no database. " * 20)
    for url, words in (
        (f"sqlite:///{tmp_path}/notes.txt", "not a database"),
        (f"postgres://user:secret@127.0.0.1:{free_port()}/nozzle", "refused"),
    ):
        with pytest.raises(NozzleError, match=words) as raised:
            schema.open_database(Settings(database_url=url))
        assert "secret" not in str(raised.value)
