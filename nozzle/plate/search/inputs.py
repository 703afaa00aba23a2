"""What a user says about a search, beside the plate's conditions and limits."""

from typing import Annotated, Literal, Self

from pydantic import Field, StrictBool, model_validator

from nozzle._errors import InputError
from nozzle._schema import Count, Model, Number, omitted
from nozzle.plate.cases import CASES
from nozzle.plate.inputs import Design, Layout
from nozzle.plate.model.records import MAX_ZONES
from nozzle.plate.problem import PlateProblem
from nozzle.plate.quantities import RANGES
from nozzle.plate.studies.tolerances.sampling import Tolerances

MAX_DRILLS = 200

Method = Literal["global", "penalty-bfo", "penalty-linesearch"]
Pitch = Literal["even", "free"]
Goal = Literal["heat-transfer", "least-coolant"]

_End = Annotated[Number, Field(ge=0)] | None
Interval = tuple[_End, _End]


class Bounds(Model):
    """The least and greatest value of each variable, as `[low, high]`.

    Equal ends hold the variable. What is left out, or null, takes its default.
    """

    xn: Interval | None = None
    """In m. By default from a thirtieth of the plate's length to a half."""
    yn: Interval | None = None
    """In m. By default from a thirtieth of the plate's width to a fifth."""
    zn: Interval | None = None
    """In m. By default from 1 to 10 mm with a case, and otherwise what zn/d allows."""
    d: Interval | None = None
    """In m. By default from 2 mm for the laboratory case, and otherwise from 0.5 mm."""
    mass_flow: Interval | None = None
    """In kg/s, where it is not fixed: for least coolant, or with the outlet pressure given."""

    @model_validator(mode="after")
    def _check_ends(self) -> Self:
        for name, interval in self:
            low, high = interval or (None, None)
            if low is not None and high is not None and low > high:
                raise InputError(
                    f"the low end, {low:g}, is above the high end, {high:g}; give [low, high]", name
                )
            # A generous end does no harm, but one that shuts out the whole range is a slip.
            if low is not None and low > RANGES[name].high:
                RANGES[name].check(low, name)
            if high is not None and high < RANGES[name].low:
                RANGES[name].check(high, name)
        return self


class Reliability(Model):
    """A demand that the plate, as made and run, meets its limits with a given probability."""

    probability: Annotated[Number, Field(ge=0.5, le=0.999)]
    """Of meeting all the limits at once, as a fraction."""
    tolerances: Tolerances
    """As in a tolerance study."""

    @model_validator(mode="after")
    def _check_scatter(self) -> Self:
        if not any(deviation for _, deviation in self.tolerances):
            raise InputError("give at least one that is above zero, such as d", "tolerances")
        return self


class SearchProblem(PlateProblem):
    """A plate's problem, with what to seek and among which designs."""

    goal: Goal = "heat-transfer"
    """The greatest RMS heat-transfer coefficient, or the least mass flow that meets the limits."""
    pitch: Pitch = "even"
    """`even` pitches tile the plate. `free` ones may leave a strip that the model does not see."""
    layout: Layout | None = None
    """The only layout to consider. By default, both."""
    bounds: Bounds | None = None
    drills: (
        Annotated[list[Annotated[Number, RANGES["d"]]], Field(min_length=1, max_length=MAX_DRILLS)]
        | None
    ) = None
    """The only diameters to consider, in m, each to the nearest micrometre and within `bounds`."""
    reliability: Reliability | None = None
    zones: Annotated[Count, Field(ge=1, le=MAX_ZONES)] = omitted(1)
    """The most zones that the design may have, each with its own xn and d."""
    vary_holes: StrictBool = omitted(False)
    """Let each zone have its own number of holes in a row. The correlation is unsafe for that."""

    def is_published(self) -> bool:
        """Whether this is a case's own problem: its conditions, limits and goal, with no zones."""
        if self.case is None or self.goal != "heat-transfer" or self.zones > 1:
            return False
        case = CASES[self.case]
        return vars(self.conditions) == vars(case.conditions) and vars(self.limits) == vars(
            case.limits
        )

    def published_start(self) -> Design | None:
        """The case's start, unless the problem is for a plate of another size."""
        return CASES[self.case].start if self.case and self.has_published_size() else None

    def has_published_size(self) -> bool:
        """Whether there is a case, and the plate has its length and width."""
        if self.case is None:
            return False
        published, own = CASES[self.case].conditions, self.conditions
        return (own.length, own.width) == (published.length, published.width)
