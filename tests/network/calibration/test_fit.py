from typing import get_args

import numpy as np
import pytest

from benchmarks.calibration import peer
from benchmarks.calibration.campaigns import campaign, errors_off, predict
from nozzle import Cancelled
from nozzle.network import Calibration, calibrate
from nozzle.network.calibration.request import Method
from nozzle.network.solver.batch import Batch
from tests.network.calibration.rigs import (
    codes,
    element,
    fitted,
    orifice,
    rig,
    tapped_pair,
)

METHODS = get_args(Method)


@pytest.fixture(scope="module")
def large():
    return campaign(2000, 0)


@pytest.fixture(scope="module")
def least(large):
    return peer.fit(large)


def test_values_errors_and_chi_square_agree_with_scipy(large, least):
    result = fitted(large)
    errors = np.sqrt(np.diag(np.linalg.inv(least.jac.T @ least.jac)))
    assert result.converged
    assert result.chi_square == pytest.approx(2 * least.cost, abs=0.1)
    assert np.abs(([p.value for p in result.parameters] - least.x) / errors).max() < 0.3
    assert [p.standard_error for p in result.parameters] == pytest.approx(errors, rel=0.005)
    assert all(p.identifiable for p in result.parameters)
    assert result.degrees_of_freedom == 2000 * 22 - 29
    assert (result.verdict, codes(result)) == ("sound", set())


@pytest.mark.parametrize("changes", [{}, {"coarse_variables": True}, {"levels": 4, "seed": 7}])
def test_rows_sorted_by_load_take_under_three_passes_all_counted(
    large, least, changes, monkeypatch
):
    solved, solve = [], Batch.solve

    def counting(batch, points, *others, **options):
        solved.append(len(points))
        return solve(batch, points, *others, **options)

    monkeypatch.setattr(Batch, "solve", counting)
    order = np.argsort(large.columns["bleed1.pressure"])
    result = fitted(
        large._replace(columns={k: v[order] for k, v in large.columns.items()}), **changes
    )
    assert result.passes == pytest.approx(sum(solved) / 2000, abs=1 / 1999)
    assert result.passes < 3
    assert result.chi_square < 2 * least.cost + 1


def test_a_start_at_the_optimum_stays_there_and_costs_one_pass(large):
    first = fitted(large)
    again = fitted(large, network=first.network)
    assert again.converged
    assert again.passes < 1.3
    assert [p.value for p in again.parameters] == [p.value for p in first.parameters]


@pytest.mark.parametrize("method", METHODS)
def test_every_method_reaches_the_least_chi_square(method):
    pair = tapped_pair()
    pair.body["parameters"] = [each | {"bounds": [0.3, 1.2]} for each in pair.body["parameters"]]
    result = fitted(pair, method=method)
    assert result.converged
    assert result.chi_square == pytest.approx(2 * peer.fit(pair).cost, abs=0.3)


@pytest.mark.parametrize("method", METHODS)
def test_a_method_that_runs_out_of_passes_says_so(method):
    result = fitted(tapped_pair(), method=method, max_passes=1)
    assert not result.converged
    assert result.warnings[0].code == "not_converged"


def test_one_operating_point_gives_the_closed_form():
    made = rig([orifice("a", "in", "out")], {"a.cd": 0.62}, ["a.mass_flow"], points=1)
    (flow,), sigma = made.columns["a.mass_flow"], made.body["sigma"]["a.mass_flow"]
    r, k = made.columns["out.pressure"][0] / made.columns["in.pressure"][0], 1.4
    function = np.sqrt(2 * k / (287 * (k - 1)) * (r ** (2 / k) - r ** ((k + 1) / k)))
    ideal = 1e-4 * made.columns["in.pressure"][0] / np.sqrt(600) * function
    gas = {"gas_constant": 287, "gamma": 1.4}
    result = fitted(made, network=made.body["network"] | {"gas": gas})
    assert result.parameters[0].value == pytest.approx(flow / ideal, rel=1e-5)
    assert result.parameters[0].standard_error == pytest.approx(sigma / ideal, rel=1e-5)
    assert (result.converged, result.reduced_chi_square) == (True, None)


