"""The schema. A change here needs a migration in migrations/versions.

Times are seconds since 1970. Requests and results are JSON text, served as they were stored.
"""

from typing import Any

from sqlalchemy import (
    BigInteger,
    Boolean,
    Column,
    Double,
    ForeignKey,
    Index,
    Integer,
    LargeBinary,
    MetaData,
    Table,
    Text,
    text,
)

metadata = MetaData(
    naming_convention={
        "pk": "pk_%(table_name)s",
        "fk": "fk_%(table_name)s_%(column_0_name)s",
        "uq": "uq_%(table_name)s_%(column_0_name)s",
    }
)

# Only a column that is spelt INTEGER counts by itself in SQLite.
_Serial = BigInteger().with_variant(Integer, "sqlite")


def _listed(name: str, *own: Any) -> Table:
    """A table whose rows users name, list and search."""
    return Table(
        name,
        metadata,
        Column("seq", _Serial, primary_key=True),  # the order of arrival
        Column("id", Text, nullable=False, unique=True),
        Column("name", Text),
        Column("search", Text),  # the name without letter case
        Column("key", Text),  # the name of an API key
        Column("created_at", Double, nullable=False),
        *own,
    )


def _where(condition: str) -> dict[str, Any]:
    return {"sqlite_where": text(condition), "postgresql_where": text(condition)}


def _idempotent(table: str) -> list[Any]:
    given = _where("idempotency IS NOT NULL")
    return [
        Column("idempotency", Text),
        Column("fingerprint", Text),
        Index(f"ix_{table}_idempotency", "idempotency", unique=True, **given),
    ]


def _part_of(owner: str, name: str) -> Column[Any]:
    return Column(name, ForeignKey(f"{owner}.id", ondelete="CASCADE"), primary_key=True)


batches = _listed("batches", *_idempotent("batches"))

jobs = _listed(
    "jobs",
    *_idempotent("jobs"),
    Column("kind", Text, nullable=False),
    Column("status", Text, nullable=False),
    Column("priority", Integer, nullable=False),  # the lowest runs first
    Column("batch", ForeignKey("batches.id", ondelete="CASCADE")),
    Column("row", Integer),
    Column("dataset", Text),
    Column("seed", BigInteger),
    Column("version", Text, nullable=False),
    Column("time_limit", Double, nullable=False),
    Column("attempts", Integer, nullable=False),
    Column("claims", Integer, nullable=False),  # only grows, so it tells one lease from the next
    Column("worker", Text),
    Column("lease_expires", Double),
    Column("started_at", Double),
    Column("finished_at", Double),
    Column("progress", Text),
    Column("error", Text),
    Column("summary", Text, nullable=False),
    Index("ix_jobs_queue", "status", "priority", "seq"),
    Index("ix_jobs_status", "status", "seq"),
    Index("ix_jobs_kind", "kind", "seq"),
    Index("ix_jobs_batch", "batch", "seq"),
    Index("ix_jobs_batch_status", "batch", "status"),
    Index("ix_jobs_search", "seq", "search", **_where("search IS NOT NULL")),
)

# Apart from the jobs, so that neither a list nor the renewal of a lease moves megabytes.
job_documents = Table(
    "job_documents",
    metadata,
    _part_of("jobs", "job"),
    Column("figures", Text),  # its row in a batch's table
    Column("request", Text, nullable=False),
    Column("result", Text),
)

job_steps = Table(
    "job_steps",
    metadata,
    _part_of("jobs", "job"),
    Column("step", Integer, primary_key=True),
    Column("progress", Text, nullable=False),
)

solutions = _listed(
    "solutions",
    *_idempotent("solutions"),
    Column("kind", Text, nullable=False),
    Column("version", Text, nullable=False),
    Column("summary", Text, nullable=False),
    Column("request", Text, nullable=False),
    Column("result", Text, nullable=False),
    Index("ix_solutions_kind", "kind", "seq"),
)

datasets = _listed(
    "datasets",
    *_idempotent("datasets"),
    Column("size", BigInteger, nullable=False),
    Column("sha256", Text, nullable=False),
    Column("rows", Integer, nullable=False),
    Column("columns", Text, nullable=False),
    Column("content", LargeBinary, nullable=False),
)

saved = _listed(
    "saved",
    Column("kind", Text, nullable=False),
    Column("revision", Integer, nullable=False),  # the newest
)

revisions = Table(
    "revisions",
    metadata,
    _part_of("saved", "saved"),
    Column("revision", Integer, primary_key=True),
    Column("name", Text, nullable=False),
    Column("note", Text, nullable=False),
    Column("key", Text),
    Column("updated_at", Double, nullable=False),
    Column("content", Text, nullable=False),
)

experiments = _listed(
    "experiments",
    *_idempotent("experiments"),
    Column("revision", Integer, nullable=False),  # counts the changes, so that none is lost
    Column("updated_at", Double, nullable=False),
    Column("request", Text, nullable=False),
    Column("memory", Text, nullable=False),
    Column("standing", Text, nullable=False),  # what a list shows of the trials
)

trials = Table(
    "trials",
    metadata,
    _part_of("experiments", "experiment"),
    Column("id", Integer, primary_key=True),
    Column("content", Text, nullable=False),
)

# The asks that came under an idempotency key.
asks = Table(
    "asks",
    metadata,
    _part_of("experiments", "experiment"),
    Column("idempotency", Text, primary_key=True),
    Column("wanted", Integer, nullable=False),
    Column("first_trial", Integer, nullable=False),
    Column("given", Integer, nullable=False),
)

api_keys = Table(
    "api_keys",
    metadata,
    Column("name", Text, primary_key=True),
    Column("digest", Text, nullable=False, unique=True),
    Column("can_write", Boolean, nullable=False),
    Column("created_at", Double, nullable=False),
    Column("revoked_at", Double),
)

sessions = Table(
    "sessions",
    metadata,
    Column("digest", Text, primary_key=True),
    Column("key", ForeignKey("api_keys.name"), nullable=False),
    Column("expires_at", Double, nullable=False),
)

workers = Table(
    "workers",
    metadata,
    Column("name", Text, primary_key=True),
    Column("expires_at", Double, nullable=False),
    Column("trouble", Text),  # why it takes no job, if it does not
)
