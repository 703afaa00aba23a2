"""What every element has, and what its law must give.

An element's file holds its model and a compiled `law(c, slopes, stream)`. Both `c` and `slopes`
are records with the model's numeric fields. The law returns a `Flow` for a drop above zero, and
sets `slopes.x` to d(ln F)/d(c.x) for each property that it uses. The solver sees to direction and
to zero flow.
"""

from collections.abc import Callable
from typing import Any, ClassVar

import numpy as np
from pydantic import Field

from nozzle._errors import InputError
from nozzle._schema import Model, Notice
from nozzle.network.elements.fields import Described, describe
from nozzle.network.quantities import Id, Reference

_LARGE_AREA = 0.1


class BaseElement(Model):
    """A path for gas between two nodes."""

    TITLE: ClassVar[tuple[str, str]]
    """For one, and for several."""
    COEFFICIENT: ClassVar[str]
    """The property that a calibration usually fits."""
    EXAMPLES: ClassVar[tuple[dict[str, Any], ...]]
    """Valid fields for each form that it takes. A new one starts as the first; tests try all."""
    RESISTS: ClassVar[bool] = True
    """False if its law gives a `Rise`, whatever the flow."""
    DERIVED: ClassVar[tuple[str | tuple[str, int], ...]] = ()
    """The names of what `derived` gives. The last may be a table, with its greatest length."""

    FIELDS: ClassVar[dict[str, Described]]
    PROPERTIES: ClassVar[tuple[str, ...]]
    """The numeric fields."""
    RECORD: ClassVar[np.dtype[np.void]]
    """What the law reads: `PROPERTIES`, then `DERIVED`."""

    id: Id
    from_: Reference = Field(alias="from")
    """A node's id. Flow from here to `to` counts as positive, but may run either way."""
    to: Reference
    """A node's id."""

    @classmethod
    def __pydantic_init_subclass__(cls, **kwargs: Any) -> None:
        cls.FIELDS = describe(cls.model_fields)
        cls.PROPERTIES = tuple(name for name, of in cls.FIELDS.items() if of.kind == "number")
        cls.RECORD = np.dtype(
            [
                (name, np.float64) if isinstance(name, str) else (name[0], np.float64, name[1:])
                for name in (*cls.PROPERTIES, *cls.DERIVED)
            ],
            align=True,
        )

    def law(self) -> Callable[..., Any]:
        """The compiled function that it follows."""
        raise NotImplementedError

    def derived(self) -> list[float]:
        """What the law needs beside the properties: choices, and tables."""
        return []

    def constants(self) -> list[float]:
        """The values of its `RECORD`."""
        return [getattr(self, name) or 0.0 for name in self.PROPERTIES] + self.derived()

    def properties(self) -> dict[str, float]:
        """The numeric properties that are in use. Each can be calibrated."""
        values = {name: getattr(self, name) for name in self.PROPERTIES}
        return {name: value for name, value in values.items() if value is not None}

    def limits(self, name: str) -> tuple[float, float]:
        """The least and greatest values that a numeric property may take."""
        span = self.FIELDS[name].span
        assert span is not None
        return span.low, span.high

    def pumps(self) -> bool:
        """Whether it can raise the pressure, so that a network may have two steady states."""
        return not self.RESISTS

    def warnings(self, ratio: float, mass_flow: float) -> list[Notice]:
        """What to know about the element when it passes `mass_flow` at p1 / p2 = `ratio`."""
        area = self.opening()
        if area <= _LARGE_AREA:
            return []
        message = f"has an area of {area:.3g} m2; check that its sizes are in metres"
        return [self.notice("large_area", message)]

    def opening(self) -> float:
        """The area of one passage in m2, or 0 for an element that has none."""
        return 0.0

    def notice(self, code: str, message: str) -> Notice:
        return Notice(code=code, message=f"Element '{self.id}' {message}.")

    def require_one(self, *names: str) -> None:
        """Refuse all but exactly one of these fields, which say the same thing."""
        given = [name for name in names if getattr(self, name) is not None]
        if not given:
            raise InputError(f"give {' or '.join(names)}", names[0])
        if given[1:]:
            raise InputError(f"{given[0]} is given too; leave one out", given[1])
