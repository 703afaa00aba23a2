"""Operating points at which a vortex allows more than one steady state.

Each point starts from its last solution, so it can stay on a state that an early iterate chose
and the rig was never in. Such points fit worst, and those are solved again from nothing.
"""

import numpy as np

from nozzle.network.calibration.fit.misfit import Misfit, Survey
from nozzle.network.solver.state import Indices

_WORST = 20


def try_other_states(misfit: Misfit, survey: Survey) -> tuple[Indices, bool]:
    """The points that have a second state, and whether any was moved to it as the better fit."""
    predictor = misfit.predictor
    terms = np.flatnonzero(~misfit.aside)
    ours = misfit.normalized(survey.predicted[terms], terms)[0]
    worst = np.argsort(-(ours**2).sum(axis=1), kind="stable")[:_WORST]
    terms, ours = terms[worst], ours[worst]
    starts = predictor.forget(terms)
    predicted = predictor.predict(misfit.unknowns.values(survey.x), terms)
    fresh = misfit.normalized(predicted, terms)[0]
    differs = (np.abs(fresh - ours) > 1).any(axis=1) & ~np.isnan(predicted).all(axis=1)
    better = differs & ((fresh**2).sum(axis=1) < (ours**2).sum(axis=1))
    predictor.remember(terms[~better], starts[~better])
    return terms[differs], bool(better.any())
