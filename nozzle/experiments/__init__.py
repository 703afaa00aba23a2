"""Experiments: Nozzle proposes designs, the user runs them anywhere, and tells it the results."""

from nozzle.experiments.experiment import AlreadyTold, Experiment, UnknownTrial
from nozzle.experiments.request import ExperimentRequest, OutputLimit, Variable
from nozzle.experiments.results import Asked, ExperimentState, Trial
from nozzle.experiments.sheets import tell_file, trials_file

__all__ = [
    "AlreadyTold",
    "Asked",
    "Experiment",
    "ExperimentRequest",
    "ExperimentState",
    "OutputLimit",
    "Trial",
    "UnknownTrial",
    "Variable",
    "tell_file",
    "trials_file",
]