PLATE = {
    "length": 0.05,
    "width": 0.05,
    "xn": 0.005,
    "yn": 0.005,
    "zn": 0.003,
    "d": 0.001,
    "cd": 0.8,
}
WALL = {"gas_temperature": 1400, "gas_htc": 1000, "wall_conductivity": 20, "wall_thickness": 0.002}
SWIRL = {"radius_from": 0.1, "radius_to": 0.2, "rpm": 9000}


@pytest.mark.parametrize(
    ("kind", "sizes", "name", "true"),
    [
        ("orifice", {"area": 1e-4, "cd": 0.7}, "area", 3e-6),
        ("orifice", {"area": 2e-6, "cd": 0.7}, "area", 1e-4),
        ("loss", {"area": 1e-4, "zeta": 1}, "zeta", 4.5),
        ("pipe", {"length": 1, "diameter": 0.012}, "roughness", 6e-5),
        (
            "labyrinth",
            {"diameter": 0.2, "clearance": 2e-4, "fins": 4, "cd": 0.7},
            "clearance",
            3e-4,
        ),
        ("vortex", SWIRL | {"swirl_ratio": 0}, "swirl_ratio", 0.6),
        (
            "characteristic",
            {"pressure_ratio": [1.1, 3], "flow_function": [2e-6, 4e-6]},
            "scale",
            0.8,
        ),
        ("jet_plate", PLATE, "d", 0.00115),
        ("jet_plate", PLATE | WALL, "nusselt_factor", 1.3),
    ],
)
def test_any_property_is_recovered_from_exact_readings(kind, sizes, name, true):
    sensors = ["mid.pressure", "a.mass_flow"] + ["x.wall_temperature_max"] * ("gas_htc" in sizes)
    elements = [orifice("a", "in", "mid"), element("x", kind, "mid", "out", **sizes)]
    result = fitted(rig(elements, {f"x.{name}": true}, sensors, points=12, noise=0))
    assert result.converged
    assert result.parameters[0].value == pytest.approx(true, rel=1e-4)
    assert getattr(result.network.elements[1], name) == result.parameters[0].value


@pytest.mark.parametrize(
    ("owner", "name", "true", "starts"),
    [
        ("leak", "area", 5e-6, [1e-14, 1e-12, 1e-9]),
        ("pipe", "roughness", 5e-5, [0, 1e-12, 1e-10]),
        ("pipe", "diameter", 0.015, [0.5]),
    ],
)
def test_a_start_at_which_a_parameter_has_no_effect_is_left_behind(owner, name, true, starts):
    elements = [
        element("pipe", "pipe", "in", "mid", length=1, diameter=0.015, roughness=5e-5),
        orifice("film", "mid", "out", 6e-5),
        orifice("leak", "mid", "out", 5e-6),
    ]
    made = rig(elements, {f"{owner}.{name}": true}, ["mid.pressure", "pipe.mass_flow"], noise=0)
    made.body["sigma"]["mid.pressure"] = 100
    for start in starts:
        next(each for each in elements if each["id"] == owner)[name] = start
        (found,) = fitted(made).parameters
        assert (found.value, found.identifiable) == (pytest.approx(true, rel=1e-3), True)


def test_a_group_scales_each_of_its_elements():
    elements = [orifice("a", "in", "out", 1e-4), orifice("b", "in", "out", 3e-5)]
    made = rig(elements, {"a.area": 1.2e-4, "b.area": 3.6e-5}, ["in.mass_flow"], noise=0)
    result = fitted(made, parameters=[{"elements": ["a", "b"], "name": "area", "label": "holes"}])
    (group,) = result.parameters
    flows, sigma = made.columns["in.mass_flow"], made.body["sigma"]["in.mass_flow"]
    assert (group.label, group.element, group.value) == ("holes", None, pytest.approx(1.2))
    assert group.standard_error == pytest.approx(1.2 * sigma / np.linalg.norm(flows))
    assert [each.area for each in result.network.elements] == pytest.approx([1.2e-4, 3.6e-5])


