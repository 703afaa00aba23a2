"""The two levels: our model, and what the told runs show that it misses."""

from collections.abc import Sequence

import numpy as np

from nozzle.experiments.plates.regression import Array, Prior, Regression
from nozzle.experiments.plates.space import FLOW, STAGGERED, XN, Space, as_rows
from nozzle.experiments.results import Trial
from nozzle.plate import OptimizationRequest, SimulationArrays, simulate_many

WALLS = {
    "wall_temperature": ("wall_temperature_rms", "wall_temperature_max"),
    "wall_temperature_difference": (
        "wall_temperature_difference_rms",
        "wall_temperature_difference_max",
    ),
}
"""The outputs that each of the wall's limits may be on."""

Estimate = tuple[Array, Array]
"""The mean of a logarithm, and its standard deviation."""

_SCATTERS = {2e-4: 0.0, 3e-3: -1.0, 0.01: -1.0, 0.03: -2.0, 0.1: -4.0, 0.5: -6.0}
_CORRELATION = Prior(0.3, 0.04, 0.12, 0.8, {0.015: -1.0, 0.04: 0.0, 0.1: -1.0}, _SCATTERS)
# With the heat transfer known, little is left for the wall's model to get wrong.
_WALL = Prior(0.05, 0.003, 0.01, 0.8, {3e-4: 0.0, 0.003: 0.0, 0.015: -1.0, 0.05: -2.0}, _SCATTERS)
# A ratio to the model beyond this is more likely a slip of units, and must not swamp the others.
_LARGEST_LOG = np.log(5)
_NUDGE = 0.05


class Model:
    """The cheap level. Temperatures are counted from the coolant's, so that ratios mean much."""

    def __init__(self, request: OptimizationRequest) -> None:
        self.request = request
        self.flow_output = "pressure_drop" if request.conditions.mass_flow else "mass_flow"
        self.limited = {
            limit: names[getattr(request.limits, f"{limit}_basis") == "hottest_row"]
            for limit, names in WALLS.items()
        }
        """The output that each of the wall's limits is on."""

    def zero(self, output: str) -> float:
        is_wall = output in WALLS["wall_temperature"]
        return self.request.conditions.coolant_temperature if is_wall else 0.0

    def simulate(self, rows: Array, log_factor: Array | float = 0.0) -> SimulationArrays:
        xn, yn, zn, d = rows[:, XN:FLOW].T
        return simulate_many(
            self.request,
            xn,
            yn,
            zn,
            d,
            np.where(rows[:, STAGGERED] > 0, "staggered", "inline"),
            conditions={"mass_flow": rows[:, FLOW]} if self.request.conditions.mass_flow else None,
            nusselt_factor=np.exp(np.clip(log_factor, -4, 4)),
            skip_impossible=True,
        )

    def match(self, rows: Array, htc: Array) -> tuple[Array, SimulationArrays]:
        """The logarithm of the factor on Nu that gives this heat transfer, and the model with it.

        h is all but proportional to Nu, so substitution gains over a digit a step.
        """
        log_factor = np.zeros(len(rows))
        for _ in range(6):
            log_factor += np.log(htc / self.simulate(rows, log_factor).htc_rms)
        return log_factor, self.simulate(rows, log_factor)

    def log(self, output: str, values: Array) -> Array:
        return np.log(np.maximum(values - self.zero(output), 1e-12))


class CorrectedModel:
    """Regressions of ln(told / model): for Nu, for the flow, and for what the wall then leaves."""

    def __init__(self, model: Model, space: Space, trials: Sequence[Trial]) -> None:
        self._model, self._space = model, space
        outputs = [trial.outputs for trial in trials if trial.outputs]
        rows = as_rows([trial for trial in trials if trial.outputs])
        self.drop_limit = next(
            limit.limit
            for limit in space.optimum.simulation.constraints
            if limit.name == "pressure_drop"
        )

        def told(name: str) -> Array:
            return np.array([each.get(name, np.nan) for each in outputs])

        def fit(prior: Prior, values: Array) -> Regression:
            known = np.isfinite(values)
            values = np.clip(values[known], -_LARGEST_LOG, _LARGEST_LOG)
            return Regression(prior, space.features(rows[known]), values)

        log_factor, matched = model.match(rows, told("htc_rms"))

        def missed(name: str) -> Array:
            return model.log(name, told(name)) - self._log(name, matched)

        self._nusselt = fit(_CORRELATION, log_factor)
        self._rest = {model.flow_output: fit(_CORRELATION, missed(model.flow_output))}
        for names in WALLS.values():
            for name, other in (names, names[::-1]):
                own = missed(name)
                self._rest[name] = fit(_WALL, np.where(np.isnan(own), missed(other), own))
        self.outputs = ["htc_rms", *self._rest]

    def scatter(self, output: str) -> float:
        """The standard deviation of one run, as a share of the output."""
        return self._rest.get(output, self._nusselt).scatter

    def believe(self, rows: Array) -> None:
        """Count on runs that are still out to turn out as predicted."""
        for regression in (self._nusselt, *self._rest.values()):
            regression.believe(self._space.features(rows))

    def predict(
        self, rows: Array, outputs: Sequence[str]
    ) -> tuple[dict[str, Estimate], SimulationArrays]:
        """Estimates of these outputs, and the model with its Nusselt number corrected."""
        features = self._space.features(rows)
        log_factor, doubt = self._nusselt.predict(features)
        base = self._model.simulate(rows, log_factor)
        nudged = self._model.simulate(rows, log_factor + _NUDGE)
        estimates = {}
        for name in outputs:
            mean = self._log(name, base)
            deviation = abs(self._log(name, nudged) - mean) / _NUDGE * doubt
            if name in self._rest:
                shift, spread = self._rest[name].predict(features)
                mean, deviation = mean + shift, np.hypot(deviation, spread)
            estimates[name] = mean, deviation
        return estimates, base

    def _log(self, output: str, arrays: SimulationArrays) -> Array:
        values = getattr(arrays, output)
        if output == "pressure_drop":
            # Where the model chokes it gives no drop, but its margin goes on smoothly.
            values = self.drop_limit * (1 - arrays.margins[output])
        return self._model.log(output, values)
