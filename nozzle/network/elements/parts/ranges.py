"""The range in which a correlation was measured, as data that give a warning."""

import math
from dataclasses import dataclass

from nozzle._schema import Notice
from nozzle.network.elements.base import BaseElement

# Published ranges are rounded to about this share.
_ROUNDING = 0.01


@dataclass(frozen=True)
class Validity:
    correlation: str
    ranges: dict[str, tuple[float, float]]
    """By the symbol of each quantity."""

    def warnings(self, element: BaseElement, values: dict[str, float]) -> list[Notice]:
        """One warning, if any of `values` is out of its range."""
        misses = [
            f"{name} is {values[name]:.3g}, not {_span(low, high)}"
            for name, (low, high) in self.ranges.items()
            if not low * (1 - _ROUNDING) <= values[name] <= high * (1 + _ROUNDING)
        ]
        message = f"is outside the range of {self.correlation}: {'; '.join(misses)}"
        return [element.notice("outside_correlation", message)] if misses else []


def _span(low: float, high: float) -> str:
    if high == math.inf:
        return f"{low:,g} or more"
    return f"{low:,g}" if low == high else f"{low:,g} to {high:,.10g}"
