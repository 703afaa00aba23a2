"""What a tolerance study returns."""

from nozzle._schema import Notice, Result
from nozzle.plate.results import Simulation


class Histogram(Result):
    edges: list[float]
    """One more than there are counts."""
    counts: list[int]


class Distribution(Result):
    """How one output scatters. The statistics are None if no sample has a value."""

    unit: str
    nominal: float | None
    limit: float | None
    """The limit on this output, if there is one."""
    samples: int
    """Those with a value: a sample that chokes on a given flow has no pressure drop."""
    mean: float | None
    std: float | None
    percentiles: dict[str, float | None]
    """p1, p5, p25, p50, p75, p95 and p99. Choked samples rank above every pressure drop, and a
    percentile that falls among them is None."""
    histogram: Histogram
    variance_shares: dict[str, float]
    """The share of the variance that each input explains, largest first, from a linear fit.
    What their sum lacks of 1 is not linear."""


class Chance(Result):
    """How often the samples meet one constraint."""

    name: str
    label: str
    probability: float
    counted: bool
    """Whether a sample that breaks it has failed. The geometric ratios are not counted."""


class Influence(Result):
    """How much one input matters to the constraint that is most at risk."""

    name: str
    variance_share: float
    """Of that constraint's margin."""
    effect: float
    """The change in that margin when the input rises by one standard deviation."""


class ToleranceStudy(Result):
    """The risk that a design, as made and run, breaks its limits."""

    feasible_fraction: float
    """The share of samples that meet every counted constraint. The geometric ratios are judged
    on the nominal design alone: if it breaks one, this is 0."""
    feasible_fraction_interval: tuple[float, float]
    """The 95 % confidence interval that the number of samples allows."""
    strictly_feasible_fraction: float
    """The share that also keep every geometric ratio in range, sample by sample."""
    choked_fraction: float
    """These samples fail."""
    impossible_fraction: float
    """Samples that could not exist, such as those with no gap. They meet no constraint, and are
    left out of `outputs`."""
    constraints: list[Chance]
    critical_constraint: str | None
    """Of the counted constraints that scatter, the one with the fewest standard deviations of
    margin. None if none scatters."""
    ranking: list[Influence]
    """The inputs with a tolerance, the one that matters most to `critical_constraint` first."""
    outputs: dict[str, Distribution]
    samples: int
    seed: int
    warnings: list[Notice]
    simulation: Simulation
    """Of the nominal design."""
