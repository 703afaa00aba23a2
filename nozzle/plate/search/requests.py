"""The requests for one best design, and for the trade-off front."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from nozzle._errors import InputError
from nozzle._schema import Count, Seed
from nozzle.plate.inputs import AnyDesign, ZonedDesign
from nozzle.plate.model.mesh import wall_size
from nozzle.plate.points import pack
from nozzle.plate.problem import check_fit
from nozzle.plate.search.inputs import Method, SearchProblem
from nozzle.plate.search.space.bounds import design_space
from nozzle.plate.search.space.records import NAMES, PER_METRE
from nozzle.plate.studies.tolerances.sampling import check_tolerances

MAX_FRONT_POINTS = 200
MAX_SURVEYED_CELLS = 200_000_000


class OptimizationRequest(SearchProblem):
    """A search for the best plate."""

    method: Method = "global"
    """`global` is within 1 % of the best. The penalty methods are local, and depend on `start`."""
    start: AnyDesign | None = None
    """Where a penalty method begins; with any method, the design to compare the result with."""
    seed: Seed = 0
    """For BFO's directions and the samples of `reliability`."""

    @model_validator(mode="after")
    def _check_search(self) -> Self:
        if self.method != "global" and (self.zones > 1 or isinstance(self.start, ZonedDesign)):
            raise InputError(
                "the penalty methods are the paper's, for uniform plates; for zones, use the "
                "global method",
                "method",
            )
        if self.start is not None:
            check_fit(self.start, self, "start")
        _check_space(self, searches=1)
        return self


class FrontRequest(SearchProblem):
    """A search for the best plate at each pressure drop, up to the limit on it."""

    points: Annotated[Count, Field(ge=2, le=MAX_FRONT_POINTS)] = 100
    """The most designs to return."""
    seed: Seed = 0
    """For the samples of `reliability`."""

    @model_validator(mode="after")
    def _check_search(self) -> Self:
        if self.conditions.outlet_pressure is not None:
            raise InputError(
                "with the outlet pressure given, every design has the same pressure drop and there "
                "is no trade-off; give mass_flow in its place",
                "conditions.outlet_pressure",
            )
        _check_space(self, searches=self.points)
        return self


def _check_space(problem: SearchProblem, searches: int) -> None:
    """Refuse bounds that hold no design, and searches that would take too long."""
    space = design_space(problem)
    largest, rows = pack(problem)[0][0], space.regions["rows"]
    work = searches * int(wall_size(largest, rows).sum())
    if problem.reliability is not None:
        for j, name in enumerate(NAMES[:-1]):
            largest[name] = space.boxes["high"][:, j].max() / PER_METRE
        check_tolerances(problem.reliability.tolerances, largest, "reliability.tolerances")
        work *= 1 + sum(deviation > 0 for _, deviation in problem.reliability.tolerances)
    if work > MAX_SURVEYED_CELLS:
        raise InputError(
            f"this search would simulate {work:,} cells of the wall in its first pass, and the "
            f"limit is {MAX_SURVEYED_CELLS:,}; narrow the bounds on xn and yn, or ask for "
            "fewer drills, tolerances, points or wall_cells",
            "bounds",
        )
