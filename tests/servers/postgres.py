"""A PostgreSQL cluster of the test's own, on loopback."""

import os
import pwd
import secrets
import shutil
import signal
import subprocess
import tempfile
from pathlib import Path

import psycopg

from tests.servers.processes import NotInstalled, Server, free_port


def _programs():
    packaged = sorted(Path("/usr/lib/postgresql").glob("*/bin/initdb"))
    found = shutil.which("initdb") or (packaged[-1] if packaged else None)
    if found is None:
        raise NotInstalled("PostgreSQL is not installed (Debian: apt-get install postgresql)")
    return Path(found).resolve().parent


def _unprivileged(folder):
    """Neither PostgreSQL nor PgBouncer runs as root."""
    if os.geteuid() != 0:
        return {"cwd": folder}
    nobody = pwd.getpwnam("nobody")
    os.chown(folder, nobody.pw_uid, nobody.pw_gid)
    return {"cwd": folder, "user": nobody.pw_uid, "group": nobody.pw_gid, "extra_groups": []}


def _accepts(url):
    try:
        psycopg.connect(url, connect_timeout=2).close()
    except psycopg.OperationalError:
        return False
    return True


class Postgres(Server):
    """Unless it is `durable`, it does not wait for the disk, which only a power cut could tell."""

    stop_signal = signal.SIGINT

    def __init__(self, *, durable=False):
        self.programs = _programs()
        self.port = free_port()
        # Not under pytest's folder, which only its owner may enter.
        self.folder = Path(tempfile.mkdtemp(prefix="nozzle-postgres-"))
        options = _unprivileged(self.folder)
        data = self.folder / "data"
        initdb = [self.programs / "initdb", "-D", data, "-U", "nozzle", "-A", "trust"]
        initdb += ["-E", "UTF8", "--no-locale", "--no-sync"]
        subprocess.run(initdb, check=True, capture_output=True, **options)
        command = [self.programs / "postgres", "-D", data, "-h", "127.0.0.1", "-p", self.port]
        command += ["-k", self.folder, *([] if durable else ["-F"])]
        super().__init__(command, self.folder / "log", **options)

    def url(self, database="postgres"):
        return f"postgresql://nozzle@127.0.0.1:{self.port}/{database}"

    def is_ready(self):
        return _accepts(self.url())

    def new_database(self):
        """The URL of an empty database."""
        name = f"test_{secrets.token_hex(6)}"
        with psycopg.connect(self.url(), autocommit=True) as connection:
            connection.execute(f"CREATE DATABASE {name}")
        return self.url(name)

    def crash(self):
        """End it without a checkpoint, so that it has to recover when it starts again."""
        self.process.send_signal(signal.SIGQUIT)
        self.process.wait()

    def __exit__(self, *_):
        self.stop()
        shutil.rmtree(self.folder)


class PgBouncer(Server):
    """In transaction mode, with fewer connections to `postgres` than it has clients."""

    def __init__(self, postgres):
        program = shutil.which("pgbouncer", path=f"{os.environ['PATH']}:/usr/sbin")
        if program is None:
            raise NotInstalled("PgBouncer is not installed (Debian: apt-get install pgbouncer)")
        self._postgres, self.port = postgres, free_port()
        settings = postgres.folder / f"pgbouncer-{self.port}.ini"
        settings.write_text(
            f"[databases]\n* = host=127.0.0.1 port={postgres.port} user=nozzle\n"
            f"[pgbouncer]\nlisten_addr = 127.0.0.1\nlisten_port = {self.port}\nunix_socket_dir =\n"
            "auth_type = any\npool_mode = transaction\ndefault_pool_size = 3\n"
            "server_round_robin = 1\nserver_login_retry = 1\n"
        )
        log = settings.with_suffix(".log")
        super().__init__([program, settings], log, **_unprivileged(postgres.folder))

    def before(self, url):
        """The address of the same database, through this."""
        return url.replace(f":{self._postgres.port}/", f":{self.port}/")

    def is_ready(self):
        return _accepts(self.before(self._postgres.url()))
