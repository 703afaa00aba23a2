"""The designs that a search may choose from: its bounds in whole micrometres, and their regions."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import get_args

import numpy as np
from numpy.typing import NDArray

from nozzle._errors import InputError
from nozzle._schema import Notice
from nozzle.plate.cases import CASES, published_box
from nozzle.plate.inputs import PROFILED, Layout
from nozzle.plate.model.records import MAX_HOLES_PER_ROW, MAX_ROWS, Records
from nozzle.plate.problem import check_mesh
from nozzle.plate.profiles import GasProfile
from nozzle.plate.quantities import RANGES
from nozzle.plate.search.inputs import Bounds, SearchProblem
from nozzle.plate.search.space.contradictions import explain_empty
from nozzle.plate.search.space.records import FLOW, NAMES, PER_METRE, REGION, XN, YN, Array, D
from nozzle.plate.search.space.regions import list_regions, longest_pitch, open_box, slice_regions

Counts = NDArray[np.int64]
Box = dict[str, tuple[float, float]]

_SMALLEST_HOLE = 5e-4
_NARROWEST_FLOW_RANGE = 1.000999

# More numbers of rows, or of holes, than this are first tried at intervals.
_EVERY_COUNT = 48
COUNT_SPACING = 0.06

_FEWEST_SLICES = 4
_SLICES_A_LENGTH = 30


@dataclass(frozen=True)
class Space:
    """Lengths are in micrometres."""

    length: float
    width: float
    even: bool
    low: Array
    high: Array
    boxes: Records
    """A REGION for each layout and drill, which holds every pattern."""
    regions: Records
    """Every region, or those of a lattice of patterns where they are too many."""
    thinned: bool
    sliced: bool
    """Whether each region is cut into ranges of xn."""
    drills: Array
    """The diameters to choose from, rising; empty if any will do."""
    defaults: Box
    """The bounds that filled in for the user's, in m."""
    warnings: list[Notice]

    def regions_of(self, rows: Counts, holes: Counts) -> Records:
        """The regions of every pattern with one of these numbers of rows, and of holes."""
        regions = _regions(self.boxes, self.length, self.width, self.even, rows, holes)
        return _slices(regions) if self.sliced and regions.size else regions

    @property
    def bounds(self) -> Box:
        """In SI units, with the mass flow where the search varies it."""
        ends = zip(NAMES[:FLOW], self.low / PER_METRE, self.high / PER_METRE, strict=False)
        box = {name: (float(low), float(high)) for name, low, high in ends}
        if self.low[FLOW] < self.high[FLOW]:
            box["mass_flow"] = (float(self.low[FLOW]), float(self.high[FLOW]))
        return box


def design_space(problem: SearchProblem) -> Space:
    """Raises InputError, naming the bound at fault, if the space holds no design."""
    conditions, given = problem.conditions, problem.bounds or Bounds()
    length, width = conditions.length * PER_METRE, conditions.width * PER_METRE
    even = problem.pitch == "even"
    layouts = [problem.layout] if problem.layout else list(get_args(Layout))
    drills = sorted({round(d * PER_METRE) for d in problem.drills or ()})

    for attempt, defaults in enumerate(_default_boxes(problem)):
        ends = [_ends(name, defaults[name], getattr(given, name)) for name in NAMES[:FLOW]]
        low, high = np.array([*ends, _flow_ends(problem, given)]).T.copy()
        for j, extent, most in ((XN, length, MAX_ROWS), (YN, width, MAX_HOLES_PER_ROW)):
            low[j] = max(low[j], longest_pitch(extent, most + 1) + 1)
            high[j] = min(high[j], longest_pitch(extent, 1))
        boxes = _boxes(low, high, layouts, drills)
        if not boxes.size:
            continue
        rows, thin_rows = _counts(length, boxes, XN)
        check_mesh(int(rows[-1]), problem.wall_cells or 1)
        holes, thin_holes = _counts(width, boxes, YN)
        regions = _regions(boxes, length, width, even, rows, holes)
        if regions.size:
            warnings = _warnings(problem, low, high, widened=attempt > 0)
            thinned = thin_rows or thin_holes
            gas = (getattr(conditions, name) for name in PROFILED)
            sliced = not even and any(isinstance(value, GasProfile) for value in gas)
            regions = _slices(regions) if sliced else regions
            usable = np.array([d for d in drills if low[D] <= d <= high[D]], float)
            return Space(
                length,
                width,
                even,
                low,
                high,
                boxes,
                regions,
                thinned,
                sliced,
                usable,
                defaults,
                warnings,
            )
    raise explain_empty(problem, low, high, any_box=bool(boxes.size))


def default_bounds(problem: SearchProblem) -> Bounds:
    """The bounds that a search of this problem takes for those that it leaves out, in m."""
    try:
        box = design_space(problem).defaults
    except InputError:
        box = next(_default_boxes(problem))
    ends = {name: _ends(name, box[name], None) for name in NAMES[:FLOW]}
    return Bounds(**{name: (min(e) / PER_METRE, e[1] / PER_METRE) for name, e in ends.items()})


