"""Seeds of the random campaigns at which a single local fit is many standard errors off."""

import pytest

from benchmarks.calibration.campaigns import campaign
from benchmarks.calibration.harsh import harsh_campaign, identifiable_errors_off
from tests.network.calibration.rigs import codes, fitted


@pytest.mark.parametrize("seed", [311, 364, 397])
def test_a_parameter_that_fits_as_well_at_a_distant_value_gets_no_error_bar(seed):
    made = harsh_campaign(seed)
    result = fitted(made)
    ambiguous = [each for each in result.parameters if each.reason == "ambiguous"]
    message = next(each.message for each in result.warnings if each.code == "several_fits")
    assert ambiguous
    for each in ambiguous:
        assert (each.identifiable, each.standard_error, each.interval) == (False, None, None)
        assert each.label in message
    assert max(identifiable_errors_off(result, made)) < 4


@pytest.mark.parametrize("seed", [198, 465])
def test_a_fit_that_settles_in_a_poor_local_minimum_is_moved_to_a_better_one(seed):
    made = harsh_campaign(seed)
    result = fitted(made)
    assert result.converged
    assert result.reduced_chi_square == pytest.approx(1, abs=0.15)
    assert result.history[-1].objective == pytest.approx(result.chi_square)
    assert max(identifiable_errors_off(result, made)) < 4


@pytest.mark.parametrize("seed", [90, 314])
def test_points_left_on_a_vortexs_other_steady_state_are_moved_and_named(seed):
    result = fitted(harsh_campaign(seed))
    assert result.converged
    assert result.reduced_chi_square == pytest.approx(1, abs=0.15)
    assert "several_solutions" in codes(result)


def test_a_large_campaign_started_far_off_looks_for_a_second_fit_on_a_sample_only():
    made = campaign(2000, 1)
    for element in made.body["network"]["elements"]:
        element["cd"] = 0.55
    result = fitted(made)
    assert result.converged
    assert all(each.identifiable for each in result.parameters)
    assert result.passes < 4
