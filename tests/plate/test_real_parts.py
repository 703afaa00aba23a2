"""Initial crossflow, coating, film, the factors, the wall's mesh, and the quoted figures."""

import re

import numpy as np
import pytest

from benchmarks.plate.mesh import mesh_error
from benchmarks.plate.validation import Array, predict
from nozzle import air
from nozzle.plate import (
    PlateProblem,
    SimulationRequest,
    SweepRequest,
    ToleranceRequest,
    simulate_many,
    sweep,
    tolerance_study,
)
from tests.plate.plates import HOT_STREAK, REAL_PART, body, codes, message, plate, refusals

NARROW = {"zn": 0.001, "d": 0.001}

# NASA CR-3630, Table D.2, as a model copied it from the combaero project's transcription.
MEASURED = {
    Array(5, 8, 2, 'inline', 0.8, 9900, 1.02):
        [15.5, 24.3, 29.8, 31.4, 31.8, 33.4, 34.5, 36.1, 39.2, 39.7],
    Array(10, 8, 3, 'inline', 0.76, 10000, 0.51):
        [25.9, 28.9, 29.3, 27.1, 26, 25.6, 24.8, 24.8, 26.4, 25.3],
    Array(5, 4, 3, 'staggered', 0.85, 9700, 0.47):
        [11, 22.2, 20.5, 20.3, 20.2, 20.4, 21.3, 22.1, 24.4, 24.6],
}  # fmt: skip


@pytest.mark.parametrize("array", MEASURED)
def test_heat_transfer_in_initial_crossflow_follows_measurements(array):
    errors = np.divide(predict(array).profile.nusselt, MEASURED[array]) - 1
    assert np.sqrt(np.mean(errors**2)) < 0.12


def test_warm_initial_crossflow_heats_the_wall_and_a_missing_temperature_is_pointed_out():
    cold = plate(conditions={"initial_crossflow": 0.005})
    warm = plate(conditions={"initial_crossflow": 0.005, "initial_crossflow_temperature": 873})
    assert codes(cold) - codes(warm) == {"initial_crossflow_temperature_assumed"}
    assert 773 < min(warm.profile.coolant_temperature) < max(warm.profile.coolant_temperature) < 873
    assert warm.wall_temperature_rms > cold.wall_temperature_rms + 10
    assert sum(warm.profile.mass_flow) == pytest.approx(0.01, rel=1e-3)


@pytest.mark.parametrize("given", [{}, {"outlet_pressure": 9.9e5}])
def test_backflow_is_refused_with_the_most_that_the_plate_takes(given):
    def request(initial):
        return body(**NARROW, conditions=given | {"initial_crossflow": initial})

    words = refusals(SimulationRequest, request(0.02))["conditions.initial_crossflow"]
    most = float(re.search(r"less than (\S+) kg/s", words)[1])
    assert "backwards" in refusals(SimulationRequest, request(1.01 * most)).popitem()[1]
    flows = plate(**request(0.99 * most)).profile.mass_flow
    assert 0 < flows[0] < 0.1 * flows[-1]


def test_backflow_is_impossible_in_a_sweep_and_fails_a_sample():
    axes = [{"name": "initial_crossflow", "values": [0, 0.001, 0.02]}]
    points = sweep(SweepRequest(**body(**NARROW, axes=axes))).points
    assert [point.error is None for point in points] == [True, True, False]
    given = body(**NARROW, conditions={"initial_crossflow": 0.0015}, samples=500)
    study = tolerance_study(ToleranceRequest(**given, tolerances={"initial_crossflow": 5e-4}))
    assert "samples_initial_backflow" in codes(study)


@pytest.mark.parametrize("factor", [0.5, 1.3, 5])
def test_the_drop_scales_with_its_factor_whichever_is_given(factor):
    scaled = REAL_PART | {"pressure_drop_factor": factor}
    result = plate(conditions=scaled)
    assert result.pressure_drop == pytest.approx(factor * plate(conditions=REAL_PART).pressure_drop)
    back = plate(conditions=scaled | {"outlet_pressure": result.outlet_pressure})
    assert back.mass_flow == pytest.approx(0.01, rel=1e-8)


def test_no_factor_gives_an_outlet_pressure_below_zero():
    flows = {"mass_flow": np.geomspace(0.01, 0.3, 50), "pressure_drop_factor": 20}
    many = simulate_many(
        PlateProblem(case="industrial"), 5e-3, 4e-3, 3e-3, 1e-3, "inline", conditions=flows
    )
    assert 0.8 < np.nanmax(many.pressure_drop_fraction) < 1


def test_a_coating_and_a_film_act_as_resistances_in_series():
    given = {"coating_thickness": 3e-4, "coating_conductivity": 1.5, "film_effectiveness": 0.3}
    result = plate(conditions=given, wall_model="local")
    rows, driving = result.profile, 1270 - 0.3 * (1270 - 773)
    flux = (driving - 773) / (1 / 1000 + 3e-4 / 1.5 + 0.003 / 20 + 1 / np.array(rows.htc))
    assert rows.coating_surface_temperature == pytest.approx(driving - flux / 1000)
    assert rows.wall_temperature_outer == pytest.approx(driving - flux * (1 / 1000 + 3e-4 / 1.5))
    assert result.coating_surface_temperature == max(rows.coating_surface_temperature)
    assert result.constraints[0].value == result.wall_temperature_rms
    assert plate().coating_surface_temperature is None


