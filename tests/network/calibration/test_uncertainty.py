import numpy as np
import pytest

from benchmarks.calibration.campaigns import campaign, errors_off
from benchmarks.calibration.coverage import coverage, table, understated, without
from tests.network.calibration.rigs import codes, fitted, orifice, rig, tapped_pair

SERIES = [orifice("a", "in", "mid"), orifice("b", "mid", "out", 1.3e-4), orifice("c", "in", "out")]
TRUE = {"a.cd": 0.62, "b.cd": 0.85, "c.cd": 0.8}
METERS = ["a.mass_flow", "c.mass_flow"]


def reasons(result):
    return [parameter.reason for parameter in result.parameters]


@pytest.mark.parametrize(
    ("changes", "doubtful"), [((), 0), ((without("sigma"),), 0), ((understated,), 1)]
)
def test_the_intervals_hold_the_truth_about_95_times_in_100(changes, doubtful):
    found = coverage(table(60, *changes), 20)
    assert found.intervals > 500
    assert 0.92 < found.held < 0.98
    assert found.doubtful == pytest.approx(doubtful, abs=0.051)


@pytest.mark.parametrize("ratios", [(0.9, 0.99), (0.6, 0.95), (0.2, 0.95)])
@pytest.mark.parametrize("points", [1, 1000])
def test_orifices_in_series_without_a_tap_are_not_separable(ratios, points):
    made = rig(SERIES, TRUE, METERS, points=points, ratios=ratios)
    result = fitted(made)
    a, b, c = result.parameters
    assert result.converged
    assert (a.identifiable, a.standard_error, a.confounded_with) == (False, None, ["b.cd"])
    assert (b.identifiable, b.reason) == (False, "inseparable")
    assert "not_separable" in codes(result)
    # The flow of c is in proportion to its cd.
    flows, sigma = made.columns["c.mass_flow"], made.body["sigma"]["c.mass_flow"]
    expected = result.error_scale * c.value * sigma / np.linalg.norm(flows)
    assert (c.identifiable, c.standard_error) == (True, pytest.approx(expected, rel=0.01))


def test_a_tap_separates_them_even_at_the_end_of_a_dead_leg():
    made = rig([*SERIES, orifice("line", "mid", "tap")], TRUE, [*METERS, "tap.pressure"])
    result = fitted(made)
    assert reasons(result) == [None] * 3
    assert errors_off(result, made).max() < 3


def test_a_differential_gauge_across_one_of_them_separates_them():
    made = rig(SERIES, TRUE, [*METERS, "b.pressure_drop"])
    result = fitted(made)
    assert reasons(result) == [None] * 3
    assert errors_off(result, made).max() < 3


def test_a_known_orifice_and_a_dead_leg_between_them_do_not_separate_them():
    elements = [orifice("a", "in", "m"), orifice("k", "m", "n"), orifice("b", "n", "out")]
    elements += [orifice("twin", "m", "n"), orifice("leg", "n", "blind")]
    made = rig(
        elements, {"a.cd": 0.62, "b.cd": 0.85}, ["a.mass_flow"], points=500, ratios=(0.3, 0.9)
    )
    assert reasons(fitted(made)) == ["inseparable"] * 2


def test_a_prior_on_one_of_them_determines_the_other():
    made = rig(SERIES, TRUE, METERS)
    made.body["parameters"][1]["prior"] = {"mean": 0.85, "sigma": 0.005}
    a, b, _ = fitted(made).parameters
    assert (a.identifiable, a.value) == (True, pytest.approx(0.62, abs=0.005))
    assert (b.identifiable, b.standard_error) == (False, pytest.approx(0.005, rel=0.05))


def test_area_and_cd_of_one_orifice_leave_the_other_error_bars_as_they_were():
    pair = tapped_pair()
    alone = fitted(pair).parameters[1]
    result = fitted(pair, parameters=[*pair.body["parameters"], {"element": "a", "name": "area"}])
    cd, other, area = result.parameters
    assert reasons(result) == ["inseparable", None, "inseparable"]
    assert cd.value * area.value == pytest.approx(0.62e-4, rel=0.005)
    assert other.standard_error == pytest.approx(alone.standard_error, rel=1e-3)
    (strongest,) = result.correlations
    assert (strongest.first, strongest.second) == ("a.cd", "a.area")
    assert strongest.coefficient == pytest.approx(-1)
    assert result.degrees_of_freedom == 120 - 2


def test_a_parameter_that_no_sensor_sees_keeps_its_value():
    result = fitted(rig(SERIES, TRUE, ["a.mass_flow", "mid.pressure"]))
    assert reasons(result) == [None, None, "unseen"]
    assert (result.parameters[2].value, result.parameters[2].interval) == (0.7, None)


@pytest.mark.parametrize("seed", range(6))
def test_a_passage_that_costs_hardly_any_pressure_gets_no_false_interval(seed):
    elements = [orifice("a", "in", "mid", 4e-3), orifice("b", "mid", "out")]
    made = rig(elements, {"a.area": 4e-3, "b.cd": 0.85}, ["mid.pressure", "b.mass_flow"], seed=seed)
    assert reasons(fitted(made)) == ["weak", None]


def test_a_blocked_hole_is_found_to_be_shut():
    elements = [orifice("a", "in", "out"), orifice("leak", "in", "out", 1e-5)]
    made = rig(elements, {"a.cd": 0.62, "leak.area": 1e-13}, ["a.mass_flow", "in.mass_flow"])
    leak = fitted(made).parameters[1]
    assert leak.identifiable
    assert leak.interval[1] < 5e-7


def test_one_operating_point_determines_only_what_has_a_meter_and_two_taps():
    result = fitted(campaign(1, 0))
    known = {p.element[:4] for p in result.parameters if p.identifiable}
    assert known == {"supp", "feed", "jets"}
    assert {"no_redundancy", "not_separable"} <= codes(result)


@pytest.mark.parametrize(
    ("factor", "code", "scale"), [(0.2, "poor_fit", 5), (5, "sigmas_too_large", 1)]
)
def test_chi_square_shows_up_wrong_sigmas(factor, code, scale):
    pair = tapped_pair(points=200)
    result = fitted(
        pair, sigma={name: factor * value for name, value in pair.body["sigma"].items()}
    )
    assert codes(result) == {code}
    assert result.error_scale == pytest.approx(scale, rel=0.1)
