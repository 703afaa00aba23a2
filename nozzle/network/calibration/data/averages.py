"""The settled value of each column in each hold of a log, and how well it is known.

A lag is fitted as an exponential, and noise as white plus a first-order process. Each has one time
constant for a column, shared by all the holds: one hold alone is too short to show it.
"""

from typing import NamedTuple

import numpy as np

from nozzle.network.calibration.data.columns import Mask
from nozzle.network.calibration.data.holds import FEWEST_ROWS, block_means
from nozzle.network.solver.state import Array

_LAG_BLOCKS, _NOISE_BLOCKS = 64, 32
_LAGS = 40
_SOME_EVIDENCE, _AMPLE_EVIDENCE = 5.0, 150.0
"""What an exponential must explain, in variances of the noise: on average over the holds, if it
trails the steps between them; or else in any one hold."""
_TRAILS, _COMMON = 0.93, 0.7
"""Correlations: of the exponentials with the steps before them; and of a column with the rest."""
_LEAST_LEFT_OUT, _MOST_LEFT_OUT = 0.1, 0.6
_SLOW_SHARES = np.array([0.01, 0.03, 0.1, 0.3, 0.6, 0.9, 0.99, 1.0])
_SLOW_TIMES = 10
_BORROWED = 20
"""So many rows' worth of the other stretches' scatter steadies the estimate of each."""


class Lag(NamedTuple):
    """By column."""

    times: Array
    """The time constants, in rows."""
    seen: Mask
    noise: Array
    """The standard deviation of a block of rows about the exponential."""


class Averages(NamedTuple):
    """By stretch and column."""

    values: Array
    unsettled: Array
    """What a lag still had to go. It is included in the value."""
    scatter: Array
    """Of one reading."""
    shares: Array
    """The standard deviation of the mean, over that of one reading."""


def fit_lag(parts: list[Array], floors: Array) -> Lag:
    """`parts` are by row and column. Changes below a column's floor are of no account."""
    times = np.geomspace(1, 2 * max(map(len, parts)), _LAGS)
    blocked = [_blocks(part, _LAG_BLOCKS) for part in parts]
    explained = np.zeros((len(parts), _LAGS, floors.size))
    for k, (means, rows) in enumerate(blocked):
        shapes = _centred(np.exp(-(rows[:, None] - rows[0]) / times))
        explained[k] = (shapes.T @ _centred(means)) ** 2 / (shapes**2).sum(axis=0)[:, None]
    best = explained.sum(axis=0).argmax(axis=0)
    squares, products, freedom = np.zeros(floors.size), np.zeros(floors.size), 0
    starts, ends = [], []
    for means, rows in blocked:
        lagging = _exponential(means, rows - rows[0], times[best])
        starts.append(lagging[0])
        ends.append((means - lagging).mean(axis=0))
        left = means - lagging - ends[-1]
        squares += (left**2).sum(axis=0)
        products += (left[1:] * left[:-1]).sum(axis=0)
        freedom += len(means) - 2
    variance = np.maximum(squares / freedom, floors**2)
    serial = np.clip(products / (variance * freedom), 0, 0.95)
    evidence = explained[:, best, np.arange(best.size)] * (1 - serial) / (1 + serial) / variance
    steps, behind = np.diff(ends, axis=0), -np.array(starts)[1:]
    sizes = np.linalg.norm(steps, axis=0) * np.linalg.norm(behind, axis=0)
    trails = ((steps * behind).sum(axis=0) > _TRAILS * sizes) | (len(parts) == 1)
    seen = trails & (evidence.mean(axis=0) > _SOME_EVIDENCE) | (evidence > _AMPLE_EVIDENCE).any(0)
    return Lag(times[best], seen, np.sqrt(variance))


def settling_rows(part: Array, lag: Lag) -> int:
    """How many rows at the start of a hold to leave out, for every lag to sink into its noise."""
    lagging = np.abs(_lagging(part, lag.times))[:, lag.seen] > lag.noise[lag.seen] / 2
    rows = np.clip(lagging.any(axis=1).mean(), _LEAST_LEFT_OUT, _MOST_LEFT_OUT) * len(part)
    return min(int(rows), len(part) - FEWEST_ROWS)


def average(parts: list[Array], inputs: int, floors: Array, earlier: Lag | None) -> Averages:
    """So many `inputs` come first. `earlier` is the lag of the holds that these parts end."""
    lag = fit_lag(parts, floors)
    times, seen = lag.times, lag.seen
    if earlier is not None:
        times, seen = np.where(seen, times, earlier.times), seen | earlier.seen
    lagging = [_lagging(part, times) * seen for part in parts]
    settled = [part - its_lag for part, its_lag in zip(parts, lagging, strict=True)]
    noise = _without_wander([_centred(part) for part in settled], inputs, floors)
    within = np.array([part.var(axis=0) for part in noise])
    of_means = _variances_of_means(noise)
    scatter = np.sqrt(within + of_means)
    noisy = scatter > floors / 10
    return Averages(
        values=np.array([part.mean(axis=0) for part in settled]),
        unsettled=-np.array([its_lag.mean(axis=0) for its_lag in lagging]),
        scatter=scatter * noisy,
        shares=np.divide(np.sqrt(of_means), scatter, out=np.ones_like(scatter), where=noisy),
    )


