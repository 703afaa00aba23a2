"""What a user must know of a calibration's data, method and parameters."""

from collections import Counter
from collections.abc import Iterator

import numpy as np

from nozzle._schema import Notice
from nozzle.network.calibration.data.campaign import Campaign
from nozzle.network.calibration.data.columns import Mask, listed, rows_named
from nozzle.network.calibration.fit.rounds import Fit
from nozzle.network.calibration.request import Method
from nozzle.network.calibration.results import FittedParameter, SkippedRow, SuspectSensor
from nozzle.network.calibration.review.alternative_fits import Alternative
from nozzle.network.model import Network
from nozzle.optimize import Stop

_LISTED_ROWS, _EXPLAINED_ROWS, _NAMED_SETS = 100, 10, 10
_FAR = 5
_REMEDIES = {
    "biased": "Check its mapping and unit, correct or remove the column, or raise its bias",
    "noisy": "Check its mapping, remove the column, or raise its sigma",
    "stuck": "Remove the column",
}
_STOPPED = {
    Stop.CONVERGED: "the least chi-square was reached",
    Stop.BUDGET: "the limit of passes was reached before the least chi-square",
    Stop.ITERATIONS: "the estimated sigmas, or the set of solvable points, did not settle",
}


def stop_message(status: Stop) -> str:
    return _STOPPED.get(status, "the method could come no nearer to the least chi-square")


def convergence_notices(fit: Fit, method: Method) -> Iterator[Notice]:
    if fit.status is Stop.CONVERGED:
        return
    misfit = fit.misfit
    remedy = "Use the method mulstreg." if method != "mulstreg" else "Start nearer, or add bounds."
    if fit.status is Stop.BUDGET:
        remedy = f"Raise max_passes. {remedy}"
    if fit.status is Stop.STALLED and misfit.blocking.any():
        rows = fit.campaign.where(misfit.blocking)
        remedy = f"The network cannot be solved in {rows} at better values; check or remove them."
    message = (
        f"The fit has not converged: {stop_message(fit.status)}, which is about "
        f"{misfit.offset(fit.survey.x).fall:.3g} lower. Do not rely on the values or their errors. "
    )
    yield Notice(code="not_converged", message=message + remedy)


def skipped_rows(fit: Fit) -> list[SkippedRow]:
    """The first rows that are not in the fit. Each explanation costs a solve, so a few have one."""
    predictor = fit.misfit.predictor
    reasons = dict(predictor.campaign.skipped)
    for i, point in enumerate(np.flatnonzero(fit.misfit.aside)[:_LISTED_ROWS]):
        why = f": {predictor.explain(fit.values, point)}" if i < _EXPLAINED_ROWS else ""
        reasons[int(predictor.campaign.rows[point])] = f"the network cannot be solved{why}"
    return [SkippedRow(row=row, reason=reasons[row]) for row in sorted(reasons)[:_LISTED_ROWS]]


def data_notices(fit: Fit) -> Iterator[Notice]:
    campaign = fit.campaign
    if unsolved := np.flatnonzero(fit.misfit.aside).tolist():
        message = (
            f"The network cannot be solved in {campaign.where(unsolved)}, with its starting values "
            f"or the fitted ones, so {len(unsolved):,} of {campaign.rows.size:,} operating points "
            "are not in the fit. If the rig really ran there, the network is wrong."
        )
        yield Notice(code="unsolved_points", message=message)
    if campaign.skipped:
        reason = Counter(campaign.skipped.values()).most_common(1)[0][0]
        message = (
            f"The fit leaves out {rows_named(sorted(campaign.skipped))}; most often, {reason}."
        )
        yield Notice(code="skipped_points", message=message)
    if fit.two_states:
        rows = campaign.where(fit.two_states)
        message = (
            f"Rotation allows the network a second steady state in {rows}, and perhaps elsewhere. "
            "The fit uses the state that is nearer to the readings, which need not be the one "
            "that solving the calibrated network gives."
        )
        yield Notice(code="several_solutions", message=message)
    columns = np.array(campaign.columns)
    if estimated := columns[fit.sigmas.from_residuals].tolist():
        message = (
            f"No sigma was given for {listed(estimated)}, so each was estimated from its scatter "
            "about the fit. Chi-square is then near 1 whatever is wrong there, and the verdict "
            "rests on the pattern and size of the residuals."
        )
        yield Notice(code="sigma_estimated", message=message)
    if assumed := columns[np.equal(fit.sigmas.sources, "assumed")].tolist():
        message = (
            f"No sigma was given for {listed(assumed)}, and there are too few readings to estimate "
            "one. The error bars assume 0.2 % of a pressure, 0.5 % of a temperature, and 1 % "
            "of a flow or a pressure drop."
        )
        yield Notice(code="sigma_assumed", message=message)


