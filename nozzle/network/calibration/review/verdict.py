"""Every reason not to trust a calibration. With none, it is sound."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from nozzle._schema import Notice
from nozzle.network.calibration.data.columns import listed, tagged
from nozzle.network.calibration.data.sigmas import Sigmas
from nozzle.network.calibration.results import FittedParameter, Outlier, SuspectSensor
from nozzle.network.calibration.review import warnings
from nozzle.network.calibration.review.assessment import Assessment
from nozzle.network.calibration.review.outliers import screen
from nozzle.network.calibration.review.patterns import correlation_notices
from nozzle.network.calibration.review.suspects import find_suspects
from nozzle.network.model import Network
from nozzle.optimize import Stop

_DOUBTFUL = {
    "not_converged",
    "nothing_steady",
    "unsteady_stretch",
    "suspect_sensor",
    "suspect_rows",
    "unphysical_value",
    "pressed_on_bound",
    "poor_fit",
    "correlated_residuals",
    "unsolved_points",
    "several_fits",
    "no_redundancy",
    "nothing_determined",
}
_SURELY = 3.0
"""Standard errors."""
_MAIN_SHARE = 0.15


class Findings(NamedTuple):
    suspects: list[SuspectSensor]
    outliers: list[Outlier]
    notices: list[Notice]


def split(notices: list[Notice]) -> tuple[list[Notice], list[Notice]]:
    """The reasons for doubt, and the other warnings."""
    return [n for n in notices if n.code in _DOUBTFUL], [
        n for n in notices if n.code not in _DOUBTFUL
    ]


def check_residuals(assessment: Assessment, first_sigmas: Sigmas) -> Findings:
    fit = assessment.fit
    # The residuals of an unfinished fit would accuse sound sensors.
    if fit.status is not Stop.CONVERGED:
        return Findings([], [], [])
    screened = screen(fit, first_sigmas)
    suspects = find_suspects(fit, screened)
    notices = list(warnings.suspect_notices(fit.campaign, suspects, screened.bad_points))
    return Findings(
        suspects, screened.outliers, [*correlation_notices(fit, bool(notices)), *notices]
    )


def check_values(
    assessment: Assessment, parameters: list[FittedParameter], calibrated: Network
) -> Iterator[Notice]:
    """Values that no hardware has, and values that only a bound holds."""
    fit, tags = assessment.fit, assessment.fit.campaign.tags
    elements = {element.id: element for element in calibrated.elements}
    for each in parameters:
        if not each.standard_error or not each.value:
            continue
        for element in map(elements.__getitem__, each.elements):
            value = element.properties()[each.name]
            low, high = element.FIELDS[each.name].plausible or (-np.inf, np.inf)
            # One that the network was given with is the user's own choice.
            given = value * each.start / each.value
            slack = 2 * each.standard_error * value / each.value
            if low <= given <= high and not low - slack <= value <= high + slack:
                main = [line.source for line in each.budget if line.share > _MAIN_SHARE]
                named = [tagged(c, tags) for c in dict.fromkeys(main) if c in tags]
                message = (
                    f"The fit puts {element.id}.{each.name} at {value:.4g}, outside the "
                    f"{low:g} to {high:g} that real hardware has. Check the element's sizes"
                    + f", and the mapping and unit of {listed(named)}"
                    * bool(named)
                )
                yield Notice(code="unphysical_value", message=f"{message}.")
                break
    assert fit.survey.sums is not None
    unknowns = fit.misfit.unknowns
    gradient = fit.survey.sums.gradient + unknowns.prior_weight * fit.misfit.prior_residuals(
        fit.values
    )
    pulls = np.abs(gradient)[: unknowns.count] * assessment.uncertainty.errors
    if fit.status is Stop.CONVERGED and (
        pressed := [
            each.label
            for each, pull in zip(parameters, pulls / assessment.quality.error_scale, strict=True)
            if each.on_bound and each.standard_error and pull > _SURELY
        ]
    ):
        message = (
            f"The data ask for {listed(pressed)} well beyond the bound. Either the bound is too "
            "tight, or the network or a sensor is wrong near there."
        )
        yield Notice(code="pressed_on_bound", message=message)
    if not any(each.identifiable for each in parameters):
        message = "The data determine none of the parameters, so no value is a measured one."
        yield Notice(code="nothing_determined", message=message)
