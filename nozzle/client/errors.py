"""What the client raises."""

from collections.abc import Sequence

from nozzle import NozzleError
from nozzle.client.schemas import FieldError, Job


class ServiceError(NozzleError):
    """The service refused a request, or could not be reached, in which case `status` is None."""

    def __init__(
        self, message: str, *, status: int | None = None, errors: Sequence[FieldError] = ()
    ) -> None:
        super().__init__(message)
        self.status = status
        self.errors = list(errors)

    def __reduce__(self) -> tuple[object, ...]:
        return type(self), (self.message,), vars(self)


class JobFailed(NozzleError):
    """A job ended without a result: it failed, or was cancelled."""

    def __init__(self, job: Job) -> None:
        cause = job.error and ": ".join(filter(None, (job.error.field, job.error.message)))
        super().__init__(f"job {job.id} " + (f"failed: {cause}" if cause else f"was {job.status}"))
        self.job = job

    def __reduce__(self) -> tuple[object, ...]:
        return type(self), (self.job,)
