"""The ways in which the service turns a request down, besides bad input."""

from collections.abc import Sequence

from nozzle import NozzleError
from nozzle.client.schemas import FieldError


class Refusal(NozzleError):
    """An error with an HTTP status of its own."""

    status: int


class Unauthorized(Refusal):
    status = 401


class Forbidden(Refusal):
    status = 403


class NotFound(Refusal):
    status = 404


class Conflict(Refusal):
    status = 409


class TooLarge(Refusal):
    status = 413


class Invalid(Refusal):
    """Input with one fault or several."""

    status = 422

    def __init__(self, errors: Sequence[FieldError]) -> None:
        shown = "; ".join(str(error) for error in errors[:3])
        super().__init__(shown + ("; and more, listed in `errors`" if errors[3:] else ""))
        self.errors = errors


class QueueFull(Refusal):
    status = 429


class Stopping(Refusal):
    status = 503


class DatabaseFailure(Refusal):
    """The database did not do as asked. The message may name hosts and users, and is for logs."""

    status = 500
    advice = "the database refused this; the service's log has the cause"
    """What a user is told."""


class Unavailable(DatabaseFailure):
    """An outage: of these failures, the only one that is worth trying again."""

    status = 503
    advice = "the database is not available; try again in a moment"


class DiskFull(DatabaseFailure):
    status = 507
    advice = (
        "the database's disk is too full for this; free some of it, delete results or data sets, "
        "or ask for a smaller result"
    )
