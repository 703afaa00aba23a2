"""Small requests of every kind."""

DESIGN = {"xn": 0.005, "yn": 0.004, "zn": 0.003, "d": 0.001, "layout": "staggered"}
SIMULATION = {"case": "industrial", "design": DESIGN}
OPTIMIZATION = {"case": "laboratory", "method": "penalty-bfo", "pitch": "free", "seed": 3}
FRONT = {"case": "laboratory", "points": 4}
TOLERANCE = SIMULATION | {"tolerances": {"d": 1e-5}, "samples": 200, "seed": 5}
SWEEP = SIMULATION | {"axes": [{"name": "design.d", "values": [0.0008, 0.001]}]}

NETWORK = {
    "gas": {"gas_constant": 287.0, "gamma": 1.4},
    "nodes": [
        {"id": "bleed", "pressure": 1.0e6, "temperature": 600},
        {"id": "exit", "pressure": 2.0e5, "temperature": 600},
    ],
    "elements": [
        {"id": "feed", "type": "orifice", "from": "bleed", "to": "exit", "area": 1e-4, "cd": 0.8}
    ],
}
FLOW = {"network": NETWORK}
SIZING = FLOW | {
    "variables": [{"element": "feed", "name": "area"}],
    "limits": [{"reading": "feed.mass_flow", "target": 0.1}],
}


def choked_flow(cd, pressure):
    """Through the network's orifice, by the closed form for gamma = 1.4."""
    return cd * 1e-4 * pressure * (1.4 / (287.0 * 600)) ** 0.5 * (2 / 2.4) ** 3


MEASUREMENTS = "".join(
    ["bleed.pressure [bar],feed.mass_flow [g/s]\n"]
    + [f"{bar},{1e3 * choked_flow(0.7, bar * 1e5):.6f}\n" for bar in (8, 9, 10, 11)]
).encode()


def calibration(dataset):
    return FLOW | {
        "dataset": dataset,
        "parameters": [{"element": "feed", "name": "cd", "bounds": [0.3, 1.0]}],
        "sigma": {"feed.mass_flow": 1e-4},
    }


def one_of_each(dataset):
    return {
        "simulation": SIMULATION,
        "flow": FLOW,
        "optimization": OPTIMIZATION,
        "front": FRONT,
        "tolerance": TOLERANCE,
        "sweep": SWEEP,
        "calibration": calibration(dataset),
        "sizing": SIZING,
    }


def batch(count, kind="simulation", request=SIMULATION):
    return {"jobs": [{"kind": kind, "request": request}] * count}
