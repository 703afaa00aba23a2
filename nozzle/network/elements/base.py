"""What every element has, and what its compiled functions must give.

An element is a chain of one or more `Stage`s, which all read its record `c`. The solver sees to
direction and to zero flow.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache
from typing import Annotated, Any, ClassVar, Self

import numpy as np
from pydantic import Field, model_validator

from nozzle._errors import InputError
from nozzle._schema import Notice, omitted
from nozzle.network.bulk import Checked
from nozzle.network.elements.fields import About, Described, Flag, describe
from nozzle.network.elements.statics import Array, Ends, Statics
from nozzle.network.elements.stream import Output, Properties
from nozzle.network.quantities import Id, Position, Reference


@dataclass(frozen=True, eq=False)
class Stage:
    """One step of the gas's way through an element. It has a `law`, a `model`, or both."""

    law: Callable[..., Any] | None = None
    """`law(c, slopes, stream)` returns a `Flow` or a `Rise`, and sets `slopes.x` to the slope of
    ln F, or of the rise, with `c.x`. It is the faster way, for a law with simple slopes."""
    model: Callable[..., None] | None = None
    """`model(c, stream, out)` fills `out`, and the solver takes its slopes by central differences.
    With no `law`, `out.value` is the rise, or the flow that would pass if the coefficients were
    those of `stream.flow`; the solver finds the flow at which the two agree."""
    lossless: bool = False
    """Whether it sets a pressure ratio, whatever the flow."""
    gains: bool = False
    """Whether `model` gives a `gain`."""
    tap: bool = False
    """Whether a lossless stage reads the gas at `from`, whichever way it flows."""


class BaseElement(Checked):
    """A path for gas between two nodes."""

    TITLE: ClassVar[tuple[str, str]]
    """For one, and for several."""
    COEFFICIENT: ClassVar[str]
    """The property that a calibration usually fits."""
    EXAMPLES: ClassVar[tuple[dict[str, Any], ...]]
    """Valid fields for each form that it takes. A new one starts as the first; tests try all."""
    RESISTS: ClassVar[bool] = True
    """False if all its stages are lossless."""
    DERIVED: ClassVar[tuple[str | tuple[str, int], ...]] = ()
    """The names of what `derived` gives. The last may be a table, with its greatest length."""
    READINGS: ClassVar[dict[str, tuple[str, ...]]] = {}
    """What can be read beside its flow and drop, each with the fields of which it needs one."""
    WARNS_WITHOUT_MODEL: ClassVar[bool] = False
    """Whether to ask for its `warnings` even if its main stage has only a `law`."""
    SIGNAL: ClassVar[Stage | None] = None
    """Its `model` gives the `signal` for the elements that name this one."""

    FIELDS: ClassVar[dict[str, Described]]
    PROPERTIES: ClassVar[tuple[str, ...]]
    """The numeric fields."""
    RECORD: ClassVar[np.dtype[np.void]]
    """What its compiled functions read: `PROPERTIES`, then `DERIVED`."""

    id: Id
    from_: Reference = Field(alias="from")
    """A node's id. Flow from here to `to` counts as positive, but may run either way."""
    to: Reference
    """A node's id."""
    shut: Annotated[Flag, About("Shut", "State")] = omitted(False)
    """Whether it passes no gas, as a closed valve or a blocked hole."""
    position: Position | None = omitted()
    """Of its centre in a diagram, as x and y, with y downwards."""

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

    @model_validator(mode="after")
    def _check(self) -> Self:
        fields, values = self.FIELDS, self.__dict__
        given = [
            name
            for name in self.__pydantic_fields_set__
            if name in fields and values[name] != fields[name].default
        ]
        if fault := self.clash(frozenset(given)):
            raise InputError(*fault)
        self.check()
        return self

    @classmethod
    @lru_cache(maxsize=1024)
    def clash(cls, given: frozenset[str]) -> tuple[str, str] | None:
        """One may exclude another, or lack what it needs."""
        before: list[str] = []
        for name, field in cls.FIELDS.items():
            if name in given:
                if twins := [other for other in before if other in field.excludes]:
                    return f"{twins[0]} is given too; leave one out", name
                if field.needs and given.isdisjoint(field.needs):
                    return f"has no effect without {' or '.join(field.needs)}", name
                before.append(name)
        return None

    def stages(self) -> tuple[Stage, ...]:
        """From `from` to `to`. At most one is not lossless."""
        raise NotImplementedError

    def follows(self) -> tuple[str, str] | None:
        """The field that names the element whose signal it reads, and that element's id."""
        return None

    def before_heated_node(self) -> Self:
        """As it is solved if the node `to` has a given `heat`."""
        return self

    def derived(self) -> list[float]:
        """What its compiled functions need beside the properties: choices, and tables."""
        return []

    @classmethod
    def opening(cls, c: Properties) -> tuple[Array, Array] | None:
        """The area and diameter of one passage, for arrays, if it has one."""
        return None

    @classmethod
    def statics(cls, c: Properties, ends: Ends) -> Statics:
        """The Mach number and so on, where it has a flow area. All arguments are arrays."""
        return {}

    def has_any(self, names: tuple[str, ...]) -> bool:
        """Whether one of these fields is given, or none is asked for."""
        return not names or any(getattr(self, name) != self.FIELDS[name].default for name in names)

    def properties(self) -> dict[str, float]:
        """The numeric properties that are in use. Each can be calibrated."""
        return {
            name: value
            for name in self.PROPERTIES
            if (value := getattr(self, name)) is not None and self.has_any(self.FIELDS[name].needs)
        }

    def limits(self, name: str) -> tuple[float, float]:
        """The least and greatest values that a numeric property may take."""
        span = self.FIELDS[name].span
        assert span is not None
        return span.low, span.high

    def pumps(self) -> bool:
        """Whether it can raise the pressure, so that a network may have two steady states."""
        return any(stage.lossless and not stage.tap for stage in self.stages())

    def warnings(self, ratio: float, mass_flow: float, out: Output) -> list[Notice]:
        """What to know when it passes `mass_flow` at p1 / p2 = `ratio`, with its model's `out`."""
        return []

    def notice(self, code: str, message: str) -> Notice:
        return Notice(code=code, message=f"Element '{self.id}' {message}.")

    def require_one(self, *names: str) -> None:
        """Refuse the absence of all these fields, which say the same thing."""
        for name in names:
            if getattr(self, name) is not None:
                return
        raise InputError(f"give {' or '.join(names)}", names[0])

    def require_together(self, purpose: str, *names: str) -> None:
        """Refuse some of these fields without the rest."""
        missing = [name for name in names if getattr(self, name) is None]
        if 0 < len(missing) < len(names):
            raise InputError(f"{purpose} needs {', '.join(missing)} too", missing[0])
