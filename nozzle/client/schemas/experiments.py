"""Experiments as the service keeps them."""

from datetime import datetime

from nozzle._schema import Count, Model, Result
from nozzle.client.schemas.common import Name
from nozzle.client.schemas.stored import Stored
from nozzle.experiments import ExperimentRequest, ExperimentState, Trial
from nozzle.experiments.results import Standing


class ExperimentSummary(Standing, Stored):
    """An experiment without its request and trials."""

    updated_at: datetime


class StoredExperiment(ExperimentState, ExperimentSummary):
    """An experiment with its request and all its trials."""

    request: ExperimentRequest


class ExperimentChange(Model):
    """What may change while an experiment goes on. What is left out stays."""

    name: Name | None = None
    budget: Count | None = None
    """The most runs to ask for."""


class ToldTrials(Result):
    """What a spreadsheet of results changed."""

    trials: list[Trial]
