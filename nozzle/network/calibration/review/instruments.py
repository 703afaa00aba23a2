"""What each instrument does to the parameters, and what the fit makes of its fixed error."""

from typing import Literal

import numpy as np

from nozzle.network.calibration.data.columns import typical, unit
from nozzle.network.calibration.fit.rounds import Fit
from nozzle.network.calibration.results import Contribution, FittedBias
from nozzle.network.calibration.review.uncertainty import Uncertainty, regularized_inverse
from nozzle.network.solver.state import Array, Indices

_LINES, _LEAST_SHARE = 8, 0.01


def fitted_biases(fit: Fit, uncertainty: Uncertainty) -> list[FittedBias]:
    campaign, count = fit.campaign, fit.misfit.unknowns.count
    units = dict(
        zip(campaign.all_columns, map(unit, campaign.input_names + campaign.sensors), strict=True)
    )
    errors = np.minimum(np.sqrt(uncertainty.covariance.diagonal()[count:]), 1)
    tags = campaign.tags
    return [
        FittedBias(
            column=column,
            tag=tags.get(column),
            kind=kind,
            unit=units.get(column, "Pa") if kind == "offset" else "",
            stated=stated,
            value=value * stated,
            standard_error=error * stated,
        )
        for (column, kind, stated), value, error in zip(
            fit.misfit.predictor.biases.parts, fit.values[count:], errors, strict=True
        )
    ]


def budgets(fit: Fit, uncertainty: Uncertainty, error_scale: float) -> list[list[Contribution]]:
    """Each parameter's variance by source. Scatter's part is shared out on the watched points."""
    campaign, unknowns = fit.campaign, fit.misfit.unknowns
    covariance = uncertainty.covariance[:, : unknowns.count]
    of_priors = (covariance * unknowns.prior_weight[:, None]) ** 2
    watched = fit.misfit.watch(fit.survey)
    influence = watched.covariance.weigh(watched.slopes @ covariance)
    through_inputs = watched.covariance.loads.mT @ influence
    of_scatter = np.vstack([(through_inputs**2).sum(axis=0), (influence**2).sum(axis=0)])
    whole = np.maximum(covariance.diagonal() - of_priors.sum(axis=0), 0)
    of_scatter *= error_scale**2 * whole / np.maximum(of_scatter.sum(axis=0), 1e-300)
    of_priors[: unknowns.count] *= error_scale**2
    sources: list[tuple[str, Literal["bias", "scatter", "prior"]]] = []
    sources += [(label, "prior") for label in unknowns.labels]
    sources += [(part.column, "bias") for part in fit.misfit.predictor.biases.parts]
    sources += [(column, "scatter") for column in campaign.all_columns[-len(of_scatter) :]]
    # An instrument's offset and gain make one line.
    lines = {source: i for i, source in enumerate(dict.fromkeys(sources))}
    variances = np.zeros((len(lines), unknowns.count))
    np.add.at(variances, [lines[each] for each in sources], np.vstack([of_priors, of_scatter]))
    names, found = list(lines), []
    for shares in (variances / np.maximum(variances.sum(axis=0), 1e-300)).T:
        main = [i for i in np.argsort(-shares)[:_LINES] if shares[i] >= _LEAST_SHARE]
        budget = [Contribution(source=names[i][0], kind=names[i][1], share=shares[i]) for i in main]
        if (rest := 1 - shares[main].sum()) > 1e-9:
            budget.append(Contribution(source="all others", kind="other", share=rest))
        found.append(budget)
    return found


def without_bias(fit: Fit) -> list[str]:
    """The columns for which no fixed error is stated."""
    stated = {part.column for part in fit.misfit.predictor.biases.parts}
    return [column for column in fit.campaign.all_columns if column not in stated]


def typical_shifts(fit: Fit, sample: Indices) -> Array:
    """The standard deviation by which typical gain errors in those columns move each parameter."""
    campaign, misfit, unknowns = fit.campaign, fit.misfit, fit.misfit.unknowns
    if not (columns := without_bias(fit)):
        return np.zeros(unknowns.count)
    gains = np.array([typical(name).gain for name in campaign.input_names + campaign.sensors])
    gains *= np.isin(campaign.all_columns, columns)
    inputs, zeros = len(campaign.input_names), misfit.predictor.biases.zeros
    size = np.maximum(fit.values, unknowns.size)
    information, pulls = np.zeros((size.size, size.size)), np.zeros((gains.size, size.size))
    for points, found in misfit.predictor.with_input_slopes(fit.values, sample):
        _, _, weights, slopes, covariance = misfit.compare(found, points)
        weighed = covariance.weigh(slopes * size)
        information += np.tensordot(slopes * size, weighed, ((0, 1), (0, 1)))
        weighed *= weights[:, :, None]
        levels = np.nan_to_num(found.readings - zeros[inputs:])
        pulls[inputs:] += np.einsum("ps,psu->su", levels, weighed)
        if found.by_input is not None:
            changes = (
                np.nan_to_num(found.by_input) * (campaign.inputs[points] - zeros[:inputs])[:, None]
            )
            pulls[:inputs] += np.tensordot(changes, weighed, ((0, 1), (0, 1)))
    share = sample.size / np.count_nonzero(~misfit.aside)
    inverse = regularized_inverse(
        information / share + np.diag((unknowns.prior_weight * size) ** 2)
    )[0]
    shifts = (gains[:, None] * pulls / share) @ inverse * size
    return np.linalg.norm(shifts[:, : unknowns.count], axis=0)
