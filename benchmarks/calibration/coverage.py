"""How often the 95 % intervals hold the true values, and how often the verdict is doubtful."""

import argparse
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from benchmarks.calibration.campaigns import Campaign, campaign, errors_off, predict
from benchmarks.calibration.logs import Logger, correlated, flicker, vane_log
from nozzle.network import calibrate

Change = Callable[[Campaign, np.random.Generator], None]
"""Alters a campaign's columns or its request."""
Maker = Callable[[int], Campaign]
"""A campaign from a seed."""

GAINS = {"pressure": 0.001, "temperature": 0.002, "mass_flow": 0.005}


def _kind(column: str) -> str:
    return column.rpartition(".")[2]


def gaps(made: Campaign, rng: np.random.Generator) -> None:
    for name in made.body["sigma"]:
        made.columns[name][rng.random(made.columns[name].size) < 0.3] = np.nan


def spikes(made: Campaign, rng: np.random.Generator) -> None:
    for name, sigma in made.body["sigma"].items():
        size = made.columns[name].size
        made.columns[name] += (rng.random(size) < 0.02) * rng.normal(0, 20 * sigma, size)
    made.body["loss"] = "cauchy"


def understated(made: Campaign, rng: np.random.Generator) -> None:
    made.body["sigma"] = {name: sigma / 3 for name, sigma in made.body["sigma"].items()}


def without(field: str) -> Change:
    return lambda made, rng: made.body.update({field: {}})


def fixed_errors(shape: Callable[[Any, np.random.Generator], Any], *stated: str) -> Change:
    """Every column errs by its data sheet's share of `shape`, and states those parts of a bias."""

    def change(made: Campaign, rng: np.random.Generator) -> None:
        made.body["bias"] = {}
        for name, values in made.columns.items():
            if share := GAINS.get(_kind(name)):
                sizes = {"relative": share, "absolute": share * float(values.mean())}
                made.columns[name] = values + share * shape(values, rng)
                made.body["bias"][name] = {part: sizes[part] for part in stated}

    return change


def _gain(values: Any, rng: np.random.Generator) -> Any:
    return values * rng.normal()


def _gain_and_offset(values: Any, rng: np.random.Generator) -> Any:
    return values * rng.normal() + values.mean() * rng.normal()


def _bowed(values: Any, rng: np.random.Generator) -> Any:
    """With a nonlinearity as large as the rest, which is nought at both ends of the range."""
    share = values / values.max()
    return _gain_and_offset(values, rng) + 4 * share * (1 - share) * values.mean() * rng.normal()


def _alike(made: Campaign, rng: np.random.Generator) -> None:
    """Instruments of a kind were calibrated against one standard, and share half their error."""
    for kind, share in GAINS.items():
        common = rng.normal()
        for name in [name for name in made.columns if _kind(name) == kind]:
            made.columns[name] *= 1 + share * (common + rng.normal()) / np.sqrt(2)
    made.body["bias"] = {name: {"relative": GAINS[_kind(name)]} for name in made.columns}


gains = fixed_errors(_gain, "relative")


def boundary_scatter(*, stated: bool) -> Change:
    def change(made: Campaign, rng: np.random.Generator) -> None:
        for name in sorted(made.columns.keys() - made.body["sigma"].keys()):
            sigma = GAINS[_kind(name)] * float(made.columns[name].mean())
            made.columns[name] = rng.normal(made.columns[name], sigma)
            made.body["sigma"] |= {name: sigma} if stated else {}

    return change


def _rebuilt(alter: Callable[[dict[str, Any]], None]) -> Change:
    """The rig differs from the network that is fitted."""

    def change(made: Campaign, rng: np.random.Generator) -> None:
        network, sigma = made.body["network"], made.body["sigma"]
        pairs = zip(network["elements"], made.truth.tolist(), strict=True)
        built = network | {"elements": [each | {"cd": cd} for each, cd in pairs]}
        alter(built)
        inputs = {name: values for name, values in made.columns.items() if name not in sigma}
        for name, exact in predict(built, inputs, list(sigma)).items():
            made.columns[name] = rng.normal(exact, sigma[name])

    return change


def _leak(network: dict[str, Any]) -> None:
    ends = {"id": "crack", "type": "orifice", "from": "manifold1", "to": "gap2_1"}
    network["elements"].append(ends | {"area": 2e-5, "cd": 0.7})


def _swapped(made: Campaign, rng: np.random.Generator) -> None:
    first, second, columns = "insert1_1.pressure", "gap1_1.pressure", made.columns
    columns[first], columns[second] = columns[second], columns[first]


def _drift(made: Campaign, rng: np.random.Generator) -> None:
    values = made.columns["manifold1.pressure"]
    values += np.linspace(0, 4, values.size) * made.body["sigma"]["manifold1.pressure"]


def _wild(made: Campaign, rng: np.random.Generator) -> None:
    values = made.columns["feed1_2.mass_flow"]
    values[rng.integers(values.size)] *= 1.3


def table(points: int, *changes: Change) -> Maker:
    return _changed(lambda seed: campaign(points, seed), changes)


