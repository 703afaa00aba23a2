"""A container's health check: it fails unless a worker on this host is alive."""

import sys

from app.errors import DatabaseFailure
from app.jobs.dispatch import host_prefix
from app.settings import load_settings
from app.store import workers
from app.store.database import Database

if __name__ == "__main__":
    try:
        alive = workers.alive(Database(load_settings()), host_prefix())
    except DatabaseFailure as failure:
        sys.exit(failure.message)
    sys.exit(None if alive else "no worker on this host is alive")
