import numpy as np
import pytest
from scipy.optimize import least_squares

from benchmarks.calibration.campaigns import campaign, errors_off, predict
from benchmarks.calibration.coverage import boundary_scatter, coverage, gains, table
from nozzle import InputError
from tests.network.calibration.rigs import fitted, orifice, rig, tapped_pair, warning


def choked_hole(**options):
    """Its flow is cd p / sqrt(T) times a constant, whatever the pressure behind it."""
    elements = [orifice("a", "in", "out")]
    made = rig(elements, {"a.cd": 0.62}, ["a.mass_flow"], ratios=(0.2, 0.4), **options)
    made.body["network"]["gas"] = {"gas_constant": 287.05, "gamma": 1.376}
    made.columns["in.temperature"] = np.full(made.columns["in.pressure"].size, 600.0)
    return made


def test_gain_errors_add_to_the_error_of_a_choked_hole_by_its_closed_form():
    made = choked_hole()
    (plain,) = fitted(made).parameters
    stated = {"a.mass_flow": 0.005, "in.pressure": 0.002, "in.temperature": 0.006}
    result = fitted(made, bias={name: {"relative": size} for name, size in stated.items()})
    (cd,) = result.parameters
    parts = np.array([0.005, 0.003, 0.002, plain.standard_error / plain.value]) ** 2
    assert cd.value == pytest.approx(plain.value, rel=1e-4)
    assert cd.standard_error / cd.value == pytest.approx(np.sqrt(parts.sum()), rel=0.002)
    assert [(line.source, line.kind) for line in cd.budget] == [
        ("a.mass_flow", "bias"),
        ("in.temperature", "bias"),
        ("in.pressure", "bias"),
        ("a.mass_flow", "scatter"),
    ]
    assert [line.share for line in cd.budget] == pytest.approx(parts / parts.sum(), abs=0.002)
    # A lone meter's gain cannot be told from the cd.
    assert [b.standard_error for b in result.biases] == pytest.approx([*stated.values()], rel=0.01)
    assert "of out.pressure:" in warning(result, "bias_left_out")


def test_with_no_bias_the_result_says_what_typical_instruments_would_make_of_its_errors():
    result = fitted(choked_hole())
    (cd,) = result.parameters
    expected = np.hypot(cd.standard_error, cd.value * np.linalg.norm([0.005, 0.001, 0.002 / 2]))
    assert cd.typical_error == pytest.approx(expected, rel=0.01)
    assert f"{expected / cd.standard_error:.1f} times" in warning(result, "bias_left_out")


def test_a_tap_that_others_can_check_has_its_offset_fitted():
    elements = [orifice("a", "in", "mid"), orifice("b", "mid", "out"), orifice("leg", "mid", "tap")]
    made = rig(elements, {"a.cd": 0.62}, ["mid.pressure", "tap.pressure", "a.mass_flow"], seed=1)
    made.columns["tap.pressure"] += 3000
    assert fitted(made).verdict == "doubtful"
    result = fitted(made, bias={"tap.pressure": 2000})
    (offset,) = result.biases
    assert (result.verdict, offset.kind, offset.unit) == ("sound", "offset", "Pa")
    assert offset.value == pytest.approx(3000, abs=3 * offset.standard_error)
    assert offset.standard_error < 200
    (suspect,) = fitted(made, bias={"tap.pressure": 200}).suspect_sensors
    assert suspect.column == "tap.pressure"


def test_a_gauges_gain_is_of_what_it_shows_and_the_barometer_moves_it():
    made = choked_hole(points=1)
    absolute = made.columns.pop("in.pressure")
    made.columns["in.pressure [kPag]"] = absolute / 1000 - 100
    bias = {"in.pressure": {"relative": 0.01}, "ambient_pressure": 5000}
    (cd,) = fitted(made, bias=bias, table={"ambient_pressure": 1e5}).parameters
    parts = {line.source: np.sqrt(line.share) * cd.standard_error / cd.value for line in cd.budget}
    assert parts["in.pressure"] == pytest.approx(0.01 * (1 - 1e5 / absolute[0]), rel=1e-3)
    assert parts["ambient_pressure"] == pytest.approx(5000 / absolute[0], rel=1e-3)


def test_boundary_scatter_gives_the_fit_in_which_every_true_boundary_value_is_an_unknown():
    pair, size = tapped_pair(points=12, ratios=(0.85, 0.95)), 3000
    names, sigma = ["in.pressure", "out.pressure"], dict(pair.body["sigma"])
    for name in names:
        pair.columns[name] += np.random.default_rng(len(name)).normal(0, size, 12)
    shown = np.array([pair.columns[name] for name in names])

    def residuals(x):
        elements = [
            e | {"cd": cd} for e, cd in zip(pair.body["network"]["elements"], x, strict=False)
        ]
        inputs = dict(zip(names, shown + size * x[2:].reshape(2, -1), strict=True))
        exact = predict(pair.body["network"] | {"elements": elements}, inputs, list(sigma))
        return np.concatenate([x[2:], *((exact[s] - pair.columns[s]) / sigma[s] for s in sigma)])

    peer = least_squares(residuals, np.r_[0.62, 0.85, np.zeros(24)], diff_step=None)
    errors = np.sqrt(np.linalg.inv(peer.jac.T @ peer.jac).diagonal()[:2])
    result = fitted(pair, sigma=sigma | dict.fromkeys(names, size))
    assert [p.value for p in result.parameters] == pytest.approx(peer.x[:2], abs=errors.min() / 20)
    assert [p.standard_error for p in result.parameters] == pytest.approx(errors, rel=0.01)
    assert result.chi_square == pytest.approx(2 * peer.cost, rel=0.002)
    assert {line.source for line in result.parameters[0].budget} >= {"in.pressure", *sigma}


def test_scatter_in_a_small_pressure_difference_does_not_bias_a_large_campaign():
    elements = [orifice("a", "in", "out")]
    made = rig(elements, {"a.cd": 0.62}, ["a.mass_flow"], points=4000, ratios=(0.96, 0.99))
    boundary_scatter(stated=True)(made, np.random.default_rng(0))
    result = fitted(made)
    assert result.verdict == "sound"
    assert errors_off(result, made).max() < 2.5


def test_a_sensors_sigma_is_estimated_apart_from_the_boundarys_scatter():
    pair = tapped_pair(points=400)
    boundary_scatter(stated=True)(pair, np.random.default_rng(0))
    true = pair.body["sigma"].pop("mid.pressure")
    assert fitted(pair).sensors[0].sigma == pytest.approx(true, rel=0.15)


def test_intervals_hold_with_gain_errors_and_boundary_scatter():
    found = coverage(table(30, boundary_scatter(stated=True), gains), 10)
    assert 0.91 < found.held < 0.99
    assert 0.8 < found.miss < 1.2
    assert found.doubtful <= 0.1


def test_fixed_errors_keep_a_large_campaign_under_three_passes():
    made = campaign(2000, 0, stages=1)
    gains(made, np.random.default_rng(0))
    result = fitted(made)
    assert (result.verdict, result.passes < 3) == ("sound", True)


def test_a_bias_for_no_column_is_refused():
    with pytest.raises(InputError, match=r"did you mean 'in\.pressure'") as caught:
        fitted(tapped_pair(points=3), bias={"in.presure": 100})
    assert caught.value.field == "bias.in.presure"
