"""The calibrated network at conditions that the user names, with error bars."""

from collections.abc import Iterator
from contextlib import suppress

import numpy as np

from nozzle._errors import InputError, SolverError
from nozzle._schema import Notice, suggest
from nozzle.network.calibration.data.campaign import Campaign
from nozzle.network.calibration.data.columns import listed, unit
from nozzle.network.calibration.request import MAX_PREDICTED, CalibrationRequest
from nozzle.network.calibration.results import Prediction
from nozzle.network.calibration.review.assessment import Assessment
from nozzle.network.calibration.review.uncertainty import Z_95
from nozzle.network.cases import LoadCase
from nozzle.network.model import FlowRequest, Network
from nozzle.network.solution import solve
from nozzle.network.solver.batch import Name, input_names, reading_names

_USUAL = ("backflow_margin", "wall_temperature_max", "mass_flow", "temperature")
"""What is predicted unless the request says otherwise, in the order in which room is given."""
_BEYOND = 0.1
"""Of a boundary value: how far outside the tested range a case may be without a word."""


def predicted_names(request: CalibrationRequest) -> list[Name]:
    settable = set(input_names(request.network))
    known = {".".join(n): n for n in reading_names(request.network) if n not in settable}
    for i, column in enumerate(request.predict):
        if column not in known:
            raise InputError(f"cannot be predicted; {suggest(column, known)}", f"predict.{i}")
    if request.predict:
        return [known[column] for column in dict.fromkeys(request.predict)]
    # A supply has a margin too, which is negative and means nothing.
    exits = {node.id for node in request.network.nodes if node.role == "exit"}
    with suppress(SolverError):
        exits |= solve(FlowRequest(network=request.network.under({}))).exits.keys()
    meant = [name for name in known.values() if name[1] != "backflow_margin" or name[0] in exits]
    return [name for kind in _USUAL for name in meant if name[1] == kind][:MAX_PREDICTED]


def predict(
    request: CalibrationRequest, assessment: Assessment
) -> tuple[list[Prediction], list[Notice]]:
    if not (request.network.cases or request.predict):
        return [], []
    fit, names = assessment.fit, predicted_names(request)
    cases = [LoadCase(name="as drawn"), *request.network.cases]
    found, failed = [], []
    for case in cases:
        solved = fit.misfit.predictor.read_in(case.values, fit.values, names)
        assert solved.jacobian is not None
        failed += [case.name] * (not solved.converged[0])
        errors = assessment.uncertainty.propagate(
            solved.jacobian[0], assessment.quality.error_scale
        )
        found += [
            _prediction(case.name, name, value, error)
            for name, value, error in zip(names, solved.readings[0], errors, strict=True)
            if np.isfinite(value)
        ]
    notices = list(_beyond_the_tests(request.network, fit.campaign, cases))
    if failed:
        message = f"The calibrated network has no solution in these cases: {listed(failed)}."
        notices.append(Notice(code="case_unsolved", message=message))
    if unsafe := [
        f"{each.column} ({each.case})"
        for each in found
        if each.column.endswith(".backflow_margin") and (each.interval or [each.value])[0] < 0
    ]:
        message = f"These margins may be below zero, so that hot gas flows in: {listed(unsafe)}."
        notices.append(Notice(code="margin_not_assured", message=message))
    return found, notices


def _prediction(case: str, name: Name, value: float, error: float) -> Prediction:
    known = np.isfinite(error)
    return Prediction(
        case=case,
        column=".".join(name),
        unit=unit(name),
        value=value,
        standard_error=error if known else None,
        interval=(value - Z_95 * error, value + Z_95 * error) if known else None,
    )


def _beyond_the_tests(
    network: Network, campaign: Campaign, cases: list[LoadCase]
) -> Iterator[Notice]:
    logged = LoadCase(name="logged", values=dict.fromkeys(map(".".join, campaign.input_names), 0))
    names, points = network.case_points([*cases, logged])
    tested = dict(zip(campaign.input_names, campaign.inputs.T, strict=True))
    outside = np.zeros(len(cases), bool)
    for name, asked in zip(names, np.array(points)[:-1].T, strict=True):
        # What the file does not set was as drawn, which is the first case.
        values = tested.get(name, asked[:1])
        slack = _BEYOND * np.abs(values).max()
        outside |= (asked < values.min() - slack) | (asked > values.max() + slack)
    if outside.any():
        which = listed([case.name for case, far in zip(cases, outside, strict=True) if far])
        message = (
            f"These cases lie outside the tested conditions: {which}. Their error bars hold only "
            "if the fitted values, and the elements' laws, hold there too."
        )
        yield Notice(code="beyond_the_tests", message=message)
