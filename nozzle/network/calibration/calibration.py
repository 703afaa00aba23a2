"""A calibration from start to finish."""

import numpy as np

from nozzle._progress import ProgressCallback
from nozzle.network.calibration.data.campaign import read_campaign
from nozzle.network.calibration.data.sigmas import read_sigmas
from nozzle.network.calibration.fit.predictor import Predictor
from nozzle.network.calibration.fit.rounds import fit
from nozzle.network.calibration.fit.unknowns import Unknowns
from nozzle.network.calibration.request import CalibrationRequest
from nozzle.network.calibration.results import Calibration
from nozzle.network.calibration.review import warnings
from nozzle.network.calibration.review.assessment import assess
from nozzle.network.calibration.review.residuals import Before, chi_square_before, sensor_fits
from nozzle.network.calibration.review.suspects import find_suspects
from nozzle.optimize import Stop
from nozzle.tables import Table

_POINTS_BEFORE = 200
"""The network as given is solved for a sample: a whole pass would add half to the cost."""
_WATCHED_POINTS, _WATCHED_SLOPES = 500, 8_000_000
_HISTORY = 200


def check_calibration(request: CalibrationRequest, table: Table) -> None:
    """Raise the InputError that `calibrate` would raise, without fitting anything."""
    read_sigmas(request, read_campaign(request.network, table, request.table))


def calibrate(
    request: CalibrationRequest, table: Table, *, progress: ProgressCallback | None = None
) -> Calibration:
    """Fit the request's parameters to the measurements in `table`, by weighted least squares.

    A fit that does not converge is returned with `converged` false and a warning. Raises
    InputError for a file that cannot be used, and SolverError if no operating point can be solved.
    """
    campaign = read_campaign(request.network, table, request.table)
    sigmas, sigma_notices = read_sigmas(request, campaign)
    unknowns = Unknowns(request.network, request.parameters)
    predictor = Predictor(request.network, campaign, unknowns, progress)
    order = np.random.default_rng([request.seed, 1]).permutation(campaign.rows.size)

    predictor.stage = "Solving the network as given"
    sample = order[:_POINTS_BEFORE]
    before = Before(order, predictor.predict(unknowns.given, sample))

    predictor.stage = "Fitting"
    room = max(1, _WATCHED_SLOPES // (len(campaign.sensors) * len(request.parameters)))
    watched = np.sort(order[: min(_WATCHED_POINTS, room)])
    first = fit(request, predictor, sigmas, watched, unknowns.start)
    assessment = assess(request, first, order, watched)
    found, uncertainty, quality = assessment.fit, assessment.uncertainty, assessment.quality
    network = unknowns.network(found.values)

    predictor.stage = "Checking the sensors"
    predictor.objective = found.history[-1].objective if found.history else None
    predictor.report()
    converged = found.status is Stop.CONVERGED
    # The residuals of an unfinished fit would accuse sound sensors.
    suspects, row_notices = find_suspects(found, sigmas, watched) if converged else ([], [])
    parameters = uncertainty.parameters(quality.error_scale)
    skipped_rows = warnings.skipped_rows(found)
    unsolved = int(found.misfit.aside.sum())
    kept = np.unique(np.linspace(0, len(found.history) - 1, _HISTORY).astype(int))
    return Calibration(
        parameters=parameters,
        converged=converged,
        message=warnings.stop_message(found.status),
        chi_square=quality.chi_square,
        chi_square_before=chi_square_before(found, before, quality.readings),
        degrees_of_freedom=quality.freedom,
        reduced_chi_square=quality.reduced,
        error_scale=quality.error_scale,
        readings=quality.readings,
        points=order.size - unsolved,
        points_before=sample.size,
        passes=predictor.passes,
        history=[found.history[i] for i in kept] if found.history else [],
        method=request.method,
        loss=request.loss,
        seed=request.seed,
        correlations=uncertainty.correlations(),
        sensors=sensor_fits(found, before, suspects),
        suspect_sensors=suspects,
        skipped_points=len(campaign.skipped) + unsolved,
        skipped_rows=skipped_rows,
        table=campaign.reading,
        network=network,
        warnings=[
            *warnings.convergence_notices(found, request.method),
            *quality.notices,
            *(warnings.held_notices(request.network, campaign) if quality.poor else ()),
            *warnings.data_notices(found, suspects),
            *row_notices,
            *warnings.alternative_notices(parameters, assessment.alternative),
            *warnings.parameter_notices(parameters),
            *sigma_notices,
            *campaign.reading.warnings,
        ],
    )