def suspect_notices(
    campaign: Campaign, suspects: list[SuspectSensor], bad_points: Mask
) -> Iterator[Notice]:
    leave_out = "Correct the stretches" if campaign.averages else "Name the rows in exclude_rows"
    for suspect in suspects:
        remedy = leave_out if suspect.kind == "spikes" else _REMEDIES[suspect.kind]
        message = f"{suspect.message} It is still in the fit. {remedy}, and calibrate again."
        yield Notice(code="suspect_sensor", message=message)
    if bad_points.any():
        message = (
            f"Many sensors are far from the prediction in {campaign.where(bad_points)}. Check the "
            f"boundary values there, and whether the rig had settled. {leave_out} if not."
        )
        yield Notice(code="suspect_rows", message=message)


def bias_notices(
    parameters: list[FittedParameter], columns: list[str], of: int
) -> Iterator[Notice]:
    """About the `columns` that have no stated fixed error, out `of` so many."""
    if not columns:
        return
    whose = "" if len(columns) == of else f" of {listed(columns)}"
    message = f"The error bars leave out the fixed errors{whose}: no bias is given."
    if ratios := {
        each.label: each.typical_error / each.standard_error
        for each in parameters
        if each.identifiable and each.typical_error and each.standard_error
    }:
        most, middle = max(ratios, key=ratios.__getitem__), float(np.median(list(ratios.values())))
        worst = f", and that of {most} {ratios[most]:.1f} times" * (ratios[most] > 1.2 * middle)
        message += (
            " With typical instruments (0.1 % on pressure, 0.2 % on temperature, 0.5 % on flow) "
            f"they would be about {middle:.1f} times as wide{worst}."
        )
    message += " Give each data sheet's accuracy as `bias`."
    yield Notice(code="bias_left_out", message=message)


def held_notices(network: Network, campaign: Campaign) -> Iterator[Notice]:
    """For a poor fit: a missing column of boundary values looks like a wrong network."""
    given = set(campaign.input_names)
    held = [
        f"{node.id}.{name}"
        for node in network.nodes
        for name in ("pressure", "mass_flow")
        if getattr(node, name) and (node.id, name) not in given
    ]
    if held:
        message = (
            f"The file has no column for {listed(held)}, so the network's own value was used in "
            "every row. If the rig ran at another, that may be why the fit is poor."
        )
        yield Notice(code="boundary_held", message=message)


def alternative_notices(
    parameters: list[FittedParameter], alternative: Alternative | None
) -> Iterator[Notice]:
    if alternative is None:
        return
    others = [
        f"{each.label} at {value:.4g} in place of {each.value:.4g}"
        for each, value in zip(parameters, alternative.values, strict=False)
        if each.reason == "ambiguous"
    ]
    if others:
        message = (
            f"A second set of values fits about as well, with {listed(others)}. The data cannot "
            "tell which is right. Give bounds or priors that rule one out, or add a sensor there."
        )
        yield Notice(code="several_fits", message=message)


def parameter_notices(parameters: list[FittedParameter]) -> Iterator[Notice]:
    if unseen := [each.label for each in parameters if each.reason == "unseen"]:
        message = f"No sensor responds to {listed(unseen)}, so the data say nothing of the value."
        yield Notice(code="unidentifiable", message=message)
    named: set[str] = set()
    sets = []
    for each in parameters:
        if each.reason == "inseparable" and each.label not in named:
            sets.append([each.label, *each.confounded_with])
            named.update(sets[-1])
    for labels in sets[:_NAMED_SETS]:
        message = (
            f"These are not separable: {listed(labels)}. The data fix only their joint effect, so "
            "the values are one set of many. Add a sensor between them, hold all but one fixed, "
            "give priors, or let them share a multiplier."
        )
        yield Notice(code="not_separable", message=message)
    if weak := [each.label for each in parameters if each.reason == "weak"]:
        message = (
            f"The data hardly determine {listed(weak)}. Add sensors near there, or operating "
            "points that differ more."
        )
        yield Notice(code="unidentifiable", message=message)
    if bounded := [f"{each.label} ({each.on_bound})" for each in parameters if each.on_bound]:
        message = (
            f"The fit ends on a bound of {listed(bounded)}. The data may want a value beyond it; "
            "if so, other parameters make up for it and the intervals do not hold."
        )
        yield Notice(code="on_bound", message=message)
    if far := [each.label for each in parameters if each.identifiable and _moved_far(each)]:
        message = (
            f"The fit changes {listed(far)} by more than {_FAR} times. Check that such a value is "
            "possible; if not, give bounds."
        )
        yield Notice(code="large_change", message=message)
    if moved := [p.label for p in parameters if not p.bounds[0] <= p.start <= p.bounds[1]]:
        message = f"The network's value of {listed(moved)} is outside its bounds, and was moved in."
        yield Notice(code="start_outside_bounds", message=message)


def _moved_far(parameter: FittedParameter) -> bool:
    return parameter.start > 0 and not 1 / _FAR <= parameter.value / parameter.start <= _FAR