def _default_boxes(problem: SearchProblem) -> Iterator[Box]:
    """The bounds that fill in for the user's, then wider ones for when those leave no design.

    A case's own plate keeps its published box.
    """
    length, width = problem.conditions.length, problem.conditions.width
    anything = {name: (RANGES[name].low, RANGES[name].high) for name in NAMES[:FLOW]}
    if problem.case:
        yield published_box(length, width, CASES[problem.case].bounds["d"][0])
        if problem.has_published_size():
            return
    smallest = min(_SMALLEST_HOLE, min(length, width) / 100)
    own = published_box(length, width, smallest) | {"zn": anything["zn"]}
    yield own
    yield anything | {"d": own["d"]}
    yield anything


def _ends(
    name: str, default: tuple[float, float], given: tuple[float | None, float | None] | None
) -> tuple[float, float]:
    """Defaults are rounded down, which keeps a pitch's count; the user's are rounded inward."""
    low, high = given or (None, None)
    first, last = (math.floor(end * PER_METRE + 1e-6) for end in default)
    if low is not None:
        first = math.ceil(low * PER_METRE - 1e-6)
    if high is not None:
        last = math.floor(min(high, RANGES[name].high) * PER_METRE + 1e-6)
    if low is not None and high is not None and first > last:
        first = last = last if name in ("xn", "yn") else round((low + high) / 2 * PER_METRE)
    allowed = RANGES[name]
    return max(first, round(allowed.low * PER_METRE)), min(last, round(allowed.high * PER_METRE))


def _flow_ends(problem: SearchProblem, given: Bounds) -> tuple[float, float]:
    flow = problem.conditions.mass_flow
    low, high = given.mass_flow or (None, None)
    if flow is None:
        if low and high and high < low * _NARROWEST_FLOW_RANGE:
            raise InputError(
                "with the outlet pressure given, the flow follows from the design and cannot be "
                "held exactly; leave at least 0.1 % between the ends",
                "bounds.mass_flow",
            )
        return 1.0, 1.0  # Unused: the outlet pressure sets the flow.
    if problem.goal != "least-coolant":
        if given.mass_flow is not None:
            raise InputError(
                "the mass flow is fixed by conditions.mass_flow; leave this out, or give "
                "conditions.outlet_pressure or the goal least-coolant",
                "bounds.mass_flow",
            )
        return flow, flow
    allowed = RANGES["mass_flow"]
    return max(low or 0, allowed.low), min(high or math.inf, allowed.high)


def _boxes(low: Array, high: Array, layouts: list[Layout], drills: list[int]) -> Records:
    diameters = (
        [(d, d) for d in drills if low[D] <= d <= high[D]] if drills else [(low[D], high[D])]
    )
    boxes = np.zeros(len(layouts) * len(diameters), REGION)
    low, high = low.copy(), high.copy()
    found = 0
    for layout in layouts:
        for low[D], high[D] in diameters:
            found += open_box(boxes[found:], low, high, layout == "staggered")
    return boxes[:found]


def _counts(extent: float, boxes: Records, pitch: int) -> tuple[Counts, bool]:
    """The numbers of rows, or of holes, to try first, and whether any are left out."""
    first = int(extent / boxes["high"][:, pitch].max() + 1e-9)
    last = int(extent / boxes["low"][:, pitch].min() + 1e-9)
    if last - first < _EVERY_COUNT:
        return np.arange(first, last + 1, dtype=np.int64), False
    steps = max(_EVERY_COUNT, math.ceil(math.log(last / first) / COUNT_SPACING) + 1)
    return np.unique(np.rint(np.geomspace(first, last, steps)).astype(np.int64)), True


def _regions(
    boxes: Records, length: float, width: float, even: bool, rows: Counts, holes: Counts
) -> Records:
    regions = np.empty(min(2 * boxes.size * rows.size * holes.size, 4096) + 1, REGION)
    while (found := list_regions(boxes, length, width, even, rows, holes, regions)) >= regions.size:
        regions = np.empty(found + 1, REGION)
    return regions[:found]


def _slices(regions: Records) -> Records:
    """As xn grows the rows slide under the gas's profile, so a region may have several optima."""
    pieces = np.maximum(_SLICES_A_LENGTH // (regions["rows"] + 1), _FEWEST_SLICES)
    slices = np.empty(pieces.sum() + 1, REGION)
    return slices[: slice_regions(regions, pieces, slices)]


def _warnings(problem: SearchProblem, low: Array, high: Array, widened: bool) -> list[Notice]:
    messages = {}
    if widened:
        messages["bounds_widened"] = (
            "The default bounds hold no design for this request, so those that you did not give "
            "were widened. Check that the result can be made, or give bounds of your own."
        )
    drills = sorted(set(problem.drills or ()))
    if unused := [d for d in drills if not low[D] <= round(d * PER_METRE) <= high[D]]:
        messages["drills_out_of_bounds"] = (
            f"Drills of {', '.join(f'{d * 1e3:g}' for d in unused)} mm were not considered: d is "
            f"bounded from {low[D] / 1e3:g} mm to {high[D] / 1e3:g} mm. Widen bounds.d to use them."
        )
    for j, name in enumerate(NAMES[:FLOW]):
        first, last = getattr(problem.bounds, name, None) or (None, None)
        if (
            first is not None
            and last is not None
            and not (first * PER_METRE - 1e-6 <= low[j] <= last * PER_METRE + 1e-6)
        ):
            messages[f"{name}_rounded"] = (
                f"bounds.{name} holds no whole number of micrometres, so {name} is held at "
                f"{low[j] / 1e3:g} mm."
            )
    return [Notice(code=code, message=message) for code, message in messages.items()]
