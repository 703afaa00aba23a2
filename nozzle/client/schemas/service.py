"""The state of the service, and of the caller's access to it."""

from typing import Literal

from pydantic import Field

from nozzle._schema import Model, Result


class Health(Result):
    status: Literal["ok"] = "ok"
    version: str


class Check(Result):
    ok: bool
    detail: str


class Readiness(Result):
    """Whether a job sent now would be stored and run."""

    ready: bool
    database: Check
    broker: Check
    workers: Check


class SignIn(Model):
    key: str = Field(max_length=200)


class Session(Result):
    keys_required: bool
    signed_in: bool
    key: str | None
    """The name of the key in use."""
    can_write: bool
