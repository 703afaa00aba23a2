"""Small synthetic rigs, fed from `in` and emptying to `out`."""

import copy

import numpy as np

from benchmarks.calibration.campaigns import Campaign, predict
from nozzle.network import calibrate


def element(name, kind, start, end, **sizes):
    return {"id": name, "type": kind, "from": start, "to": end, **sizes}


def orifice(name, start, end, area=1e-4):
    return element(name, "orifice", start, end, area=area, cd=0.7)


def rig(elements, true, sensors, *, points=60, noise=1.0, ratios=(0.6, 0.95), seed=0):
    """`true` maps `<element>.<property>` to its value. Taps are good to 0.1 %, meters to 0.5 %."""
    ends = {each[end] for each in elements for end in ("from", "to")} - {"in", "out"}
    nodes = [{"id": n, "pressure": p, "temperature": 600} for n, p in (("in", 1e6), ("out", 8e5))]
    network = {"nodes": nodes + [{"id": name} for name in sorted(ends)], "elements": elements}
    built = copy.deepcopy(network)
    names = [key.split(".") for key in true]
    for (name, field), value in zip(names, true.values(), strict=True):
        next(each for each in built["elements"] if each["id"] == name)[field] = value
    rng = np.random.default_rng(seed)
    supply = rng.uniform(5e5, 1.2e6, points)
    columns = {"in.pressure": supply, "out.pressure": supply * rng.uniform(*ratios, points)}
    exact = predict(built, columns, sensors)
    sigma = {s: float(exact[s].mean()) * (0.001 if "pressure" in s else 0.005) for s in sensors}
    columns |= {s: rng.normal(exact[s], noise * sigma[s]) for s in sensors}
    parameters = [{"element": name, "name": field} for name, field in names]
    body = {"network": network, "parameters": parameters, "sigma": sigma}
    return Campaign(body, columns, np.array(list(true.values())))


def tapped_pair(**options):
    """Two orifices in series, with a tap between them and a meter."""
    elements = [orifice("a", "in", "mid"), orifice("b", "mid", "out")]
    return rig(elements, {"a.cd": 0.62, "b.cd": 0.85}, ["mid.pressure", "a.mass_flow"], **options)


def fitted(campaign, **changes):
    return calibrate(campaign.request(**changes), campaign.table())


def codes(result):
    """Without the warning that every fit with no stated bias has."""
    return {warning.code for warning in result.warnings} - {"bias_left_out"}


def warning(result, code):
    return next(each.message for each in result.warnings if each.code == code)
