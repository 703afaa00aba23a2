"""Telling a time series from a table of separate points, and reducing it to steady points."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from nozzle._errors import InputError
from nozzle._schema import Notice
from nozzle.network.calibration.data.averages import Averages, average, fit_lag, settling_rows
from nozzle.network.calibration.data.columns import Mask, listed, quantity, rows_named, unit
from nozzle.network.calibration.data.holds import FEWEST_ROWS, block_means, find_holds
from nozzle.network.calibration.request import LogOptions
from nozzle.network.calibration.results import Log, Stretch, Trace
from nozzle.network.model import Network
from nozzle.network.solver.batch import Name
from nozzle.network.solver.state import Array, Indices

_FEWEST_OF_A_LOG = 20
_SLOW, _SHORTEST = 10.0, 2.0
"""In s: rows further apart are taken as separate unless they clearly repeat; the shortest hold."""
_PAUSE = 5
"""In usual steps of the clock."""
_TOLERANCES, _OTHER_TOLERANCE = {"pressure": 0.003, "temperature": 0.005}, 0.01
"""The changes that do not end a hold, as shares of a column's scale."""
_JUMP, _UNSTEADY, _WANDERING, _UNSETTLED, _FLOOR = 13.0, 6.0, 6.0, 0.1, 0.01
"""In tolerances: between separate points; too far from settled; what a restless supply may
wander; worth a word; of no account."""
_SPIKE = 8.0
_IDLE, _LITTLE = 0.02, 0.25
_TRACED_COLUMNS, _TRACED_VALUES = 200, 40_000


@dataclass(frozen=True)
class Series:
    """A file's columns, with those that set the operating point first."""

    names: list[Name]
    inputs: int
    columns: list[Array]
    """NaN where there is no value."""
    rows: Indices
    time: Array | None


@dataclass(frozen=True)
class Reduced:
    log: Log
    averages: Averages | None
    """None if nothing is steady. A value is NaN where its column has too few readings."""
    notices: list[Notice]


def reduce_log(series: Series, network: Network, options: LogOptions) -> Reduced | None:
    """None for a table of separate points."""
    insisted = bool(options.average or options.stretches)
    if options.average is False or (series.rows.size < _FEWEST_OF_A_LOG and not insisted):
        return None
    if series.time is None or np.unique(series.time[~np.isnan(series.time)]).size < 2:
        if insisted:
            raise InputError(
                'the file has no times; map a column to "time" in table.columns', "log"
            )
        return None
    tolerances = _tolerances(series, network)
    if not insisted and _jumps(series, tolerances):
        return None
    log = _Log(series, tolerances)
    if options.stretches:
        return log.reduce(log.given(options.stretches), network, found=False)
    holds = log.holds()
    repeated = [rows for hold in holds if (rows := hold.stop - hold.start) >= 2 * FEWEST_ROWS]
    repeats = len(repeated) > 1 and 2 * sum(repeated) > series.rows.size
    if not insisted and log.interval > _SLOW and not repeats:
        return None
    return log.reduce(holds, network, found=True)


def _tolerances(series: Series, network: Network) -> Array:
    """A pressure's scale is the difference that drives the flow, which may be far below it."""
    kinds = [quantity(name) for name in series.names]
    scales = np.array([np.nanquantile(np.abs(_sample(c)), 0.9) for c in series.columns])
    pressures = np.equal(kinds, "pressure")
    if pressures.any():
        levels = [*scales[pressures], *_held_pressures(series, network)]
        scales[pressures] = np.minimum(scales[pressures], np.ptp(levels) or np.inf)
    return np.maximum(scales, 1e-12) * [_TOLERANCES.get(kind, _OTHER_TOLERANCE) for kind in kinds]


def _held_pressures(series: Series, network: Network) -> list[float]:
    logged = set(series.names)
    return [n.pressure for n in network.nodes if n.pressure and (n.id, "pressure") not in logged]


