"""Standard errors, correlations, and what the data cannot determine."""

import numpy as np

from nozzle.network.calibration.data.campaign import Mask
from nozzle.network.calibration.fit.unknowns import Unknowns
from nozzle.network.calibration.request import members
from nozzle.network.calibration.results import Correlation, FittedParameter, Reason
from nozzle.network.calibration.review.identifiability import blind_pairs
from nozzle.network.model import Network
from nozzle.network.solver.batch import Name
from nozzle.network.solver.state import Array

_Z_95 = 1.959964
_VAGUE = 1e-2
"""The precision of a prior ten times as wide as the parameter, which makes the inverse exist."""
_ROUNDING = 1e-13
_STRONG, _MOST_PAIRS, _MOST_PARTNERS = 0.9, 200, 10


def regularized_inverse(information: Array) -> tuple[Array, Array]:
    """The covariance of parameters that are in units of their own size, and the ridge added."""
    ridge = _VAGUE + _ROUNDING * len(information) * information.diagonal()
    scale = np.sqrt(information.diagonal() + ridge)
    outer = scale * scale[:, None]
    return np.linalg.inv((information + np.diag(ridge)) / outer) / outer, ridge


class Uncertainty:
    """From the Gauss-Newton matrix of the data at the fitted values.

    Every error is marginal: it allows for all the other parameters, determined or not.
    """

    def __init__(
        self,
        network: Network,
        sensors: list[Name],
        unknowns: Unknowns,
        values: Array,
        curvature: Array,
    ) -> None:
        self._unknowns, self._values = unknowns, values
        size = np.maximum(values, unknowns.size)
        data = curvature * size * size[:, None]
        priors = (unknowns.prior_weight * size) ** 2
        covariance, ridge = regularized_inverse(data + np.diag(priors))
        variance = covariance.diagonal()
        self.rank = round(float(np.sum(covariance * data)))
        """How many degrees of freedom the fit takes from the data."""
        self.errors = np.sqrt(variance) * size
        self._correlation = np.clip(covariance / np.sqrt(variance * variance[:, None]), -1, 1)
        self._unseen = data.diagonal() < _VAGUE
        # A variance that comes from the ridge has no limit in the data. It is let pass if small:
        # a wide passage is known well, whatever becomes of a pinhole beside it.
        from_ridge = covariance**2 @ ridge > variance / 2
        harmless = (variance < 1e-4) & (variance * data.diagonal() < 1e9)
        # A partner with a prior is held, so does not trade against anything.
        self._blind = blind_pairs(network, sensors, unknowns, data, ~self._unseen) & (priors == 0)
        blind = self._blind.any(axis=1)
        self._unlimited = (from_ridge & ~harmless) | (blind & (priors == 0))
        # What the data and the other priors say of a parameter, without its own prior.
        precision = np.maximum(1 / variance - priors - ridge, 1e-12 / variance)
        alone = size / np.sqrt(precision)
        tolerable = np.maximum(values / 2, unknowns.size / 10)
        within_bounds = _Z_95 * alone < (unknowns.upper - unknowns.lower) / 2
        informative = (alone < tolerable) & within_bounds & (precision > 1e-9 / variance)
        self.identifiable: Mask = informative & ~self._unlimited & ~self._unseen & ~blind
        self._ambiguous = np.zeros(values.size, bool)

    def unbound(self, which: Mask) -> None:
        """Record that the data set no upper limit to these parameters."""
        self._unlimited |= which
        self.identifiable &= ~which

    def refute(self, which: Mask) -> None:
        """Record that these parameters fit as well at values far outside their error bars."""
        self._ambiguous |= which
        self.identifiable &= ~which

    def parameters(self, error_scale: float) -> list[FittedParameter]:
        return [self._parameter(j, error_scale) for j in range(self._values.size)]

    def correlations(self) -> list[Correlation]:
        labels = self._unknowns.labels
        first, second = np.nonzero(np.triu(np.abs(self._correlation) >= _STRONG, 1))
        strengths = self._correlation[first, second]
        return [
            Correlation(first=labels[first[k]], second=labels[second[k]], coefficient=strengths[k])
            for k in np.argsort(-np.abs(strengths), kind="stable")[:_MOST_PAIRS]
        ]

    def _parameter(self, j: int, error_scale: float) -> FittedParameter:
        unknowns = self._unknowns
        parameter, value = unknowns.parameters[j], self._values[j]
        low, high = unknowns.lower[j], unknowns.upper[j]
        error = interval = None
        if not (self._unlimited[j] or self._ambiguous[j]):
            error = self.errors[j] * error_scale
            if parameter.prior:
                error = min(error, parameter.prior.sigma)
            interval = max(low, value - _Z_95 * error), min(high, value + _Z_95 * error)
        partners = self._partners(j)
        reason: Reason | None = None
        if self._ambiguous[j]:
            reason = "ambiguous"
        elif not self.identifiable[j]:
            tied = partners and (
                self._unlimited[j] or abs(self._correlation[j, partners[0]]) > 0.99
            )
            reason = "unseen" if self._unseen[j] else "inseparable" if tied else "weak"
        return FittedParameter(
            label=unknowns.labels[j],
            element=parameter.element,
            elements=members(parameter),
            name=parameter.name,
            start=unknowns.given[j],
            value=value,
            standard_error=error,
            interval=interval,
            bounds=(low, high),
            on_bound="lower" if value <= low else "upper" if value >= high else None,
            identifiable=reason is None,
            reason=reason,
            confounded_with=[unknowns.labels[k] for k in partners],
        )

    def _partners(self, j: int) -> list[int]:
        if self.identifiable[j] or self._unseen[j] or self._ambiguous[j]:
            return []
        strength = np.abs(self._correlation[j])
        tied = (strength > _STRONG) | (self._unlimited[j] & self._unlimited & (strength > 0.05))
        tied = (tied | self._blind[j]) & (np.arange(strength.size) != j)
        return [int(k) for k in np.argsort(-strength, kind="stable") if tied[k]][:_MOST_PARTNERS]
