import numpy as np
import pytest

from benchmarks.plate_search.brute_force import brute_force, shortfall
from benchmarks.plate_search.problems import mixed_request, random_request
from nozzle.plate import CASES, OptimizationRequest, optimize
from nozzle.plate.search.space import bounds as space
from tests.plate.search.searches import assert_allowed, best, simulate_as_printed


def gap(request, result, effort=0.3):
    found = brute_force(request, result.bounds, effort=effort)
    assert found.feasible
    figures = result.simulation.htc_rms, result.simulation.mass_flow
    return shortfall(request.goal, result.feasible, *figures, found)


# From a separate prototype that searched every region, with lengths not rounded.
@pytest.mark.parametrize(
    ("case", "pitch", "heat"),
    [
        ("laboratory", "free", 485.3),
        ("laboratory", "even", 336.4),
        ("industrial", "free", 2521.8),
        ("industrial", "even", 2284.5),
    ],
)
def test_the_published_problems_reach_their_known_optima(case, pitch, heat):
    result = best(case, pitch=pitch)
    assert result.feasible
    assert result.simulation.htc_rms == pytest.approx(heat, rel=2e-3)
    assert result.start.design == CASES[case].start
    assert result.evaluations < 4000


@pytest.mark.parametrize(
    ("regime", "pitch", "features"),
    [
        ("pressure", "even", ("ranges",)),
        ("pressure", "free", ("drills", "layout")),
        ("difference", "even", ()),
        ("difference", "free", ("outlet", "bounds")),
        ("sliver", "even", ("profile",)),
        ("sliver", "free", ("least-coolant",)),
        ("loose", "free", ("least-coolant", "profile", "drills")),
        ("pressure", "even", ("least-coolant", "outlet")),
    ],
)
def test_brute_force_finds_nothing_better_by_one_per_cent(regime, pitch, features):
    rng = np.random.default_rng(len(regime) + len(features))
    request = random_request(rng, regime=regime, features=features, finest=14, pitch=pitch)
    assert gap(request, optimize(request)) < 0.01


@pytest.mark.parametrize(
    ("seed", "known"),
    [
        pytest.param(233, 0.000716737, id="a wall that needs next to no coolant"),
        pytest.param(389, 0.00652213, id="an optimum that is not a vertex"),
        pytest.param(549, 0.0438215, id="rows that slide under a gas profile"),
    ],
)
def test_optima_that_hide_from_a_single_descent_are_found(seed, known):
    """The flows are from descents at four corners of every region."""
    assert optimize(mixed_request(seed, wall_cells=1)).simulation.mass_flow < 1.002 * known


@pytest.mark.parametrize("seed", range(40))
def test_every_design_returned_is_allowed_and_feasible_as_printed(seed):
    request = mixed_request(seed, finest=18)
    result = optimize(request)
    again = simulate_as_printed(request, result.design, result.simulation.mass_flow)
    assert again == result.simulation
    assert_allowed(request, result.design, again)
    # All but the mixed problems were built around a feasible design.
    assert result.feasible or seed % 5 == 3
    assert again.feasible or not result.feasible
    for other in result.alternatives:
        again = simulate_as_printed(request, other.design, other.mass_flow)
        assert again.feasible
        assert (again.htc_rms, again.pressure_drop) == (other.htc_rms, other.pressure_drop)
        assert_allowed(request, other.design, again)


def test_alternatives_are_the_next_best_patterns():
    result = best()
    designs = [result.simulation, *result.alternatives]
    assert len({(d.design.layout, d.rows, d.holes_per_row) for d in designs}) == 5
    assert [d.htc_rms for d in designs] == sorted((d.htc_rms for d in designs), reverse=True)
    second = result.alternatives[0]
    held = {name: [getattr(second.design, name)] * 2 for name in ("xn", "yn")}
    assert best(bounds=held).simulation.htc_rms == pytest.approx(second.htc_rms, rel=1e-3)


def test_a_binding_temperature_difference_takes_the_optimum_off_the_pressure_limit():
    request = OptimizationRequest(case="industrial", limits={"wall_temperature_difference": 42})
    result = optimize(request)
    assert result.simulation.wall_temperature_difference_rms == pytest.approx(42, rel=1e-3)
    assert "wall_temperature_difference" in result.active_limits
    assert gap(request, result) < 0.01


@pytest.mark.parametrize(
    "fields",
    [{}, {"goal": "least-coolant"}, {"drills": [6e-4, 9e-4], "pitch": "free"}],
)
def test_a_lattice_of_patterns_does_as_well_as_all_of_them(fields, monkeypatch):
    request = OptimizationRequest(
        case="industrial",
        conditions={"length": 0.15, "width": 0.2, "mass_flow": 0.1},
        bounds={"xn": [0.002, 0.03], "yn": [0.002, 0.008]},
        **fields,
    )
    assert space.design_space(request).thinned
    thinned = optimize(request).simulation
    monkeypatch.setattr(space, "_EVERY_COUNT", 100)
    whole = optimize(request).simulation
    assert thinned.feasible
    goal = "mass_flow" if request.goal == "least-coolant" else "htc_rms"
    assert getattr(thinned, goal) == pytest.approx(getattr(whole, goal), rel=5e-3)


def test_a_large_plate_at_free_pitch_under_a_gas_profile_is_searched():
    result = best(
        pitch="free",
        layout="inline",
        conditions={"length": 0.3, "mass_flow": 0.02, "gas_temperature": [1200, 1300]},
        limits={"wall_temperature": 1200, "pressure_drop": 2e5},
        bounds={"xn": [0.003, 0.02], "yn": [0.004, 0.005], "d": [5e-4, 6e-4]},
    )
    assert result.feasible
    assert result.simulation.rows >= 33


def test_a_plate_with_half_a_million_patterns_takes_few_simulations():
    result = best(
        conditions={"length": 0.5, "width": 0.5, "mass_flow": 1},
        bounds={"xn": [1e-3, 0.25], "yn": [1e-3, 0.25], "zn": [1e-4, 0.02], "d": [2e-4, 0.01]},
    )
    assert result.feasible
    assert result.evaluations < 30_000
