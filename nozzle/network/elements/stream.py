"""What the solver hands to an element's compiled law, and what it takes back."""

from typing import Any, NamedTuple

Properties = Any
"""A record of an element's numbers, read by name, as in `c.cd`. One that is left out is 0."""


class Stream(NamedTuple):
    """The gas that enters an element."""

    drop: float
    """ln(p1 / p2), with p1 the total pressure upstream."""
    gamma: float
    gas_constant: float
    temperature: float
    """Total, in K."""
    reynolds_scale: float
    """N = p1 / (viscosity sqrt(R T1)), in 1/m."""


Flow = tuple[float, float, float, float, bool]
"""F = m sqrt(R T1) / p1, in m2; the slopes of ln F with drop, k and ln N; and whether it chokes."""
Rise = tuple[float, float, float]
"""ln(p_to / p_from), and its slopes with k and ln T1."""
