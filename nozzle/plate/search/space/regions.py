"""The geometry of regions, compiled: which exist, and which designs they hold. No simulation."""

import math

import numpy as np
from numpy.typing import NDArray

from nozzle._jit import inline_kernel
from nozzle.plate.model.compiling import inner_kernel, kernel
from nozzle.plate.model.correlation import XN_D_INLINE, XN_D_STAGGERED, XN_YN, YN_D, ZN_D
from nozzle.plate.model.records import Record, Records
from nozzle.plate.search.space.records import FLOW, GAP_RATIO, RATIOS, XN, YN, ZN, Array, D

# Micrometres by which an even pitch may fall short of its tiling, where a ratio's limit demands.
_EVEN_SLACK = 8

# Heat transfer often has one peak at the narrowest gap and another at the widest.
MIDDLE_GAP = 1.75

# The diameter is in most ratios, so it is chosen first.
_ORDER = (D, XN, YN, ZN)


@inner_kernel
def narrow(region: Record) -> bool:
    """Tighten the bounds to what the ratios allow in whole micrometres; False if nothing is left.

    Afterwards each whole value of one variable between its bounds belongs to some design.
    """
    low, high = region.low, region.high
    changed = True
    while changed:
        changed = False
        for k in range(len(RATIOS)):
            a, b = RATIOS[k]
            before = high[a] - low[a] + high[b] - low[b]
            low[a] = max(low[a], np.ceil(region.least[k] * low[b]))
            high[a] = min(high[a], np.floor(region.most[k] * high[b]))
            low[b] = max(low[b], np.ceil(low[a] / region.most[k]))
            high[b] = min(high[b], np.floor(high[a] / region.least[k]))
            if low[a] > high[a] or low[b] > high[b]:
                return False
            changed |= high[a] - low[a] + high[b] - low[b] < before
    return True


@inline_kernel
def fix(region: Record, variable: int, value: float) -> None:
    """Hold a variable at the allowed value that is nearest to `value`, a whole one if a length."""
    value = min(max(value, region.low[variable]), region.high[variable])
    region.low[variable] = region.high[variable] = region.x[variable] = value
    narrow(region)


@inner_kernel
def pull_inside(region: Record) -> None:
    """Move `region.x` to within the region's bounds and ratios."""
    x = region.x
    for j in range(x.size):
        x[j] = min(max(x[j], region.low[j]), region.high[j])
    for k in range(len(RATIOS) - 1, -1, -1):
        a, b = RATIOS[k]
        if b == D:
            x[a] = min(max(x[a], region.least[k] * x[D]), region.most[k] * x[D])
        else:  # The greatest xn/yn follows from the other ratios.
            x[b] = min(x[b], x[a] / region.least[k])


@kernel
def open_box(regions: Records, low: Array, high: Array, staggered: bool) -> bool:
    """Make the first region hold every design of one layout within bounds, of any pattern."""
    region = regions[0]
    region.staggered = staggered
    ranges = (ZN_D, YN_D, XN_YN, XN_D_STAGGERED if staggered else XN_D_INLINE)
    for k in range(len(RATIOS)):
        region.least[k], region.most[k] = ranges[k]
    for j in range(low.size):
        region.low[j], region.high[j] = low[j], high[j]
    return narrow(region)


@kernel
def longest_pitch(extent: float, number: int) -> float:
    """The longest whole pitch that fits `number` times, with the tolerance of `flow.count`."""
    return np.floor(extent / (number - 1e-9))


@kernel
def list_regions(
    boxes: Records,
    length: float,
    width: float,
    even: bool,
    row_counts: NDArray[np.int64],
    hole_counts: NDArray[np.int64],
    regions: Records,
) -> int:
    """Count the regions with these numbers of rows and holes, and keep as many as `regions` holds.

    Its last element is working space. Each box is listed twice: for narrow gaps and for wide ones.
    Neighbours in the list are neighbours on the plate, wherever they can be.
    """
    found = 0
    for i in range(2 * boxes.size):
        box = boxes[i // 2]
        for r in range(row_counts.size):
            xn = longest_pitch(length, row_counts[r])
            shortest_xn = longest_pitch(length, row_counts[r] + 1) + 1
            if xn < max(box.low[XN], shortest_xn) or (xn if even else shortest_xn) > box.high[XN]:
                continue
            for h in range(hole_counts.size):
                holes = hole_counts[hole_counts.size - 1 - h if r % 2 else h]
                yn, shortest_yn = longest_pitch(width, holes), longest_pitch(width, holes + 1) + 1
                if yn < box.low[YN] or (yn if even else shortest_yn) > box.high[YN]:
                    continue
                place = min(found, regions.size - 1)
                regions[place] = box
                region = regions[place]
                region.rows, region.holes_per_row = row_counts[r], holes
                if i % 2:
                    region.least[GAP_RATIO] = MIDDLE_GAP
                else:
                    region.most[GAP_RATIO] = MIDDLE_GAP
                slack = _slack(box, length / region.rows, width / holes) if even else math.inf
                region.low[XN] = max(box.low[XN], shortest_xn, xn - slack)
                region.low[YN] = max(box.low[YN], shortest_yn, yn - slack)
                region.high[XN], region.high[YN] = min(box.high[XN], xn), min(box.high[YN], yn)
                if narrow(region):
                    if slack > 0 and even:
                        fix(region, XN, xn)
                        fix(region, YN, yn)
                    found += 1
    return found


@inline_kernel
def _slack(box: Record, xn: float, yn: float) -> float:
    """None for most tilings; some where the exact one is in range and rounding may break that."""
    least = max(box.low[D], xn / box.most[3], yn / YN_D[1])
    most = min(box.high[D], xn / box.least[3], yn / YN_D[0])
    return _EVEN_SLACK if -1e-6 < most - least < 2 else 0.0


@kernel
def slice_regions(regions: Records, pieces: NDArray[np.int64], slices: Records) -> int:
    """Cut each region's range of xn into its number of `pieces`, and count those that are left."""
    found = most = 0
    for count in pieces:
        most = max(most, count)
    for piece in range(most):
        for i in range(regions.size):
            if piece < pieces[i]:
                slices[found] = regions[i]
                region = slices[found]
                first, values = region.low[XN], region.high[XN] - region.low[XN] + 1
                region.low[XN] = first + values * piece // pieces[i]
                region.high[XN] = first + values * (piece + 1) // pieces[i] - 1
                found += narrow(region)
    return found


@kernel
def nearest_design(regions: Records, target: Array, found: Records) -> None:
    """Put in `found` the whole-micrometre design of `regions` that is nearest to four lengths."""
    shortest = math.inf
    for i in range(regions.size):
        region = regions[i]
        distance = 1.0
        for j in range(FLOW):
            distance *= max(region.low[j] / target[j], target[j] / region.high[j], 1.0)
        gap = target[ZN] / target[D]
        distance *= max(region.least[GAP_RATIO] / gap, gap / region.most[GAP_RATIO], 1.0)
        if distance < shortest:
            shortest = distance
            found[0] = region
    for j in _ORDER:
        fix(found[0], j, np.rint(target[j]))
