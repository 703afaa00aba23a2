"""A plate's experiment: its outputs, its verdict on a run, and when it ends."""

from collections.abc import Sequence
from functools import cached_property
from typing import Any

import numpy as np

from nozzle._errors import InputError
from nozzle._schema import Notice
from nozzle.experiments.plates.levels import WALLS, CorrectedModel, Model
from nozzle.experiments.plates.proposals import Proposer
from nozzle.experiments.plates.space import Space, as_rows
from nozzle.experiments.request import MAX_PLATE_TRIALS, OwnTrial, checked
from nozzle.experiments.results import Memory, Output, Place, Trial
from nozzle.experiments.search import Search, stopwatch
from nozzle.plate import (
    Design,
    OptimizationRequest,
    PlateProblem,
    Simulation,
    SimulationRequest,
    simulate,
)

_FEWEST_RUNS = 8
_LEAST_GAIN = 1e-4
_LEAST_CHANCE = 1e-3
_FAR = 2.0
_SCATTERED = 0.003


class PlateSearch(Search):
    max_trials = MAX_PLATE_TRIALS

    def __init__(self, request: OptimizationRequest, seed: int) -> None:
        self._request, self._seed, self._model = request, seed, Model(request)
        self.maximize = request.goal == "heat-transfer"
        self.objective = "htc_rms" if self.maximize else "mass_flow"
        self.inputs = dict.fromkeys(("xn", "yn", "zn", "d"), "m") | {"layout": "text"}
        if request.conditions.mass_flow:
            self.inputs["mass_flow"] = "kg/s"
        self.outputs = self._outputs()

    @cached_property
    def _space(self) -> Space:
        return Space(self._request)

    def _outputs(self) -> list[Output]:
        request, given_flow = self._request, "mass_flow" in self.inputs
        drop = next(
            c for c in self._space.optimum.simulation.constraints if c.name == "pressure_drop"
        )
        outputs = [
            Output(name="htc_rms", unit="W/(m2 K)", required=True),
            Output(name="pressure_drop", unit="Pa", required=given_flow, max=drop.limit),
        ]
        if not given_flow:
            low, high = (request.bounds and request.bounds.mass_flow) or (None, None)
            matters = bool(low or high or not self.maximize)
            outputs.append(
                Output(name="mass_flow", unit="kg/s", required=matters, min=low, max=high)
            )
        for limit, names in WALLS.items():
            ends = {self._model.limited[limit]: getattr(request.limits, limit)}
            outputs += [Output(name=n, unit="K", required=False, max=ends.get(n)) for n in names]
        return outputs

    def propose(
        self, trials: Sequence[Trial], count: int, memory: Memory
    ) -> tuple[list[Place], Memory]:
        space, overdue = self._space, stopwatch()
        proposer = Proposer(self._model, space, trials, self.outputs, self.objective)
        rng = np.random.default_rng([self._seed, len(trials)])
        places = self._openings(trials)[:count]
        out = [*places, *(trial for trial in trials if trial.status == "pending")]
        if out:
            proposer.expect(as_rows(out))
        may_end = not out and sum(trial.status == "told" for trial in trials) >= _FEWEST_RUNS
        while len(places) < count and not (places and overdue()):
            if (found := proposer.best(rng)) is None:
                ending = None if places else "No design is left that the bounds allow."
                return places, Memory(ending=ending)
            row, promise = found
            if may_end and not places and (ending := _ending(promise, proposer.has_record)):
                return [], Memory(ending=ending)
            places.append(space.place(row))
            if len(places) < count:
                proposer.expect(row[None])
        return places, memory

    def _openings(self, trials: Sequence[Trial]) -> list[Place]:
        """Our model's optimum, in a new experiment, and then the request's `start`."""
        places = [] if trials else [self._space.place(self._space.leaders[0])]
        start = self._request.start
        if isinstance(start, Design) and all(each.design != start for each in (*trials, *places)):
            places.append(Place(design=start, mass_flow=self._request.conditions.mass_flow))
        return places

    def predict(self, trials: Sequence[Trial], places: Sequence[Place]) -> list[dict[str, float]]:
        corrected = CorrectedModel(self._model, self._space, trials)
        estimates, _ = corrected.predict(as_rows(places), corrected.outputs)
        values = {name: self._model.zero(name) + np.exp(e[0]) for name, e in estimates.items()}
        return [
            {name: float(each[i]) for name, each in values.items() if np.isfinite(each[i])}
            for i in range(len(places))
        ]

    def place(self, own: OwnTrial) -> Place:
        if own.design is None or own.point is not None:
            raise InputError("give the plate's design, and no point", "design")
        flow = self._request.conditions.mass_flow
        if self._space.varies_flow:
            if own.mass_flow is None:
                raise InputError("give the coolant flow at which it is run, in kg/s", "mass_flow")
            flow = own.mass_flow
        elif own.mass_flow is not None and not np.isclose(own.mass_flow, flow or 0, 1e-6, 0):
            raise InputError("the plate's conditions set the flow; leave this out", "mass_flow")
        place = Place(design=own.design, mass_flow=flow)
        self._simulate(place)
        return place

    def judge(self, place: Place, outputs: dict[str, float]) -> dict[str, Any]:
        model = self._model
        for name, value in outputs.items():
            if value <= (zero := model.zero(name)):
                least = f"the coolant's {zero:g} K; give it in kelvin" if zero else "zero"
                raise InputError(f"{value:g} is not above {least}", f"outputs.{name}")
        simulation = self._simulate(place)
        estimated = self._estimate(place, outputs)
        values = estimated | outputs
        broken = [
            output.name
            for output in self.outputs
            if output.name in values
            and not (output.min or 0) <= values[output.name] <= (output.max or np.inf)
        ]
        settled = {*WALLS, *outputs}
        broken += [c.name for c in simulation.constraints if not (c.satisfied or c.name in settled)]
        wall = self._model.limited["wall_temperature"]
        if wall in estimated and wall not in broken and simulation.constraints[0].value is None:
            broken.append(wall)  # The correlation has failed, so nothing shows that it is cool.
        notices = self._far_from(simulation, outputs) + _not_told(estimated, simulation)
        hottest, limit = (
            outputs.get("wall_temperature_max", 0),
            self._request.limits.wall_temperature,
        )
        if hottest > limit and wall not in broken:
            message = (
                f"The limit of {limit:g} K is on the RMS, and the hottest row was told as "
                f"{hottest:.6g} K."
            )
            notices.append(Notice(code="hottest_row_over_limit", message=message))
        return {
            "objective": outputs.get(self.objective, place.mass_flow),
            "broken": broken + self._outside(place),
            "estimated": estimated,
            "warnings": notices,
        }

    def doubts(self, trials: Sequence[Trial], best: Trial | None) -> list[Notice]:
        notices = []
        if self._request.method != "global":
            message = (
                f"The method {self._request.method} plays no part in an experiment, which "
                "searches the whole of the corrected model."
            )
            notices.append(Notice(code="method_unused", message=message))
        if best is None or best.outputs is None:
            return notices
        corrected = CorrectedModel(self._model, self._space, trials)
        limits = {o.name: o.max for o in self.outputs if o.max and o.name in corrected.outputs}
        estimates, _ = corrected.predict(as_rows([best]), list(limits))
        for name in filter(best.outputs.__contains__, limits):
            # The best of scattered runs is often the luckiest, which the others' trend shows.
            told, limit = self._model.log(name, np.array([best.outputs[name], limits[name]]))
            scatter = corrected.scatter(name)
            if scatter >= _SCATTERED and limit - max(told, estimates[name][0][0]) < 2 * scatter:
                message = (
                    f"The told values of {name} scatter by about {100 * scatter:g} %, and trial "
                    f"{best.id} is within twice that of its limit. Another run of that design "
                    "may break it."
                )
                notices.append(Notice(code="within_scatter", message=message))
        return notices

    def _simulate(self, place: Place) -> Simulation:
        request = self._request
        problem = request.model_dump(include=set(PlateProblem.model_fields))
        problem["conditions"]["mass_flow"] = place.mass_flow
        return simulate(checked(SimulationRequest, **problem, design=place.design))

    def _estimate(self, place: Place, outputs: dict[str, float]) -> dict[str, float]:
        """The wall's limited outputs that were not told, scaled by a told one of their kind."""
        model, estimated = self._model, {}
        _, matched = model.match(as_rows([place]), np.array([outputs["htc_rms"]]))
        for limit, name in model.limited.items():
            if name not in outputs:
                zero = model.zero(name)
                rise = getattr(matched, name)[0] - zero
                for other in outputs.keys() & WALLS[limit]:
                    rise *= (outputs[other] - zero) / (getattr(matched, other)[0] - zero)
                estimated[name] = float(zero + rise)
        return estimated

    def _outside(self, place: Place) -> list[str]:
        """What the user asked of every design, and one of their own choice may not keep."""
        request, settings = self._request, place.settings()
        broken = [
            f"bounds.{name}"
            for name, ends in request.bounds or ()
            if ends and isinstance(value := settings.get(name), float)
            # A search works in whole micrometres, and may round a bound that holds none.
            if not (ends[0] or 0) - (slack := 1e-6 * (name != "mass_flow"))
            <= value
            <= (ends[1] or np.inf) + slack
        ]
        if request.layout not in (None, settings["layout"]):
            broken.append("layout")
        if request.drills and not np.isclose(request.drills, settings["d"], 0, 1e-6).any():
            broken.append("drills")
        return broken

    def _far_from(self, simulation: Simulation, outputs: dict[str, float]) -> list[Notice]:
        notices = []
        for name, value in outputs.items():
            zero, ours = self._model.zero(name), getattr(simulation, name)
            if ours and not 1 / _FAR <= (value - zero) / (ours - zero) <= _FAR:
                message = (
                    f"{name} was told as {value:.6g}, where our model gives {ours:.6g}. Check "
                    "that it is in SI units and belongs to this design; if not, replace it."
                )
                notices.append(Notice(code="far_from_model", message=message))
        return notices


def _not_told(estimated: dict[str, float], simulation: Simulation) -> list[Notice]:
    """With the model's own warnings, since the verdict then rests on it."""
    if not estimated:
        return []
    message = (
        f"The run did not tell {' or '.join(estimated)}, so the limit was judged by our model of "
        "the wall at the told heat transfer."
    )
    own = [notice for notice in simulation.warnings if notice.code == "low_coverage"]
    return [Notice(code="wall_estimated", message=message), *own]


def _ending(promise: float, any_feasible: bool) -> str | None:
    if any_feasible and promise < _LEAST_GAIN:
        return (
            "The corrected model expects no gain from further runs, which does not rule out a "
            "better design. If you suspect one, add it."
        )
    if not any_feasible and promise < _LEAST_CHANCE:
        return "By the corrected model, no design within the bounds is likely to meet them."
    return None
