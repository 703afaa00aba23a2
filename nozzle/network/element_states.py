"""The state of each element of a solved network, and the element's own warnings."""

from collections import defaultdict
from typing import Any

import numpy as np

from nozzle._schema import Notice
from nozzle.network.bulk import build
from nozzle.network.elements.jet_plate import JetPlate
from nozzle.network.results import ElementState, PlateState, WallState
from nozzle.network.solver.ends import ends_of
from nozzle.network.solver.prepared import Prepared
from nozzle.network.solver.state import Array


def element_states(
    prepared: Prepared, temperature: Array
) -> tuple[list[ElementState], list[Notice]]:
    """`temperature` is that of each node, as it is reported."""
    links, shut, trickle = prepared.links, prepared.shut, prepared.plan.trickle
    main, pressure = prepared.main[~shut], prepared.nodes["pressure"]
    flow, (choked, modelled) = np.zeros(shut.size), np.zeros((2, shut.size), np.bool_)
    flow[~shut], choked[~shut] = links["flow"][main], links["choked"][main]
    modelled[~shut] = links["model"][main]
    at_ends, beside = pressure[prepared.ends], pressure[prepared.ends]
    beside[:, ~shut] = pressure[links["source"][main]], pressure[links["target"][main]]
    gains = prepared.outputs["gain"][:-1] * links["gains"]
    gain = np.where(flow, np.bincount(prepared.owner, gains, shut.size), 0)
    values = np.vstack([flow, gain, at_ends, temperature[prepared.ends], beside])
    columns = _of_ends(prepared, values) | {
        "mass_flow": flow,
        "choked": choked,
        "reversed": flow < -trickle,
        "pressure_drop": at_ends[0] - at_ends[1],
        "pressure_ratio": at_ends.max(0) / at_ends.min(0),
        "shut": shut,
    }
    working = links["lossless"] & links["gains"]
    work = np.bincount(prepared.owner, gains * working, shut.size) * np.abs(flow)
    columns["work"] = np.where(np.bincount(prepared.owner, working, shut.size), work, np.nan)
    for name in ("cd", "swirl_velocity"):
        found = np.where(modelled, prepared.outputs[name][prepared.main], 0)
        columns[name] = np.where(found, found, np.nan)
    cells: dict[str, list[Any]] = {}
    for name, column in columns.items():
        if not (missing := np.isnan(column)).any():
            cells[name] = column.tolist()
        elif not missing.all():
            cells[name] = np.where(missing, np.array(None), column).tolist()

    asked = modelled.copy()
    for model, members in prepared.by_type.items():
        asked[members] |= model.WARNS_WITHOUT_MODEL
    parts: dict[str, list[Any]] = defaultdict(lambda: [None] * shut.size)
    ratio, warnings = beside.max(0) / beside.min(0), []
    for i in np.flatnonzero(asked & ~shut).tolist():
        element, passing = prepared.elements[i], flow[i] if abs(flow[i]) > trickle else 0.0
        out: Any = prepared.outputs[prepared.main[i]] if modelled[i] else None
        warnings += element.warnings(ratio[i], passing, out)
        if modelled[i] and out["htc"]:
            parts["wall"][i] = WallState(**{name: out[name] for name in WallState.model_fields})
        if isinstance(element, JetPlate) and passing > 0:
            start, size = prepared.starts[i], element.RECORD.itemsize // 8
            record = prepared.state.constants[start : start + size].view(element.RECORD)
            figures, of_plate = element.cooling(
                record, passing, cells["temperature"][i], choked=choked[i]
            )
            if links["gains"][prepared.main[i]]:
                figures |= {"heats_coolant": True, "heat_flow": passing * gain[i]}
            parts["plate"][i] = PlateState.model_validate(figures)
            warnings += of_plate
    return build(ElementState, cells | parts), warnings


def _of_ends(prepared: Prepared, values: Array) -> dict[str, Array]:
    """The temperatures at both ends, and the static pressure and so on; NaN where there is none."""
    found: dict[str, Array] = defaultdict(lambda: np.full(values.shape[1], np.nan))
    for model, listed in prepared.by_type.items():
        members = np.array(listed)
        ends = ends_of(prepared, values[:, members])
        found["temperature"][members] = ends.inlet.temperature
        found["outlet_temperature"][members] = ends.outlet.temperature
        for name, column in model.statics(prepared.columns(model, listed), ends).items():
            found[name][members] = np.where(prepared.shut[members], np.nan, column)
    return dict(found)
