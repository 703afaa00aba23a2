"""Why a search's bounds hold no design, in words that name the bound to change."""

from nozzle._errors import InputError
from nozzle.plate.model.correlation import XN_D_INLINE, XN_D_STAGGERED, YN_D, ZN_D
from nozzle.plate.model.records import MAX_HOLES_PER_ROW, MAX_ROWS
from nozzle.plate.search.inputs import SearchProblem
from nozzle.plate.search.space.records import NAMES, PER_METRE, XN, YN, ZN, Array, D


def explain_empty(problem: SearchProblem, low: Array, high: Array, any_box: bool) -> InputError:
    """`low` and `high` are the bounds in micrometres, with the defaults filled in.

    `any_box` says whether they would hold a design if its pitches did not have to tile the plate.
    """
    return (
        _crossed(problem, low, high)
        or (_no_tiling(problem, low, high) if any_box else _out_of_range(problem, low, high))
        or InputError(
            "no design of whole micrometres within these bounds keeps to the correlation's "
            "ranges; widen them",
            "drills" if problem.drills else "bounds",
        )
    )


def _crossed(problem: SearchProblem, low: Array, high: Array) -> InputError | None:
    """A variable whose one given end lies past the plate, or past its other end's default."""
    sides = {XN: ("length", "rows", MAX_ROWS), YN: ("width", "holes in a row", MAX_HOLES_PER_ROW)}
    for j in (j for j in (XN, YN, ZN, D) if low[j] > high[j]):
        fault = (
            f"with the default for the end that is left out, it runs from {low[j] / 1e3:g} mm to "
            f"{high[j] / 1e3:g} mm; give both ends"
        )
        if j in sides:
            side, things, most = sides[j]
            extent = getattr(problem.conditions, side)
            size, remedy = f"{side} of {extent:g} m", "check that both are in metres"
            if low[j] > extent * PER_METRE:
                fault = f"every pitch in this range is longer than the plate's {size}; {remedy}"
            elif high[j] * (most + 1) <= extent * PER_METRE:
                fault = (
                    f"every pitch in this range gives over {most:,} {things} in a {size}; {remedy}"
                )
        return InputError(fault, f"bounds.{NAMES[j]}")
    return None


def _out_of_range(problem: SearchProblem, low: Array, high: Array) -> InputError | None:
    xn_d = XN_D_STAGGERED if problem.layout == "staggered" else XN_D_INLINE

    def bound(j: int, link: str = "of") -> str:
        default = "" if getattr(problem.bounds, NAMES[j], None) else "the default "
        return f"{default}bounds.{NAMES[j]} {link} {_span(low[j], high[j])}"

    # For each bound: the diameters that it leaves, and the rule by which it does.
    demands = {NAMES[D]: (low[D], high[D], bound(D, "is"))}
    for j, (least, most) in ((XN, xn_d), (YN, YN_D), (ZN, ZN_D)):
        name, first, last = NAMES[j], low[j] / most, high[j] / least
        rule = f"{bound(j)}, with {name}/d from {least:g} to {most:g}"
        demands[name] = first, last, f"{rule}, needs d of {_span(first, last)}"
    large = max(demands, key=lambda name: demands[name][0])
    small = min(demands, key=lambda name: demands[name][1])
    first, last = demands[large][0], demands[small][1]
    if first > last:
        given = [name for name in (large, small) if getattr(problem.bounds, name, None)]
        return InputError(
            f"no design keeps to the correlation's ranges: {demands[small][2]}; but "
            f"{demands[large][2]}. Widen one of these, and check that lengths are in metres",
            f"bounds.{given[0]}" if given else "bounds",
        )
    if problem.drills and not any(first <= round(d * PER_METRE) <= last for d in problem.drills):
        return InputError(
            f"the bounds and the plate need a diameter of {_span(first, last)}, and no drill is "
            "in that range; add one, or widen the bounds",
            "drills",
        )
    return None


def _no_tiling(problem: SearchProblem, low: Array, high: Array) -> InputError:
    for j, side in ((XN, "length"), (YN, "width")):
        extent = getattr(problem.conditions, side) * PER_METRE
        number = int(extent / low[j] + 1e-9)
        if int(extent / number + 1e-6) > high[j]:
            nearest = " mm and ".join(
                f"{int(extent / n + 1e-6) / 1e3:g}" for n in (number + 1, number)
            )
            return InputError(
                f"no pitch of {_span(low[j], high[j])} tiles the plate's {side}; the nearest that "
                f"do are {nearest} mm. Widen the bounds, or set pitch to free",
                f"bounds.{NAMES[j]}",
            )
    return InputError(
        "no pitches that tile the plate keep to the correlation's ranges with these bounds"
        f"{' and drills' if problem.drills else ''}; widen them, or set pitch to free",
        "pitch",
    )


def _span(low: float, high: float) -> str:
    return f"{low / 1e3:.5g} mm" if low == high else f"{low / 1e3:.5g} mm to {high / 1e3:.5g} mm"
