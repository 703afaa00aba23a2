"""Synthetic logs of the example's vane: holds and ramps, with sensors that lag and wander."""

from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from scipy.signal import lfilter

from benchmarks.calibration.campaigns import Campaign, predict
from nozzle.tables import read_json

_EXAMPLE = Path(__file__).parents[2] / "examples" / "network" / "calibration.json"
Noise = Callable[[np.random.Generator, int, float], Any]
"""Of unit variance, for so many rows at that interval."""


def lagged(values: Any, seconds: float, interval: float) -> Any:
    """Through a first-order lag that starts settled."""
    keep = np.exp(-interval / seconds)
    return values[0] + lfilter([1 - keep], [1, -keep], values - values[0])


def white(rng: np.random.Generator, rows: int, interval: float) -> Any:
    return rng.standard_normal(rows)


def correlated(seconds: float, order: int = 1) -> Noise:
    def noise(rng: np.random.Generator, rows: int, interval: float) -> Any:
        values = np.r_[0, rng.standard_normal(20 * rows)]
        for _ in range(order):
            values = lagged(values, seconds, interval)
        return values[-rows:] / values.std()

    return noise


def flicker(rng: np.random.Generator, rows: int, interval: float) -> Any:
    """With equal power in each decade of frequency."""
    spectrum = np.fft.rfft(rng.standard_normal(rows))
    values = np.fft.irfft(spectrum / np.sqrt(np.arange(spectrum.size).clip(1)), rows)
    return values / values.std()


class Logger(NamedTuple):
    hold: float = 20.0
    ramp: float = 5.0
    holds: int = 6
    interval: float = 0.1
    noise: Noise = white
    lags: dict[str, tuple[float, ...]] = {}  # noqa: RUF012 (never changed)
    """By the end of a column's name, the time constants of lags in series, in s."""
    boundary_noise: float = 0.0
    """As a share of each boundary value."""
    wander: float = 0.0
    """Of the supply itself, which every instrument sees."""


def vane_log(logger: Logger, seed: int) -> Campaign:
    """The load climbs in steps. True values are up to 15 % from the example's starts."""
    rng, body = np.random.default_rng(seed), read_json(_EXAMPLE)
    built = read_json(_EXAMPLE)["network"]
    elements, truth = {each["id"]: each for each in built["elements"]}, []
    for parameter in body["parameters"]:
        elements[parameter["element"]][parameter["name"]] *= rng.uniform(0.85, 1.15)
        truth.append(elements[parameter["element"]][parameter["name"]])
    starts = np.arange(logger.holds) * (logger.hold + logger.ramp)
    corners = np.column_stack([starts, starts + logger.hold]).ravel()
    time = np.arange(0, corners[-1], logger.interval)
    rows = time.size, logger.interval

    def schedule(settings: Any) -> Any:
        return np.interp(time, corners, np.repeat(settings, 2))

    loads = np.linspace(0.5, 1.05, logger.holds)
    columns = {"bleed.temperature": schedule(640 * loads**0.3)}
    wander = 1 + logger.wander * correlated(3, 2)(rng, *rows)
    for node in built["nodes"]:
        if "pressure" in node:
            trims = 1 if node["id"] == "bleed" else rng.uniform(0.96, 1.03, logger.holds)
            columns[f"{node['id']}.pressure"] = schedule(node["pressure"] * loads * trims) * wander
    columns |= predict(built, columns, list(body["sigma"]))
    for name, values in columns.items():
        for seconds in next((v for end, v in logger.lags.items() if name.endswith(end)), ()):
            values = lagged(values, seconds, logger.interval)
        sigma = body["sigma"].get(name, {"relative": logger.boundary_noise})
        size = sigma["relative"] * values if isinstance(sigma, dict) else sigma
        columns[name] = values + size * logger.noise(rng, *rows)
    return Campaign(body, {"t [s]": time} | columns, np.array(truth))