def test_a_film_that_fades_is_weighted_with_the_gas_over_each_row():
    rows = plate(conditions=HOT_STREAK | {"film_effectiveness": [1, 0.2, 0]}).profile
    x = np.array(rows.x)[:, None] + np.linspace(-0.0025, 0.0025, 2001)
    gas = np.interp(x, *HOT_STREAK["gas_temperature"].values())
    htc = np.interp(x, np.linspace(0, 0.05, 5), HOT_STREAK["gas_htc"])
    driving = gas - np.interp(x, [0, 0.025, 0.05], [1, 0.2, 0]) * (gas - 773)
    expected = np.trapezoid(htc * driving) / np.trapezoid(htc)
    assert rows.adiabatic_wall_temperature == pytest.approx(expected, rel=1e-7)


def test_the_quoted_figures_follow_from_their_definitions():
    result = plate(conditions=REAL_PART)
    jets, initial, outlet = air.properties([773, 850, result.coolant_outlet_temperature]).enthalpy
    assert 0.013 * outlet - 0.01 * jets - 0.003 * initial == pytest.approx(result.heat_flow)
    wall = np.mean(result.profile.wall_temperature_outer)
    assert result.cooling_effectiveness == pytest.approx((1270 - wall) / (1270 - 773))
    assert result.pressure_drop_fraction == pytest.approx(result.pressure_drop / 1.01e6)


def test_the_bias_is_stated_with_the_wall_at_the_safe_factor():
    safe = plate(conditions={"nusselt_factor": 0.88})
    assert safe.profile.nusselt == pytest.approx(np.multiply(plate().profile.nusselt, 0.88))
    assert plate().bias.safe_wall_temperature_max == safe.wall_temperature_max
    assert "3.9 % high" in plate().bias.message
    assert "8.6 % low" in safe.bias.message


def test_conductivity_may_be_taken_at_the_coolant():
    rows = plate(conditions={"conductivity_at": "coolant"}).profile
    assert rows.htc == pytest.approx(
        np.multiply(rows.nusselt, air.properties(773).conductivity / 1e-3)
    )


@pytest.mark.parametrize("seed", range(40))
def test_the_default_mesh_is_within_a_kelvin_of_a_converged_one(seed):
    assert abs(mesh_error(seed)[0]) < 1


def test_the_mesh_is_one_cell_a_row_unless_the_peak_matters():
    hottest = {"wall_temperature_basis": "hottest_row"}
    assert plate(limits=hottest).wall_cells == plate(conditions=HOT_STREAK).wall_cells == 1
    result = plate(conditions=HOT_STREAK, limits=hottest)
    assert len(result.wall.x) == 10 * result.wall_cells > 10
    peaks = max(result.wall.wall_temperature_outer), max(result.profile.wall_temperature_outer)
    assert peaks == (result.wall_temperature_max,) * 2


def test_a_pass_on_the_rms_alone_has_a_caveat():
    limit = plate().wall_temperature_max - 10
    result = plate(limits={"wall_temperature": limit})
    assert result.feasible
    assert "hottest row is 10 K over" in result.caveat
    assert plate(limits={"wall_temperature": limit + 11}).caveat is None


def test_a_value_just_past_its_limit_does_not_print_as_the_limit():
    peak = plate().wall_temperature_max
    words = message(plate(limits={"wall_temperature": peak - 1e-4}), "hottest_row_over_limit")
    value, limit = re.findall(r"([\d,.]+) K", words)
    assert float(value.replace(",", "")) > float(limit.replace(",", ""))


@pytest.mark.parametrize(
    ("changes", "field", "words"),
    [
        ({"conditions": {"coating_thickness": 2e-4}}, "conditions.coating_conductivity", "needs"),
        ({"conditions": {"coating_thickness": 0.3}}, "conditions.coating_thickness", "0.3 mm"),
        ({"conditions": {"film_effectiveness": 30}}, "conditions.film_effectiveness", "30 % is"),
        ({"wall_cells": 1000, "xn": 2e-4, "d": 1e-4}, "wall_cells", "at most 400"),
    ],
)
def test_slips_are_named(changes, field, words):
    assert words in refusals(SimulationRequest, body(**changes))[field]


def test_inputs_that_were_left_out_are_not_echoed():
    """The first release's client refuses an echo with a field that it does not know."""
    echo = ToleranceRequest(**body(tolerances={"d": 1e-5})).model_dump()
    new = {*REAL_PART, "pressure_drop_factor", "conductivity_at", "wall_cells"}
    assert not new & {*echo, *echo["conditions"], *echo["tolerances"]}
    assert "nusselt_factor" not in plate().model_dump()["conditions"]
