from pathlib import Path

import numpy as np
import pytest
from scipy.optimize import brentq
from scipy.stats import binomtest, norm

from nozzle import Cancelled
from nozzle.plate import CASES, ToleranceRequest, Tolerances, ToleranceStudy, tolerance_study
from nozzle.plate.studies.tolerances.sampling import confidence_interval
from tests.plate.plates import REAL_PART, body, codes, plate, refusals

EXAMPLE = Path(__file__).parents[3] / "examples" / "plate" / "tolerance-industrial.json"
NOMINAL = dict(CASES["industrial"].start) | dict(CASES["industrial"].conditions) | REAL_PART


def study(tolerances, progress=None, **changes):
    request = ToleranceRequest(**body(tolerances=tolerances, **changes))
    return tolerance_study(request, progress=progress)


def chance(result, name):
    return next(c.probability for c in result.constraints if c.name == name)


def test_without_scatter_every_sample_is_the_nominal_design():
    result = study({}, samples=100)
    assert (result.feasible_fraction, result.strictly_feasible_fraction) == (1, 1)
    assert (result.critical_constraint, result.ranking) == (None, [])
    for name, output in result.outputs.items():
        assert {output.mean, *output.percentiles.values()} == {getattr(plate(), name)}
        assert (output.std, output.histogram.counts) == (0, [100])


@pytest.mark.parametrize("name", sorted(Tolerances.model_fields.keys() - {"outlet_pressure"}))
def test_a_small_tolerance_spreads_as_the_slope_says(name):
    def outputs(value):
        if name in dict(plate().design):
            result = plate(**{name: value}, conditions=REAL_PART)
        else:
            result = plate(conditions=REAL_PART | {name: value})
        return np.array([result.wall_temperature_rms, result.pressure_drop])

    deviation = 1e-4 * NOMINAL[name]
    # A step down, since a longer pitch would lose the start a row.
    expected = abs(outputs(NOMINAL[name] - deviation) - outputs(NOMINAL[name]))
    found = study({name: deviation}, samples=4000, conditions=REAL_PART).outputs
    stds = [found["wall_temperature_rms"].std, found["pressure_drop"].std]
    assert stds == pytest.approx(expected, rel=0.04)


def test_the_chance_of_meeting_a_limit_is_that_of_the_input_staying_on_its_side():
    limits = {"pressure_drop": 2500}
    smallest = brentq(lambda d: plate(d=d).pressure_drop - 2500, 9e-4, 1e-3)
    result = study({"d": 2e-5}, limits=limits, samples=40_000)
    low, high = result.feasible_fraction_interval
    assert low < norm.sf(smallest, 1e-3, 2e-5) < high < low + 0.01
    assert chance(result, "pressure_drop") == result.feasible_fraction
    drop = result.outputs["pressure_drop"]
    assert drop.percentiles["p95"] == pytest.approx(
        plate(d=norm.ppf(0.05, 1e-3, 2e-5)).pressure_drop, rel=3e-3
    )
    assert (drop.limit, sum(drop.histogram.counts)) == (2500, 40_000)


def test_geometric_ratios_are_reported_by_sample_but_judged_on_the_nominal_design():
    on_limit = study({"zn": 2e-5})
    assert on_limit.feasible_fraction == 1
    assert on_limit.strictly_feasible_fraction == chance(on_limit, "zn_d_max")
    assert on_limit.strictly_feasible_fraction == pytest.approx(0.5, abs=0.02)

    outside = study({"zn": 2e-5}, zn=0.00301)
    assert (outside.feasible_fraction, chance(outside, "wall_temperature")) == (0, 1)
    assert "nominal_out_of_range" in codes(outside)


def test_a_flow_range_counts_once_it_is_a_constraint():
    flow = {"mass_flow": 0.01 * 2500 / plate().profile.reynolds[0]}
    loose = study({"mass_flow": 1e-4}, conditions=flow)
    strict = study({"mass_flow": 1e-4}, conditions=flow, limits={"reynolds_range": True})
    assert loose.feasible_fraction == 1
    assert "samples_reynolds_low" in codes(loose)
    assert strict.feasible_fraction == pytest.approx(0.5, abs=0.02)
    assert strict.critical_constraint == "reynolds_min"


def test_the_number_of_rows_stays_as_drilled():
    assert plate(xn=0.005001).htc_rms > 1.05 * plate().htc_rms
    htc = study({"xn": 1e-6}).outputs["htc_rms"]
    assert htc.std < 1e-3 * htc.mean


def test_inputs_are_ranked_by_their_share_of_the_critical_margins_variance():
    # The drop goes as (m / cd)^2 for one row, so the variances are as 3^2 to 1^2.
    tolerances = {"mass_flow": 1e-5, "discharge_coefficient": 3 * 8.5e-4, "gas_htc": 1}
    conditions = {"length": 0.005, "mass_flow": 0.01, "width": 0.2}
    limits = {"pressure_drop": plate(conditions=conditions).pressure_drop}
    result = study(tolerances, conditions=conditions, limits=limits)
    assert result.critical_constraint == "pressure_drop"
    assert [each.name for each in result.ranking] == [
        "discharge_coefficient",
        *list(tolerances)[::2],
    ]
    assert [each.variance_share for each in result.ranking] == pytest.approx(
        [0.9, 0.1, 0], abs=0.01
    )
    assert result.ranking[0].effect > 0 > result.ranking[1].effect


