import shutil
import subprocess
from contextlib import ExitStack, closing

import pytest
import structlog

from app.settings import Settings
from app.store import schema
from app.store.tables import metadata
from tests.app.in_process import Api
from tests.servers.postgres import Postgres
from tests.servers.processes import NotInstalled
from tests.servers.redis import Redis

# The default renderer takes many seconds over one traceback.
structlog.configure([structlog.processors.format_exc_info, structlog.processors.KeyValueRenderer()])


def installed(make, *arguments):
    try:
        return make(*arguments)
    except NotInstalled as missing:
        pytest.skip(str(missing))


@pytest.fixture(scope="session")
def postgres():
    with installed(Postgres) as server:
        yield server


@pytest.fixture(scope="module")
def redis(tmp_path_factory):
    with installed(Redis, tmp_path_factory.mktemp("redis")) as server:
        yield server


@pytest.fixture(scope="session")
def certificate(tmp_path_factory):
    """The files of a self-signed certificate for `localhost`, and of its key."""
    if shutil.which("openssl") is None:
        pytest.skip("OpenSSL is not installed (Debian: apt-get install openssl)")
    folder = tmp_path_factory.mktemp("tls")
    files = folder / "certificate.pem", folder / "key.pem"
    command = "openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 2"
    command += " -subj /CN=localhost -addext subjectAltName=DNS:localhost"
    subprocess.run(
        [*command.split(), "-out", files[0], "-keyout", files[1]], check=True, capture_output=True
    )
    return files


@pytest.fixture(scope="session", params=["sqlite", "postgresql"])
def new_settings(request, tmp_path_factory):
    """Makes the settings for an empty database."""
    server = request.getfixturevalue("postgres") if request.param == "postgresql" else None
    return lambda: Settings(
        home=tmp_path_factory.mktemp("home"), database_url=server and server.new_database()
    )


@pytest.fixture(scope="session")
def _migrated(new_settings):
    with closing(schema.open_database(new_settings())) as database:
        yield database


@pytest.fixture
def database(_migrated):
    with _migrated.write() as connection:
        for table in reversed(metadata.sorted_tables):
            connection.execute(table.delete())
    return _migrated


@pytest.fixture(scope="session")
def _apis(_migrated):
    """An application is slow to build, so tests with the same settings share one."""
    made = {}
    with ExitStack() as stack:

        def get(**settings):
            key = repr(settings)
            if key not in made:
                # With so long a lease, the application's own sweeper takes nothing back.
                api = Api(Settings(lease=3600, **settings), _migrated)
                made[key] = stack.enter_context(api)
            made[key].cookies.clear()
            return made[key]

        yield get


@pytest.fixture
def api_with(_apis, database):
    return _apis


@pytest.fixture
def api(api_with):
    return api_with()
