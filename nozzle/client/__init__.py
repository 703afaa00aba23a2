"""A typed client of the Nozzle service."""

from nozzle.client.client import Client, StoredFlow, StoredSimulation
from nozzle.client.errors import JobFailed, ServiceError
from nozzle.client.experiments import RemoteExperiment
from nozzle.client.rigs import Rigs, SavedRig
from nozzle.client.schemas import Batch, BatchResults, Dataset, Job, JobSummary
from nozzle.client.schemas.experiments import ExperimentSummary, StoredExperiment

__all__ = [
    "Batch",
    "BatchResults",
    "Client",
    "Dataset",
    "ExperimentSummary",
    "Job",
    "JobFailed",
    "JobSummary",
    "RemoteExperiment",
    "Rigs",
    "SavedRig",
    "ServiceError",
    "StoredExperiment",
    "StoredFlow",
    "StoredSimulation",
]
