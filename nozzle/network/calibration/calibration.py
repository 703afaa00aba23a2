"""A calibration from start to finish."""

import hashlib

import numpy as np

from nozzle._progress import ProgressCallback
from nozzle._schema import Notice
from nozzle.network.calibration.data.accuracies import read_accuracies
from nozzle.network.calibration.data.biases import Biases
from nozzle.network.calibration.data.campaign import Campaign, read_campaign, rig_of
from nozzle.network.calibration.data.sigmas import Sigmas, read_sigmas
from nozzle.network.calibration.fit.predictor import Predictor
from nozzle.network.calibration.fit.rounds import fit
from nozzle.network.calibration.fit.unknowns import Unknowns
from nozzle.network.calibration.request import CalibrationRequest
from nozzle.network.calibration.results import Calibration, FittedParameter, Sources
from nozzle.network.calibration.review import instruments, verdict, warnings
from nozzle.network.calibration.review.assessment import Assessment, assess
from nozzle.network.calibration.review.predictions import predict, predicted_names
from nozzle.network.calibration.review.residuals import Before, chi_square_before, sensor_fits
from nozzle.network.calibration.review.suggestions import suggest_sensors
from nozzle.network.solver.state import Indices
from nozzle.optimize import Stop
from nozzle.tables import Table

_POINTS_BEFORE, _POINTS_AFTER = 200, 24
"""The network as given, and what other instruments would do, are solved for samples: a whole pass
would add half to the cost."""
_WATCHED_POINTS, _WATCHED_SLOPES = 500, 8_000_000
_HISTORY = 200


def check_calibration(request: CalibrationRequest, table: Table) -> None:
    """Raise the InputError that `calibrate` would raise, without fitting anything."""
    _read(request, table)


def calibrate(
    request: CalibrationRequest, table: Table, *, progress: ProgressCallback | None = None
) -> Calibration:
    """Fit the request's parameters to the measurements in `table`, by weighted least squares.

    A fit that cannot be trusted is returned with the verdict `doubtful`, and warnings that say why.
    Raises InputError for a file that cannot be used, and SolverError if no point can be solved.
    """
    campaign, sigmas, biases, input_notices = _read(request, table)
    unknowns = Unknowns(request.network, request.parameters, biases.shares)
    predictor = Predictor(request.network, campaign, unknowns, biases, sigmas.inputs, progress)
    order = np.random.default_rng([request.seed, 1]).permutation(campaign.rows.size)

    predictor.stage = "Solving the network as given"
    before = Before(order, predictor.predict(unknowns.given, order[:_POINTS_BEFORE]))

    predictor.stage = "Fitting"
    room = max(1, _WATCHED_SLOPES // (len(campaign.sensors) * unknowns.size.size))
    watched = np.sort(order[: min(_WATCHED_POINTS, room)])
    assessment = assess(request, fit(request, predictor, sigmas, watched, unknowns.start), order)
    found, uncertainty, quality = assessment.fit, assessment.uncertainty, assessment.quality
    network = unknowns.network(found.values)

    predictor.stage = "Checking the sensors"
    predictor.objective = found.history[-1].objective if found.history else None
    predictor.report()
    findings = verdict.check_residuals(assessment, sigmas)
    enough = max(_POINTS_AFTER, 3 * unknowns.count // len(campaign.sensors))
    sample = order[~found.misfit.aside[order]][:enough]
    parameters = _parameters(assessment, sample)
    suggested = suggest_sensors(found, uncertainty, sample[:_POINTS_AFTER])
    predictions, prediction_notices = predict(request, assessment)
    skipped_rows = warnings.skipped_rows(found)
    reasons, notes = verdict.split(
        [
            *warnings.convergence_notices(found, request.method),
            *campaign.notices,
            *findings.notices,
            *verdict.check_values(assessment, parameters, network),
            *quality.notices,
            *(warnings.held_notices(request.network, campaign) if quality.poor else ()),
            *warnings.data_notices(found),
            *warnings.alternative_notices(parameters, assessment.alternative),
            *warnings.bias_notices(
                parameters, instruments.without_bias(found), len(campaign.all_columns)
            ),
            *warnings.parameter_notices(parameters),
            *prediction_notices,
            *input_notices,
            *campaign.reading.warnings,
        ]
    )
    unsolved = int(found.misfit.aside.sum())
    kept = np.unique(np.linspace(0, len(found.history) - 1, _HISTORY).astype(int))
    return Calibration(
        verdict="doubtful" if reasons else "sound",
        verdict_reasons=list(dict.fromkeys(reason.code for reason in reasons)),
        parameters=parameters,
        converged=found.status is Stop.CONVERGED,
        message=warnings.stop_message(found.status),
        chi_square=quality.chi_square,
        chi_square_before=chi_square_before(found, before, quality.readings),
        degrees_of_freedom=quality.freedom,
        reduced_chi_square=quality.reduced,
        chi_square_is_evidence=not found.sigmas.from_residuals.any(),
        error_scale=quality.error_scale,
        readings=quality.readings,
        points=order.size - unsolved,
        points_before=before.points.size,
        passes=predictor.passes,
        history=[found.history[i] for i in kept] if found.history else [],
        method=request.method,
        loss=request.loss,
        seed=request.seed,
        correlations=uncertainty.correlations(),
        sensors=sensor_fits(found, before, findings.suspects),
        suspect_sensors=findings.suspects,
        outliers=findings.outliers,
        biases=instruments.fitted_biases(found, uncertainty),
        predictions=predictions,
        suggested_sensors=suggested,
        log=campaign.log,
        sources=_sources(request),
        skipped_points=len(campaign.skipped) + unsolved,
        skipped_rows=skipped_rows,
        table=campaign.reading,
        network=network,
        warnings=reasons + notes,
    )


def _read(
    request: CalibrationRequest, table: Table
) -> tuple[Campaign, Sigmas, Biases, list[Notice]]:
    if request.predict:
        predicted_names(request)
    campaign = read_campaign(request, table)
    sigma, sigma_notices = read_accuracies(request, campaign, "sigma")
    bias, bias_notices = read_accuracies(request, campaign, "bias")
    return (
        campaign,
        read_sigmas(campaign, sigma),
        Biases(campaign, bias),
        sigma_notices + bias_notices,
    )


def _parameters(assessment: Assessment, sample: Indices) -> list[FittedParameter]:
    found, uncertainty, scale = (
        assessment.fit,
        assessment.uncertainty,
        assessment.quality.error_scale,
    )
    return [
        each.model_copy(
            update={
                "budget": budget,
                "typical_error": float(np.hypot(each.standard_error, shift)) if shift else None,
            }
            if each.standard_error
            else {}
        )
        for each, budget, shift in zip(
            uncertainty.parameters(scale),
            instruments.budgets(found, uncertainty, scale),
            instruments.typical_shifts(found, sample),
            strict=True,
        )
    ]


def _sources(request: CalibrationRequest) -> Sources:
    rig, network = rig_of(request), request.network.model_dump_json(exclude_defaults=True)
    return Sources(
        network=request.network_name,
        network_sha256=hashlib.sha256(network.encode()).hexdigest(),
        rig=rig.name,
        rig_id=rig.id,
        rig_revision=rig.revision,
    )