def _lagging(part: Array, times: Array) -> Array:
    return _exponential(part, np.arange(len(part), dtype=float), times)


def _exponential(values: Array, rows: Array, times: Array) -> Array:
    """The decaying part of the least-squares fit of a constant and an exponential."""
    shapes = np.exp(-rows[:, None] / times)
    centred = _centred(shapes)
    return shapes * (centred * _centred(values)).sum(axis=0) / (centred**2).sum(axis=0)


def _without_wander(parts: list[Array], inputs: int, floors: Array) -> list[Array]:
    """What a boundary value and the readings do together, the rig did. It is no error of the means.

    That is taken as one factor, which each column is given by the others alone.
    """
    blocks = np.vstack([_blocks(part, _NOISE_BLOCKS)[0] for part in parts])
    sizes = np.maximum(np.linalg.norm(blocks, axis=0), floors)
    products = (blocks / sizes).T @ (blocks / sizes)
    weights = np.linalg.eigh(products)[1][:, -1:] * (1 - np.eye(sizes.size))
    shared = (products * weights).sum(axis=0)
    squares = np.maximum((products @ weights * weights).sum(axis=0), 1e-300)
    common = shared**2 > _COMMON**2 * squares
    if not common[:inputs].any() or 2 * common[inputs:].sum() < max(common.size - inputs, 2):
        return parts
    explain = weights * (shared / squares) * sizes / sizes[:, None]
    return [part - part @ explain for part in parts]


def _variances_of_means(parts: list[Array]) -> Array:
    """The cosine transform of a stretch has nearly independent terms, of which the first is the
    mean. The others give each model of the noise a likelihood, and the result is the mean over all
    the models, so that it allows for slow noise which so short a log cannot rule out.
    """
    # SciPy is imported here because it is slow to load.
    from scipy.fft import dct

    rows = np.array([[len(part)] for part in parts])
    rough = np.array([(np.diff(part, axis=0) ** 2).sum(axis=0) for part in parts])
    sizes = (rough + _BORROWED * rough.sum(axis=0) / rows.sum()) / (rows + _BORROWED) + 1e-300
    times = np.geomspace(0.7, 2 * np.median(rows), _SLOW_TIMES)
    squares, logs, terms, of_means = 0.0, 0.0, 0, []
    for part, size in zip(parts, sizes, strict=True):
        means = _blocks(part, _NOISE_BLOCKS)[0]
        spectra = _spectra(len(means), len(part) / len(means), times)
        squares += (1 / spectra[:, 1:]) @ (
            dct(_centred(means), axis=0, norm="ortho")[1:] ** 2 / size
        )
        logs += np.log(spectra[:, 1:]).sum(axis=1, keepdims=True)
        terms += len(means) - 1
        of_means.append(spectra[:, 0] / len(means))
    likelihoods = -(logs + terms * np.log(squares + 1e-300)) / 2
    weights = np.exp(likelihoods - likelihoods.max(axis=0))
    # Beforehand, white noise is as likely as all the other models together.
    weights[0] *= len(weights) - 1
    return sizes * (np.array(of_means) @ (weights * squares)) / weights.sum(axis=0) / (terms - 2)


def _spectra(blocks: int, rows: float, times: Array) -> Array:
    """By model and term, the variance of the transform of means of so many `rows` of unit noise."""
    cosines = np.cos(np.pi * np.arange(blocks)[:, None] * (np.arange(blocks) + 0.5) / blocks)
    cosines /= np.linalg.norm(cosines, axis=1, keepdims=True)
    apart = np.abs(np.arange(blocks) - np.arange(blocks)[:, None])
    x = (rows / times)[:, None, None]
    between = (np.expm1(-x) / x) ** 2 * np.exp(-np.abs(apart - 1) * x)
    covariances = np.where(apart == 0, 2 * (x + np.expm1(-x)) / x**2, between)
    slow = ((cosines @ covariances) * cosines).sum(axis=2)
    shares = _SLOW_SHARES[:, None, None]
    mixed = (shares * slow + (1 - shares) / rows).reshape(-1, blocks)
    return np.vstack([np.full(blocks, 1 / rows), mixed])


def _blocks(part: Array, most: int) -> tuple[Array, Array]:
    """The means of nearly equal blocks of rows, and each block's middle row."""
    edges = np.linspace(0, len(part), min(len(part), most) + 1).astype(int)
    return block_means(part, edges[:-1]), (edges[:-1] + edges[1:] - 1) / 2


def _centred(values: Array) -> Array:
    return values - values.mean(axis=0)
