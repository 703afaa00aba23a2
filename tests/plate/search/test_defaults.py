"""Default bounds: what they are, and what they cost."""

import pytest

from nozzle.plate import OptimizationRequest, SearchProblem, default_bounds
from nozzle.plate.search.results import outcome_in_words
from tests.plate.plates import HOT_STREAK, codes
from tests.plate.search.searches import best

LEAST = {"goal": "least-coolant", "limits": {"wall_temperature": 1000}}


@pytest.mark.parametrize("conditions", [{}, {"length": 0.2, "width": 0.03}, {"length": 0.004}])
def test_the_defaults_are_those_that_a_search_takes(conditions):
    defaults = default_bounds(SearchProblem(case="industrial", conditions=conditions))
    implied, stated = (best(conditions=conditions, bounds=bounds) for bounds in (None, defaults))
    assert (implied.bounds, implied.design) == (stated.bounds, stated.design)


def test_the_defaults_can_be_had_while_the_users_bounds_conflict():
    problem = SearchProblem(case="industrial", bounds={"d": [0.01, 0.02], "yn": [0.002, 0.003]})
    assert default_bounds(problem).d == (0.0005, 0.025)


@pytest.mark.parametrize("changes", [{}, {"zones": 2, "conditions": HOT_STREAK}])
def test_the_gain_is_what_a_search_with_the_relaxed_bound_finds(changes):
    result = best(**LEAST, **changes)
    held = result.held_by_defaults[0]
    assert (held.name, held.value, held.relaxed_to) == ("bounds.d.low", 0.0005, 0.00025)
    relaxed = best(**LEAST, **changes, bounds={"d": [0.00025, None]})
    saved = 1 - relaxed.simulation.mass_flow / result.simulation.mass_flow
    assert held.gain == pytest.approx(saved, abs=0.005)
    assert "default of 0.5 mm" in held.message
    assert "default_bound_holds" in codes(result)


def test_bounds_that_lock_each_other_are_relaxed_together():
    """Holes of 0.5 mm at 4 mm are at the limit of yn/d, so neither can shrink far alone."""
    wide = LEAST | {"conditions": {"width": 0.12}}
    result = best(**wide)
    relaxed = best(**wide, bounds={"d": [0.00025, None], "yn": [0.002, None]})
    saved = 1 - relaxed.simulation.mass_flow / result.simulation.mass_flow
    assert f"it finds {100 * saved:.1f} % less" in result.held_by_defaults[0].message


def test_a_bound_that_the_user_gave_is_not_questioned():
    assert not best(
        **LEAST, bounds=default_bounds(SearchProblem(case="industrial"))
    ).held_by_defaults


def test_a_default_that_keeps_every_design_infeasible_is_named():
    result = best(limits={"wall_temperature": 957})
    assert not result.feasible
    assert "finds a feasible design" in result.held_by_defaults[0].message


def test_a_pass_on_the_rms_alone_is_never_called_meeting_every_limit():
    result = best(**LEAST)
    assert result.simulation.wall_temperature_max > 1001
    stored = result.model_copy(
        update={
            "message": "The best design meets every limit.",
            "simulation": result.simulation.model_copy(update={"caveat": None}),
        }
    )
    for words in (result.message, outcome_in_words(stored)):
        assert "every limit" not in words
        assert "But the hottest row is" in words


def test_a_search_with_reliability_repeats_exactly():
    demand = {"probability": 0.9, "tolerances": {"d": 1e-5}}
    assert best(reliability=demand) == best(reliability=demand)


def test_a_search_in_strong_initial_crossflow_keeps_the_flow_forwards():
    result = best(conditions={"initial_crossflow": 0.03, "initial_crossflow_temperature": 800})
    assert result.feasible
    assert min(result.simulation.profile.mass_flow) > 0
    assert (
        OptimizationRequest(case="industrial")
        .model_dump()
        .keys()
        .isdisjoint({"zones", "vary_holes"})
    )
