import numpy as np
import pytest

from benchmarks.calibration.campaigns import Campaign, errors_off, predict
from nozzle import InputError
from nozzle.network import FlowRequest, solve
from tests.network.calibration.rigs import (
    codes,
    element,
    fitted,
    orifice,
    rig,
    tapped_pair,
    warning,
)

SERIES = [orifice("a", "in", "mid"), orifice("b", "mid", "out", 1.3e-4)]
TRUE = {"a.cd": 0.62, "b.cd": 0.85}
TAKE_OFF = {"name": "take-off", "values": {"in.pressure": 3e6, "out.pressure": 2.9e6}}


def predictions(made, cases, **changes):
    result = fitted(made, network=made.body["network"] | {"cases": cases}, **changes)
    return result, {(each.case, each.column): each for each in result.predictions}


def test_a_flow_in_proportion_to_its_cd_has_the_same_relative_error_in_any_case():
    made = rig([orifice("a", "in", "out")], {"a.cd": 0.62}, ["a.mass_flow"])
    bias = {"a.mass_flow": {"relative": 0.01}}
    result, found = predictions(
        made, [TAKE_OFF, {"name": "set", "values": {"a.cd": 0.5}}], bias=bias
    )
    (cd,), flow = result.parameters, found["take-off", "a.mass_flow"]
    solved = solve(FlowRequest(network=result.network)).cases
    assert flow.value == pytest.approx(solved["take-off"].elements["a"].mass_flow)
    assert flow.standard_error / flow.value == pytest.approx(cd.standard_error / cd.value)
    assert found["set", "a.mass_flow"].value == pytest.approx(solved["set"].elements["a"].mass_flow)
    assert found["set", "a.mass_flow"].standard_error == 0
    assert "take-off" in warning(result, "beyond_the_tests")
    assert ("take-off", "in.backflow_margin") not in found


def test_a_margins_error_is_its_scatter_over_repeated_campaigns():
    margins = [
        predictions(tapped_pair(points=4, seed=seed), [TAKE_OFF])[1][
            "take-off", "out.backflow_margin"
        ]
        for seed in range(40)
    ]
    scatter = np.std([each.value for each in margins])
    assert np.mean([each.standard_error for each in margins]) == pytest.approx(scatter, rel=0.3)


def test_only_what_rests_on_an_undetermined_parameter_has_no_error_bar():
    made = rig(SERIES, TRUE, ["a.mass_flow"])
    _, found = predictions(made, [], predict=["mid.pressure", "b.mass_flow"])
    assert found["as drawn", "mid.pressure"].interval is None
    flow = found["as drawn", "b.mass_flow"]
    assert 0 < flow.standard_error < 0.005 * flow.value
    with pytest.raises(InputError, match=r"did you mean 'mid\.pressure'"):
        fitted(made, predict=["mid.presure"])


def test_the_suggested_sensors_do_determine_the_parameters():
    elements = [*SERIES, orifice("leak", "in", "out", 2e-5)]
    true = TRUE | {"leak.cd": 0.6}
    result = fitted(rig(elements, true, ["a.mass_flow"]))
    suggested = [each.column for each in result.suggested_sensors]
    assert not any(each.identifiable for each in result.parameters)
    assert len(suggested) == 2
    assert {label for each in result.suggested_sensors for label in each.determines} == set(true)
    better = fitted(rig(elements, true, ["a.mass_flow", *suggested]))
    assert all(each.identifiable for each in better.parameters)
    assert better.suggested_sensors == []


def test_a_cooled_vane_is_calibrated_to_metal_and_coolant_temperatures():
    wall = {
        "gas_temperature": 1500,
        "gas_htc": 1200,
        "wall_conductivity": 22,
        "wall_thickness": 0.002,
    }
    plate = {"length": 0.05, "width": 0.05, "xn": 0.005, "yn": 0.005, "zn": 0.003, "d": 0.001}
    elements = [
        element("jets", "jet_plate", "in", "gap", cd=0.8, **plate, **wall),
        element("duct", "pipe", "gap", "aft", length=0.2, diameter=0.01, **wall),
        orifice("slot", "aft", "out", 3e-5),
    ]
    true = {"jets.nusselt_factor": 1.2, "jets.gas_htc": 1400, "duct.nusselt_factor": 1.5}
    true |= {"slot.cd": 0.6}
    sensors = ["jets.wall_temperature_max", "duct.wall_temperature_mean", "gap.temperature"]
    made = rig(elements, true, [*sensors, "aft.temperature", "slot.mass_flow"], points=30)
    hot = {"name": "hot", "values": {"jets.gas_temperature": 1700}}
    result, found = predictions(made, [hot])
    assert result.verdict == "sound"
    assert all(each.standard_error < 0.05 * each.value for each in result.parameters)
    assert errors_off(result, made).max() < 3
    assert 0 < found["hot", "jets.wall_temperature_max"].standard_error < 5


def test_a_speed_may_change_from_row_to_row():
    swirl = element("disc", "vortex", "mid", "rim", radius_from=0.1, radius_to=0.2, rpm=9000)
    elements = [orifice("a", "in", "mid"), swirl | {"swirl_ratio": 0.6}, orifice("b", "rim", "out")]
    network = rig(elements, {}, ["a.mass_flow"], points=1).body["network"]
    speeds = {"disc.rpm": np.linspace(2000, 15_000, 8)}
    columns = predict(network, speeds, ["a.mass_flow"]) | {"disc.rpm [rpm]": speeds["disc.rpm"]}
    elements[1]["swirl_ratio"] = 0.4
    body = {"network": network, "parameters": [{"element": "disc", "name": "swirl_ratio"}]}
    result = fitted(Campaign(body | {"sigma": {"a.mass_flow": 1e-4}}, columns, [0.6]))
    assert result.parameters[0].value == pytest.approx(0.6, rel=1e-3)
    assert "unused_columns" not in codes(result)
