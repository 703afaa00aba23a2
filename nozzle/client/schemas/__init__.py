"""What the API sends and takes, besides the library's own requests and results.

These import neither the web framework nor the solvers, so that a client can share them.
"""

from nozzle.client.schemas.batches import MAX_BATCH, Batch, BatchResults, StatusCounts
from nozzle.client.schemas.common import Cell, FieldError, Name, Page, Problem
from nozzle.client.schemas.jobs import (
    FINISHED,
    History,
    Job,
    JobError,
    JobSummary,
    Rename,
    Status,
    Step,
)
from nozzle.client.schemas.service import Check, Health, Readiness, Session, SignIn
from nozzle.client.schemas.stored import Dataset, SavedSummary, SolutionSummary

__all__ = [
    "FINISHED",
    "MAX_BATCH",
    "Batch",
    "BatchResults",
    "Cell",
    "Check",
    "Dataset",
    "FieldError",
    "Health",
    "History",
    "Job",
    "JobError",
    "JobSummary",
    "Name",
    "Page",
    "Problem",
    "Readiness",
    "Rename",
    "SavedSummary",
    "Session",
    "SignIn",
    "SolutionSummary",
    "Status",
    "StatusCounts",
    "Step",
]