def test_the_correlations_scatter_is_left_out_with_a_warning_until_it_is_given():
    assert "correlation_scatter_omitted" in codes(study({"d": 1e-5}))
    result = study({"nusselt_factor": 0.06}, conditions={"gas_temperature": 774})
    htc = result.outputs["htc_rms"]
    assert htc.std / htc.mean == pytest.approx(0.06, rel=0.03)
    assert "correlation_scatter_omitted" not in codes(result)


def test_choked_samples_fail_and_rank_above_every_pressure_drop():
    sonic = plate(conditions={"outlet_pressure": 1e5}).mass_flow
    limits = {"pressure_drop": 1e7, "wall_temperature_difference": 500}
    result = study(
        {"mass_flow": 0.02 * sonic}, conditions={"mass_flow": 0.98 * sonic}, limits=limits
    )
    assert result.choked_fraction == pytest.approx(norm.sf(1), abs=0.01)
    assert result.feasible_fraction == pytest.approx(1 - result.choked_fraction)
    drop = result.outputs["pressure_drop"]
    assert drop.samples == round(result.feasible_fraction * 10_000)
    assert drop.percentiles["p75"] > 0
    assert drop.percentiles["p95"] is None


def test_a_design_that_always_chokes_has_no_pressure_drop_and_is_valid_json():
    result = study({"d": 1e-5}, conditions={"mass_flow": 1}, samples=50)
    assert (result.feasible_fraction, result.outputs["pressure_drop"].mean) == (0, None)
    assert ToleranceStudy.model_validate_json(result.model_dump_json()) == result


def test_samples_with_no_pressure_to_drive_them_fail_and_are_counted():
    result = study({"outlet_pressure": 5e3}, conditions={"outlet_pressure": 1.005e6})
    assert result.impossible_fraction == pytest.approx(norm.sf(1), abs=0.01)
    assert result.feasible_fraction < 1 - result.impossible_fraction
    assert result.outputs["mass_flow"].samples == round((1 - result.impossible_fraction) * 10_000)
    assert "samples_impossible" in codes(result)


def test_a_discharge_coefficient_above_one_is_taken_as_one():
    conditions = {"discharge_coefficient": 1}
    result = study({"discharge_coefficient": 0.02}, conditions=conditions)
    assert result.feasible_fraction == 1
    assert result.outputs["pressure_drop"].percentiles["p1"] == result.simulation.pressure_drop


def test_the_seed_fixes_the_samples_and_other_tolerances_do_not_disturb_them():
    first = study({"d": 1e-5}, seed=3)
    assert first == study({"d": 1e-5}, seed=3)
    assert first.outputs != study({"d": 1e-5}, seed=4).outputs
    more = study({"d": 1e-5, "gas_htc": 50}, seed=3)
    assert more.outputs["pressure_drop"].histogram == first.outputs["pressure_drop"].histogram


@pytest.mark.parametrize("passes", [0, 1, 950, 1000])
def test_the_interval_is_wilsons(passes):
    expected = binomtest(passes, 1000).proportion_ci(method="wilson")
    assert confidence_interval(passes, 1000) == pytest.approx(tuple(expected))


def test_progress_rises_to_one_and_can_stop_the_study():
    seen = []
    study({"d": 1e-5}, progress=lambda p: seen.append(p.fraction))
    assert seen == sorted(seen)
    assert seen[0] < seen[-1] == 1
    with pytest.raises(Cancelled):
        study({"d": 1e-5}, progress=lambda p: True, samples=1_000_000)


@pytest.mark.parametrize(
    ("changes", "field", "words"),
    [
        ({"tolerances": {"d": 0.01}}, "tolerances.d", "millimetres"),
        ({"tolerances": {"nusselt_factor": 6}}, "tolerances.nusselt_factor", "per cent"),
        ({"tolerances": {"d": -1e-5}}, "tolerances.d", "greater than or equal to 0"),
        ({"tolerances": {"mas_flow": 1e-4}}, "tolerances.mas_flow", "did you mean"),
        ({"tolerances": {"outlet_pressure": 10}}, "tolerances.outlet_pressure", "is a result"),
        (
            {"tolerances": {"mass_flow": 1e-4}, "conditions": {"outlet_pressure": 1e6}},
            "tolerances.mass_flow",
            "is a result",
        ),
        ({"samples": 10**9}, "samples", "1000000"),
        ({"samples": 10**6, "conditions": {"length": 2.5}}, "samples", "at most 400,000"),
    ],
)
def test_bad_tolerances_are_refused_by_name(changes, field, words):
    assert words in refusals(ToleranceRequest, body(**{"tolerances": {}} | changes))[field]


def test_the_example_shows_a_design_at_some_risk():
    result = tolerance_study(ToleranceRequest.model_validate_json(EXAMPLE.read_text()))
    assert result.simulation.feasible
    assert 0.5 < result.feasible_fraction < 0.99
