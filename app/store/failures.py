"""Telling an outage of the database, which passes, from a fault, which would only come again."""

import re
import sqlite3

from sqlalchemy import exc

from app.errors import DatabaseFailure, DiskFull, Unavailable

_SQLITE_BUSY = (sqlite3.SQLITE_BUSY, sqlite3.SQLITE_LOCKED, sqlite3.SQLITE_PROTOCOL)
# A quota, or a limit on a file's size, shows only as a write that failed.
_SQLITE_NO_ROOM = (sqlite3.SQLITE_FULL, sqlite3.SQLITE_IOERR_WRITE, sqlite3.SQLITE_IOERR_SHMSIZE)
# A lost connection, a deadlock, a shutdown, no connection or lock to spare, an idle transaction.
_POSTGRESQL_OUTAGES = ("08", "40", "57P", "53300", "55P03", "25P03")
_POSTGRESQL_DISK_FULL = "53100"
# An error in connecting has no code.
_TURNED_AWAY = re.compile("authentication failed|no password|does not exist|no such|no pg_hba")


def classify(error: exc.DBAPIError | exc.TimeoutError) -> DatabaseFailure:
    driver = getattr(error, "orig", error)
    cause = str(driver).partition("\n")[0]
    if state := getattr(driver, "sqlstate", None):
        passes, full = state.startswith(_POSTGRESQL_OUTAGES), state == _POSTGRESQL_DISK_FULL
    elif isinstance(driver, sqlite3.Error):
        code = getattr(driver, "sqlite_errorcode", 0)
        passes, full = code & 0xFF in _SQLITE_BUSY, code in _SQLITE_NO_ROOM
    else:
        lost = isinstance(error, exc.OperationalError | exc.InterfaceError | exc.TimeoutError)
        passes, full = lost and not _TURNED_AWAY.search(cause), False
    if passes:
        return Unavailable(f"the database is not available: {cause}")
    if full:
        return DiskFull(f"the database cannot grow: {cause}")
    return DatabaseFailure(f"the database cannot be used: {cause}")
