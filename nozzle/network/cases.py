"""A load case: the values that set one condition apart from the network as it is drawn."""

from typing import Annotated

from pydantic import Field

from nozzle._schema import Model, Number
from nozzle.network.quantities import Id

MAX_CASES = 100
AS_DRAWN = "As drawn"
"""The case in which the network's own values stand."""


class LoadCase(Model):
    """A named condition, such as idle or take-off."""

    name: Id
    values: Annotated[dict[str, Number], Field(max_length=10_000)] = Field(default={})
    """By column: a boundary value such as `bleed.pressure`, or a property such as `disc.rpm`."""


Cases = Annotated[list[LoadCase], Field(max_length=MAX_CASES)]
