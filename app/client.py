"""The client under its first name. It is `nozzle.client`."""

from nozzle.client import (
    Batch,
    BatchResults,
    Client,
    Dataset,
    Job,
    JobFailed,
    JobSummary,
    ServiceError,
    StoredFlow,
    StoredSimulation,
)

__all__ = [
    "Batch",
    "BatchResults",
    "Client",
    "Dataset",
    "Job",
    "JobFailed",
    "JobSummary",
    "ServiceError",
    "StoredFlow",
    "StoredSimulation",
]
