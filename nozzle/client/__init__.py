"""A typed client of the Nozzle service."""

from nozzle.client.client import Client, StoredFlow, StoredSimulation
from nozzle.client.errors import JobFailed, ServiceError
from nozzle.client.schemas import Batch, BatchResults, Dataset, Job, JobSummary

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