def _sample(column: Array) -> Array:
    present = column[~np.isnan(column)]
    return present[:: -(-present.size // 5000)]


def _jumps(series: Series, tolerances: Array) -> bool:
    """Whether a boundary value leaps about from row to row, as no logged rig's does."""
    for column, tolerance in zip(series.columns[: series.inputs], tolerances, strict=False):
        # A column that is logged seldom, and blank between, leaps without the rig doing so.
        bends = np.nan_to_num(np.abs(np.diff(column, 2)))
        if np.mean(bends > _JUMP * tolerance) > 0.25:
            return True
    return False


class _Log:
    def __init__(self, series: Series, tolerances: Array) -> None:
        assert series.time is not None
        time = _filled(series.time)
        order = slice(None, None, -1 if np.sign(np.diff(time)).sum() < 0 else 1)
        self._series, self._tolerances, self._rows = series, tolerances, series.rows[order]
        self._time, self._starts, self.interval = _clock(time[order])
        self._values = np.column_stack(series.columns)[order]
        self._spikes = np.zeros(self._values.shape, bool)
        for j, column in enumerate(self._values.T):
            self._spikes[:, j] = _spikes(column, tolerances[j])
        self._values[self._spikes] = np.nan

    def holds(self) -> list[slice]:
        names, inputs = self._series.names, self._series.inputs
        # A temperature is slow, and may settle for as long as the rig is held.
        slow = np.array([quantity(name) == "temperature" for name in names])
        controls = (np.arange(len(names)) < inputs) & ~slow
        shortest = max(FEWEST_ROWS, int(min(_SHORTEST / self.interval, self._rows.size / 50)))
        filled = np.column_stack([_filled(column) for column in self._values.T])
        tolerances = np.where(controls, 1, 2) * self._tolerances
        wide = np.where(slow, 1, _WANDERING) * tolerances
        return find_holds(filled, controls, tolerances, wide, self._starts, shortest)

    def given(self, stretches: list[tuple[float, float]]) -> list[slice]:
        runs, slack = [], self.interval / 100
        for i, (start, end) in enumerate(stretches):
            first, stop = np.searchsorted(self._time, [start - slack, end + slack]).tolist()
            runs.append(slice(first, stop))
            if stop - first < FEWEST_ROWS:
                raise InputError(
                    f"holds {stop - first} rows, and needs {FEWEST_ROWS}; the log runs from "
                    f"{self._time[0]:g} to {self._time[-1]:g} s",
                    f"log.stretches.{i}",
                )
            if not self._is_complete(runs[-1]):
                message = "has too many blanks, in a boundary column or in all the readings"
                raise InputError(message, f"log.stretches.{i}")
        return sorted(runs, key=lambda run: run.start)

    def reduce(self, runs: list[slice], network: Network, *, found: bool) -> Reduced:
        floors, inputs, lag = _FLOOR * self._tolerances, self._series.inputs, None
        runs = [run for run in runs if self._is_complete(run)]
        if found and runs:
            parts = [self._part(run) for run in runs]
            lag = fit_lag(parts, floors)
            runs = [
                slice(run.start + settling_rows(part, lag), run.stop)
                for run, part in zip(runs, parts, strict=True)
            ]
            runs = [run for run in runs if self._is_complete(run)]
        if not runs:
            return self._nothing_steady()
        averages = average([self._part(run) for run in runs], inputs, floors, lag)
        present = np.array([self._present(run) for run in runs])
        averages.values[~present] = np.nan
        behind = np.abs(averages.unsettled) / self._tolerances
        unsteady = behind[:, :inputs].max(axis=1, initial=0) > _UNSTEADY
        kept = ~(unsteady | self._idle(averages.values, network)) | (not found)
        if not kept.any():
            return self._nothing_steady()
        runs = [run for run, keep in zip(runs, kept, strict=True) if keep]
        averages = Averages(*(part[kept] for part in averages))
        log = self._describe(runs, found=found)
        notices = [*self._notices(log, runs, averages), *_unsteady_notices(log, unsteady[kept])]
        return Reduced(log, averages, notices)

    def _present(self, run: slice) -> Mask:
        """The columns that have readings in both halves of a run."""
        known, middle = ~np.isnan(self._values[run]), (run.stop - run.start) // 2
        return np.asarray(known[:middle].any(axis=0) & known[middle:].any(axis=0))

    def _is_complete(self, run: slice) -> bool:
        present, inputs = self._present(run), self._series.inputs
        return bool(present[:inputs].all() and present[inputs:].any())

    def _part(self, run: slice) -> Array:
        return np.column_stack([_filled(column) for column in self._values[run].T])

    def _idle(self, values: Array, network: Network) -> Mask:
        """The stretches in which next to nothing drives a flow, as before the rig is started."""
        names = self._series.names[: self._series.inputs]
        if any(node.mass_flow for node in network.nodes):
            drive = np.abs(values[:, np.flatnonzero([n[1] == "mass_flow" for n in names])]).sum(1)
        else:
            logged = values[:, np.flatnonzero([name[1] == "pressure" for name in names])]
            held = np.tile(_held_pressures(self._series, network), (len(values), 1))
            drive = np.ptp(np.hstack([logged, held]), axis=1)
        pumped = any(element.pumps() for element in network.elements)
        return drive < (_IDLE / 10 if pumped else _IDLE) * drive.max()

    def _nothing_steady(self) -> Reduced:
        message = (
            "The file is a time series in which nothing is steady, so each row was fitted as a "
            "point of its own. Lag and correlated noise then make the values wrong and the error "
            "bars too narrow. Hold the rig at each setting, or give log.stretches. If the rows are "
            "separate steady points, set log.average to false."
        )
        notice = Notice(code="nothing_steady", message=message)
        return Reduced(self._describe([], found=True), None, [notice])

    def _notices(self, log: Log, runs: list[slice], averages: Averages) -> Iterator[Notice]:
        names, used = self._series.names, sum(stretch.rows for stretch in log.stretches)
        stretches = f"{len(runs)} steady stretch{'es' * (len(runs) > 1)}"
        message = (
            f"The file is a time series. {used:,} of its {self._rows.size:,} rows, in {stretches}, "
            "were averaged into operating points, and the rest left out."
        )
        if used < _LITTLE * self._rows.size:
            message += " Look at the trace: a hold is left out if its sensors lag too far behind."
        yield Notice(code="log_averaged", message=message)
        furthest = np.abs(averages.unsettled).max(axis=0)
        if behind := [
            f"{'.'.join(names[j])} ({furthest[j]:.2g} {unit(names[j])})"
            for j in np.flatnonzero(
                furthest
                > np.maximum(_UNSETTLED * self._tolerances, 2 * averages.scatter.max(axis=0))
            )
        ]:
            message = (
                f"These had not settled, by up to so much: {listed(behind)}. Each was extrapolated "
                "as a first-order lag, and its error widened to match. Longer holds would narrow "
                "the error bars."
            )
            yield Notice(code="not_settled", message=message)
        spiky = [self._rows[run][self._spikes[run].any(axis=1)] for run in runs]
        if rows := np.concatenate(spiky).tolist():
            message = f"Spikes in {rows_named(rows)} were left out of the averages."
            yield Notice(code="spikes_left_out", message=message)

    def _describe(self, runs: list[slice], *, found: bool) -> Log:
        names = self._series.names[:_TRACED_COLUMNS]
        points = min(self._rows.size, 1000, _TRACED_VALUES // len(names))
        edges = np.linspace(0, self._rows.size, points, endpoint=False).astype(int)
        values = self._values[:, : len(names)]
        with np.errstate(invalid="ignore"):
            means = block_means(np.nan_to_num(values), edges) / block_means(
                ~np.isnan(values), edges
            )
        return Log(
            stretches=[
                Stretch(
                    start=round(self._time[run.start], 6),
                    end=round(self._time[run.stop - 1], 6),
                    first_row=self._rows[run].min(),
                    last_row=self._rows[run].max(),
                    rows=run.stop - run.start,
                )
                for run in runs
            ],
            source="found" if found else "given",
            time=block_means(self._time[:, None], edges)[:, 0].round(6).tolist(),
            traces=[
                Trace(
                    column=".".join(name),
                    unit=unit(name),
                    values=[float(f"{v:.7g}") if v == v else None for v in column.tolist()],
                )
                for name, column in zip(names, means.T, strict=True)
            ],
        )


def stretches_named(stretches: list[Stretch]) -> str:
    spans = listed([f"{each.start:g} to {each.end:g} s" for each in stretches])
    return f"the stretch{'es' * (len(stretches) > 1)} from {spans}"


def _unsteady_notices(log: Log, unsteady: Mask) -> Iterator[Notice]:
    if unsteady.any():
        where = stretches_named([log.stretches[k] for k in np.flatnonzero(unsteady)])
        message = f"The boundary values are far from steady in {where}. Shorten or remove it."
        yield Notice(code="unsteady_stretch", message=message)


def _clock(time: Array) -> tuple[Array, Mask, float]:
    """Times that only rise, the rows that follow a pause or a restart, and the usual interval."""
    steps = np.diff(time)
    tick = np.median(steps[steps > 0])
    starts = np.r_[False, (steps < 0) | (steps > _PAUSE * tick)]
    interval = float(steps[~starts[1:]].mean())
    # A coarse clock gives many rows one stamp.
    regular = starts[1:] | (steps > 0).all()
    steps = np.where(regular & (steps > 0), steps, interval)
    return np.cumsum(np.r_[max(time[0], 0), steps]), starts, interval


def _spikes(column: Array, tolerance: float) -> Mask:
    # SciPy is imported here because it is slow to load.
    from scipy.ndimage import median_filter

    known, spikes = ~np.isnan(column), np.zeros(column.size, bool)
    away = np.abs(column[known] - median_filter(column[known], 5, mode="nearest"))
    spikes[known] = away > max(_SPIKE * np.quantile(away, 0.9) / 1.64, tolerance)
    return spikes


def _filled(column: Array) -> Array:
    """With gaps bridged by straight lines; zeros if it has no value at all."""
    known = ~np.isnan(column)
    if known.all() or not known.any():
        return np.nan_to_num(column)
    return np.interp(np.arange(column.size), np.flatnonzero(known), column[known])