def test_a_prior_as_sure_as_the_data_meets_it_half_way():
    made = rig([orifice("a", "in", "out")], {"a.cd": 0.62}, ["a.mass_flow"])
    (alone,) = fitted(made).parameters
    prior = {"mean": alone.value + alone.standard_error, "sigma": alone.standard_error}
    (both,) = fitted(made, parameters=[{"element": "a", "name": "cd", "prior": prior}]).parameters
    assert (both.value - alone.value) / alone.standard_error == pytest.approx(0.5, abs=0.02)
    assert both.standard_error == pytest.approx(alone.standard_error / np.sqrt(2), rel=1e-3)


def test_a_bound_that_binds_is_met_exactly_and_reported():
    pair = tapped_pair()
    pair.body["parameters"][0]["bounds"] = [0.3, 0.6]
    result = fitted(pair)
    assert result.converged
    assert (result.parameters[0].value, result.parameters[0].on_bound) == (0.6, "upper")
    assert result.parameters[1].on_bound is None
    assert {"on_bound", "start_outside_bounds", "poor_fit"} <= codes(result)


@pytest.mark.parametrize(
    ("loss", "scipy_loss"), [("huber",) * 2, ("soft-l1", "soft_l1"), ("cauchy",) * 2]
)
def test_a_robust_loss_agrees_with_scipy_and_shrugs_off_spikes(loss, scipy_loss):
    pair = tapped_pair(points=100)
    pair.body["parameters"] = [each | {"bounds": [0.3, 1.2]} for each in pair.body["parameters"]]
    pair.columns["a.mass_flow"][::25] *= 1.5
    result = fitted(pair, loss=loss)
    expected = peer.fit(pair, loss=scipy_loss, f_scale=2.5, ftol=1e-12).x
    assert [p.value for p in result.parameters] == pytest.approx(expected, abs=3e-5)
    assert errors_off(result, pair).max() < 3
    assert (
        np.abs(result.parameters[0].value - 0.62)
        < np.abs(fitted(pair).parameters[0].value - 0.62) / 5
    )


def test_the_residuals_are_those_of_the_two_networks():
    pair = tapped_pair()
    result = fitted(pair)
    inputs = {name: pair.columns[name] for name in ("in.pressure", "out.pressure")}
    totals = {}
    for when, network in (("before", pair.body["network"]), ("after", result.network)):
        predicted, totals[when] = predict(network, inputs, list(pair.body["sigma"])), 0
        for sensor in result.sensors:
            residuals = pair.columns[sensor.column] - predicted[sensor.column]
            assert getattr(sensor, when).rms == pytest.approx(np.sqrt(np.mean(residuals**2)))
            assert getattr(sensor, when).mean == pytest.approx(
                residuals.mean(), abs=1e-4 * sensor.sigma
            )
            assert getattr(sensor.points, when) == pytest.approx(predicted[sensor.column])
            totals[when] += np.sum((residuals / sensor.sigma) ** 2)
    assert (result.chi_square_before, result.chi_square) == pytest.approx(tuple(totals.values()))


def test_the_result_is_the_same_for_any_number_of_threads(monkeypatch):
    made, results = campaign(300, 3), []
    made.body["sigma"]["bleed1.pressure"] = 500
    for threads in ("1", "3"):
        monkeypatch.setenv("NOZZLE_THREADS", threads)
        results.append(fitted(made, bias={"bleed2.pressure": 500}))
    assert results[0] == results[1]


def test_the_same_request_gives_the_same_result_through_json():
    made = campaign(150, 3)
    request = made.request(seed=5)
    stored = type(request).model_validate_json(request.model_dump_json())
    first, second = (calibrate(each, made.table()) for each in (request, stored))
    assert Calibration.model_validate_json(first.model_dump_json()) == second


@pytest.mark.parametrize("method", METHODS)
def test_a_fit_can_be_cancelled_and_the_callbacks_error_passes(method):
    pair = tapped_pair()
    request, seen = pair.request(method=method), []

    def stop(progress):
        seen.append(progress.evaluations)
        return progress.evaluations > 2

    with pytest.raises(Cancelled):
        calibrate(request, pair.table(), progress=stop)
    assert seen == sorted(seen)
    assert seen[-2] <= 2
    with pytest.raises(ZeroDivisionError):
        calibrate(request, pair.table(), progress=lambda now: 0 / (now.evaluations < 2))
