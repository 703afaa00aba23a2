import numpy as np
import pytest

from benchmarks.calibration.coverage import CASES
from nozzle import InputError
from nozzle.network import Calibration
from tests.network.calibration.rigs import codes, fitted, orifice, rig, tapped_pair, warning


def branched(**options):
    """A feed that splits in two, with a meter on the feed and taps before and in one branch."""
    elements = [orifice("feed", "in", "mid", 3e-4), orifice("side", "mid", "out", 3e-5)]
    elements += [orifice("jets", "mid", "gap", 2e-4), orifice("film", "gap", "out")]
    true = {"feed.cd": 0.8, "jets.cd": 0.72, "film.cd": 0.65}
    return rig(elements, true, ["mid.pressure", "gap.pressure", "feed.mass_flow"], **options)


@pytest.mark.parametrize("case", CASES["faults"])
def test_faults_that_the_fit_does_not_model_make_it_doubtful(case):
    result = fitted(CASES["faults"][case](0))
    assert result.verdict == "doubtful"
    assert result.warnings[0].code == result.verdict_reasons[0]


def test_sound_small_campaigns_with_no_sigmas_are_seldom_doubtful():
    verdicts = [fitted(branched(points=18, seed=s), sigma={}).verdict for s in range(40)]
    assert verdicts.count("doubtful") <= 2


def test_a_wrong_mapping_is_named_although_chi_square_is_one():
    made = branched(points=18)
    made.columns["FT-4"] = made.columns.pop("feed.mass_flow")
    made.columns["in.mass_flow"] = made.columns["FT-4"] * np.random.default_rng(1).normal(
        1, 0.005, 18
    )
    result = fitted(made, sigma={}, table={"columns": {"FT-4": "side.mass_flow"}})
    assert result.reduced_chi_square == pytest.approx(1, abs=0.1)
    assert (result.verdict, result.chi_square_is_evidence) == ("doubtful", False)
    assert "side.mass_flow (FT-4)" in result.warnings[0].message
    assert "feed.mass_flow" in result.warnings[0].message.partition("match")[2]


def test_a_cd_above_one_is_laid_to_the_meter_that_it_rests_on():
    made = rig([orifice("a", "in", "out")], {"a.cd": 0.72}, ["a.mass_flow"])
    made.columns["FT-4"] = 1.8 * made.columns.pop("a.mass_flow")
    result = fitted(made, sigma={}, table={"columns": {"FT-4": "a.mass_flow"}})
    assert result.verdict_reasons == ["unphysical_value"]
    assert "a.mass_flow (FT-4)" in warning(result, "unphysical_value")


def test_one_wild_reading_is_named_with_no_sigma_and_can_be_left_out():
    made = branched(points=24)
    made.columns["feed.mass_flow"][8] *= 1.3
    result = fitted(made, sigma={})
    assert [(each.row, each.column) for each in result.outliers] == [(10, "feed.mass_flow")]
    assert "row 10" in result.warnings[0].message
    result = fitted(made, sigma={}, exclude_rows=[10, [20, 22]])
    assert (result.verdict, result.points) == ("sound", 20)
    assert [each.row for each in result.skipped_rows] == [10, 20, 21, 22]
    with pytest.raises(InputError, match="from 2 to 25"):
        fitted(made, exclude_rows=[26])


def test_scatter_in_proportion_to_the_reading_makes_no_outliers():
    made = rig(
        [orifice("a", "in", "out")],
        {"a.cd": 0.62},
        ["a.mass_flow"],
        points=500,
        noise=0,
        ratios=(0.5, 0.9999),
    )
    made.columns["a.mass_flow"] *= np.random.default_rng(0).normal(1, 0.01, 500)
    assert fitted(made, sigma={}).verdict == "sound"


def test_scatter_beyond_any_instrument_does_not_pass_for_an_estimated_sigma():
    made = branched()
    made.columns["feed.mass_flow"] *= np.random.default_rng(0).normal(1, 0.1, 60)
    (suspect,) = fitted(made, sigma={}).suspect_sensors
    assert (suspect.column, suspect.kind) == ("feed.mass_flow", "noisy")


def test_estimated_sigmas_do_not_dilute_the_chi_square_of_the_stated_ones():
    made = CASES["scatter"]["as stated"](0)
    stated = {
        name: made.body["sigma"][name] / 1.25 for name in ("gap1_1.pressure", "gap2_1.pressure")
    }
    result = fitted(made, sigma=stated)
    assert result.reduced_chi_square < 1.1
    assert "poor_fit" in result.verdict_reasons


def test_a_fit_that_nothing_can_check_is_not_sound():
    assert fitted(tapped_pair(points=1)).verdict_reasons == ["no_redundancy"]


def test_a_bound_is_a_reason_only_where_the_data_press_on_it():
    pair = tapped_pair()
    free = fitted(pair).parameters[0]
    for errors, pressed in ((1, False), (4, True)):
        pair.body["parameters"][0]["bounds"] = [free.value + errors * free.standard_error, 1]
        result = fitted(pair)
        assert "on_bound" in codes(result)
        assert ("pressed_on_bound" in result.verdict_reasons) == pressed


def test_a_result_from_before_verdicts_is_not_shown_as_sound():
    stored = fitted(tapped_pair()).model_dump(exclude={"verdict", "verdict_reasons", "sources"})
    assert Calibration.model_validate(stored).headline()[0].startswith("No verdict")
