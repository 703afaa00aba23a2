"""Standard errors, correlations, and what the data cannot determine."""

import numpy as np

from nozzle.network.calibration.data.columns import Mask
from nozzle.network.calibration.fit.unknowns import Unknowns
from nozzle.network.calibration.request import members
from nozzle.network.calibration.results import Correlation, FittedParameter, Reason
from nozzle.network.calibration.review.identifiability import blind_pairs
from nozzle.network.model import Network
from nozzle.network.solver.batch import Name
from nozzle.network.solver.state import Array

Z_95 = 1.959964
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

    Every error is marginal: it allows for all the other unknowns, determined or not.
    """

    def __init__(
        self,
        network: Network,
        sensors: list[Name],
        unknowns: Unknowns,
        values: Array,
        curvature: Array,
    ) -> None:
        self._unknowns, own = unknowns, slice(unknowns.count)
        size = np.maximum(values, unknowns.size)
        data = curvature * size * size[:, None]
        priors = (unknowns.prior_weight * size) ** 2
        covariance, ridge = regularized_inverse(data + np.diag(priors))
        self.rank = round(float(np.sum(covariance * data)))
        """How many degrees of freedom the fit takes from the data."""
        self.covariance = covariance * size * size[:, None]
        """Of all the unknowns. What follows is of the parameters alone."""
        self._ridge = (ridge / size**2)[own]
        size, data, priors, covariance = (
            size[own],
            data[own, own],
            priors[own],
            covariance[own, own],
        )
        self._values, ridge, variance = values[own], ridge[own], covariance.diagonal()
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
        tolerable = np.maximum(self._values / 2, unknowns.size[own] / 10)
        within_bounds = Z_95 * alone < (unknowns.upper - unknowns.lower)[own] / 2
        informative = (alone < tolerable) & within_bounds & (precision > 1e-9 / variance)
        self.identifiable: Mask = informative & ~self._unlimited & ~self._unseen & ~blind
        self._ambiguous = np.zeros(unknowns.count, bool)

    def unbound(self, which: Mask) -> None:
        """Record that the data set no upper limit to these parameters."""
        self._unlimited |= which
        self.identifiable &= ~which

    def refute(self, which: Mask) -> None:
        """Record that these parameters fit as well at values far outside their error bars."""
        self._ambiguous |= which
        self.identifiable &= ~which

    def widened(self, error_scale: float, slopes: Array | None = None) -> Array:
        """The errors of the parameters, or of what has these `slopes` with them, in a fit that is
        poor by `error_scale`. The part from fixed errors is as stated, whatever the scatter."""
        count = self._unknowns.count
        slopes = np.eye(count) if slopes is None else slopes
        spread = slopes @ self.covariance[:count]
        variance = np.maximum((spread[:, :count] * slopes).sum(axis=1), 0)
        fixed = np.minimum((spread[:, count:] ** 2).sum(axis=1), variance)
        return np.sqrt(fixed + error_scale**2 * (variance - fixed))

    def propagate(self, slopes: Array, error_scale: float) -> Array:
        """As `widened`, but infinite for what rests on a parameter that has no error bar."""
        own, plain = slice(self._unknowns.count), self.widened(1, slopes)
        spread = (slopes @ self.covariance[own, own]) ** 2
        through = (spread / self.errors**2)[:, self._unlimited | self._ambiguous]
        unknown = np.maximum(through.max(axis=1, initial=0), spread @ self._ridge) > plain**2 / 2
        return np.where(unknown, np.inf, self.widened(error_scale, slopes))

    def parameters(self, error_scale: float) -> list[FittedParameter]:
        return [self._parameter(*each) for each in enumerate(self.widened(error_scale))]

    def correlations(self) -> list[Correlation]:
        labels = self._unknowns.labels
        first, second = np.nonzero(np.triu(np.abs(self._correlation) >= _STRONG, 1))
        strengths = self._correlation[first, second]
        return [
            Correlation(first=labels[first[k]], second=labels[second[k]], coefficient=strengths[k])
            for k in np.argsort(-np.abs(strengths), kind="stable")[:_MOST_PAIRS]
        ]

    def _parameter(self, j: int, widened: float) -> FittedParameter:
        unknowns = self._unknowns
        parameter, value = unknowns.parameters[j], self._values[j]
        low, high = unknowns.lower[j], unknowns.upper[j]
        error = interval = None
        if not (self._unlimited[j] or self._ambiguous[j]):
            error = min(widened, parameter.prior.sigma) if parameter.prior else widened
            interval = max(low, value - Z_95 * error), min(high, value + Z_95 * error)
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
