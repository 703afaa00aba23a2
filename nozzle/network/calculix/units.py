"""A deck declares no units. Its gas constant tells which of the two usual systems it has."""

from dataclasses import dataclass
from typing import Literal

DeckUnits = Literal["m", "mm"]


@dataclass(frozen=True)
class Scales:
    """What the deck's units are in SI."""

    length: float
    mass: float

    @property
    def pressure(self) -> float:
        return self.mass / self.length

    @property
    def energy(self) -> float:
        """Of a unit of mass."""
        return self.length**2


SCALES: dict[DeckUnits, Scales] = {"m": Scales(1, 1), "mm": Scales(1e-3, 1e3)}
"""m, kg, s and Pa; or mm, tonne, s and MPa."""


def units_of(gas_constant: float) -> DeckUnits | None:
    """The system in which a gas can have this constant."""
    fitting = (name for name, of in SCALES.items() if 20 <= gas_constant * of.energy <= 5000)
    return next(fitting, None)