def log(*changes: Change, **logger: Any) -> Maker:
    return _changed(lambda seed: vane_log(Logger(**logger), seed), changes)


def _changed(make: Maker, changes: tuple[Change, ...]) -> Maker:
    def changed(seed: int) -> Campaign:
        made, rng = make(seed), np.random.default_rng([seed, 1])
        for change in changes:
            change(made, rng)
        return made

    return changed


_NO_SIGMA, _SCATTER = without("sigma"), boundary_scatter(stated=True)
_ALL_LAG = {"temperature": (4.0,), "pressure": (1.0,), "mass_flow": (2.0,)}
CASES: dict[str, dict[str, Maker]] = {
    "scatter": {
        "as stated": table(200),
        "20 points": table(20),
        "30 % of readings missing": table(200, gaps),
        "no sigma given": table(200, _NO_SIGMA),
        "no sigma given, 20 points": table(20, _NO_SIGMA),
        "sigmas a third of the scatter": table(200, understated),
        "2 % spikes, Cauchy loss": table(200, spikes),
    },
    "instruments": {
        "gain errors, no bias given": table(200, gains, without("bias")),
        "gain errors": table(200, gains),
        "gain errors, 20 points": table(20, gains),
        "gain errors, no sigma given": table(200, gains, _NO_SIGMA),
        "gains and offsets": table(200, fixed_errors(_gain_and_offset, "relative", "absolute")),
        "boundary scatter": table(200, _SCATTER),
        "gain errors and boundary scatter": table(200, _SCATTER, gains),
        "not modelled: nonlinear sensors": table(200, fixed_errors(_bowed, "relative", "absolute")),
        "not modelled: errors shared by like sensors": table(200, _alike),
        "not modelled: offsets stated as gains": table(
            200, fixed_errors(lambda values, rng: values.mean() * rng.normal(), "relative")
        ),
    },
    "logs": {
        "white noise": log(),
        "noise correlated over 1 s": log(noise=correlated(1)),
        "over 3 s, 10 s holds": log(noise=correlated(3), hold=10),
        "over 3 s, no sigma given": log(_NO_SIGMA, noise=correlated(3)),
        "thermocouple lags 5 s, 10 s holds": log(lags={"temperature": (5.0,)}, hold=10),
        "flow meters lag 3 s": log(lags={"mass_flow": (3.0,)}),
        "all lag 1 to 4 s, all noise correlated": log(
            lags=_ALL_LAG, noise=correlated(2), boundary_noise=0.001
        ),
        "the same, with gain errors": log(
            gains, lags=_ALL_LAG, noise=correlated(2), boundary_noise=0.001
        ),
        "a row a second": log(lags=_ALL_LAG, noise=correlated(2), interval=1, hold=40),
        "not modelled: second-order lags": log(lags={"temperature": (3, 3), "mass_flow": (1, 4)}),
        "not modelled: smooth noise": log(noise=correlated(1, order=3)),
        "not modelled: flicker noise": log(noise=flicker),
        "not modelled: the supply wanders 0.3 %": log(wander=0.003),
    },
    "faults": {
        f"{name}{suffix}": table(60, fault, *more)
        for name, fault in {
            "a leak that the network lacks": _rebuilt(_leak),
            "two taps swapped": _swapped,
            "a tap drifts by 4 sigma": _drift,
            "one flow reading 30 % high": _wild,
            "boundary scatter not stated": boundary_scatter(stated=False),
        }.items()
        for suffix, more in {"": (), ", no sigma given": (_NO_SIGMA,)}.items()
    },
}


class Coverage(NamedTuple):
    intervals: int
    """Of identifiable parameters."""
    held: float
    miss: float
    """Its root mean square, in standard errors."""
    doubtful: float
    passes: float


def coverage(make: Maker, campaigns: int) -> Coverage:
    misses, doubtful, passes = [], [], []
    for made in map(make, range(campaigns)):
        result = calibrate(made.request(), made.table())
        misses += errors_off(result, made)[[p.identifiable for p in result.parameters]].tolist()
        doubtful.append(result.verdict == "doubtful")
        passes.append(result.passes)
    held, miss = np.mean(np.less(misses, 1.96)), np.sqrt(np.mean(np.square(misses)))
    return Coverage(len(misses), *map(float, (held, miss, np.mean(doubtful), np.median(passes))))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("tables", nargs="*", choices=list(CASES))
    parser.add_argument("--campaigns", type=int, default=100)
    given = parser.parse_args()
    for title in given.tables or CASES:
        print(f"\n| {title.title()} | Intervals | Hold the truth | RMS miss | Doubtful | Passes |")
        print("|---" * 6 + "|")
        for name, make in CASES[title].items():
            count, held, miss, doubtful, passes = coverage(make, given.campaigns)
            print(
                f"| {name} | {count:,} | {100 * held:.1f} % | {miss:.2f} "
                f"| {100 * doubtful:.0f} % | {passes:.1f} |",
                flush=True,
            )


if __name__ == "__main__":
    main()
