"""A body that works for each route, by its operation's id, for "Try it out" in /docs."""

from typing import Any

_NAME: dict[str, Any] = {"name": "First vane"}
_CASE: dict[str, Any] = {"case": "industrial"}
_SIMULATION = _CASE | {
    "design": {"xn": 0.00625, "yn": 0.005, "zn": 0.002, "d": 0.0007, "layout": "inline"}
}
_FLOW: dict[str, Any] = {
    "network": {
        "nodes": [
            {"id": "bleed", "pressure": 1.0e6, "temperature": 600},
            {"id": "insert"},
            {"id": "exit", "pressure": 8.0e5, "temperature": 1200},
        ],
        "elements": [
            {"id": id, "type": "orifice", "from": start, "to": end, "area": area, "cd": 0.8}
            for id, start, end, area in (
                ("feed", "bleed", "insert", 1e-4),
                ("film", "insert", "exit", 6e-5),
            )
        ],
    }
}

SAMPLE_BODIES: dict[str, dict[str, Any]] = {
    **dict.fromkeys(("create_simulation", "preview_simulation"), _SIMULATION),
    **dict.fromkeys(("create_flow", "preview_flow", "preview_dataset"), _FLOW),
    **dict.fromkeys(("create_design", "revise_design"), _NAME | _SIMULATION),
    **dict.fromkeys(("create_network", "revise_network"), _NAME | _FLOW),
    **dict.fromkeys(("create_network_draft", "revise_network_draft"), _NAME | {"network": {}}),
    **dict.fromkeys(("create_rig", "revise_rig"), _NAME | {"sigma": {"insert.pressure": 200}}),
    "create_optimization": _CASE,
    "create_front": _CASE | {"points": 20},
    "create_tolerance": _SIMULATION | {"tolerances": {"d": 1e-5}, "samples": 10_000},
    "create_sweep": _SIMULATION | {"axes": [{"name": "design.d", "values": [6e-4, 7e-4, 8e-4]}]},
    "create_calibration": _FLOW
    | {
        "dataset": "the id from POST /datasets",
        "parameters": [{"element": "film", "name": "cd", "bounds": [0.3, 1.0]}],
    },
    "create_sizing": _FLOW
    | {
        "variables": [{"element": "feed", "name": "area"}],
        "limits": [{"reading": "film.mass_flow", "target": 0.05}],
    },
    "create_experiment": {"plate": _CASE},
    "ask_experiment": {"count": 2},
    "create_batch": {
        "jobs": [{"kind": "optimization", "request": _CASE}, {"kind": "flow", "request": _FLOW}]
    },
}
