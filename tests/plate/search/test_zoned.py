"""The search among zoned plates."""

from functools import cache

import pytest

from benchmarks.plate_search.problems import zoned_request
from benchmarks.plate_search.zoned import zoned_shortfall
from nozzle import Cancelled
from nozzle.plate import (
    FrontRequest,
    OptimizationRequest,
    ToleranceRequest,
    ZonedDesign,
    optimize,
    tolerance_study,
    trade_off_front,
)
from tests.plate.plates import HOT_STREAK, REAL_PART, THREE_ZONES, codes, refusals
from tests.plate.search.searches import simulate_as_printed

BOUNDS = {"xn": [0.0025, 0.025], "yn": [0.001666, 0.01], "zn": [0.001, 0.01], "d": [0.0005, 0.025]}
LIMITS = {
    "wall_temperature": 1020,
    "wall_temperature_basis": "hottest_row",
    "wall_temperature_difference": 70,
    "reynolds_range": True,
    "crossflow_range": True,
}
STREAK = {
    "case": "industrial",
    "conditions": HOT_STREAK,
    "limits": LIMITS,
    "bounds": BOUNDS,
    "goal": "least-coolant",
}


@cache
def least_flow(zones):
    return optimize(OptimizationRequest(**STREAK, zones=zones, wall_cells=1)).simulation.mass_flow


@pytest.mark.parametrize(("zones", "known"), [(2, 0.0048795), (3, 0.00472611), (20, 0.00464824)])
def test_it_matches_the_best_of_a_separate_program(zones, known):
    assert least_flow(zones) == pytest.approx(known, rel=2e-3)


def test_more_zones_are_never_worse():
    flows = [least_flow(zones) for zones in (1, 2, 3, 4, 7, 20)]
    assert flows == sorted(flows, reverse=True)


@pytest.mark.parametrize("seed", [0, 4])
def test_brute_force_finds_nothing_better_by_one_per_cent(seed):
    assert zoned_shortfall(zoned_request(seed, finest=8), effort=0.2) < 0.01


def test_two_zones_make_a_plate_feasible_that_no_uniform_design_does():
    long = STREAK | {"conditions": {"length": 0.15}, "limits": LIMITS | {"pressure_drop": 15000}}
    long["bounds"] = BOUNDS | {"zn": [0.001, 0.002]}
    assert not optimize(OptimizationRequest(**long)).feasible
    assert optimize(OptimizationRequest(**long, zones=2)).feasible


@pytest.mark.parametrize(
    "changes",
    [
        {},
        {"goal": "heat-transfer", "layout": "staggered"},
        {"drills": [0.00055, 0.0006, 0.0007]},
        {"pitch": "free", "bounds": BOUNDS | {"xn": [0.0025, 0.008], "yn": [0.004, 0.0042]}},
        {"conditions": HOT_STREAK | {"outlet_pressure": 1e6}},
        {"conditions": HOT_STREAK | REAL_PART, "limits": LIMITS | {"wall_temperature": 960}},
        {"vary_holes": True},
    ],
)
def test_every_design_is_allowed_and_feasible_as_printed(changes):
    request = OptimizationRequest(**STREAK | changes, zones=3)
    result = optimize(request)
    assert result.feasible
    assert isinstance(result.design, ZonedDesign)
    assert "zones_unmeasured" in codes(result.simulation)
    assert "wall_unresolved" not in codes(result.simulation)
    for found in (result.simulation, *result.alternatives):
        again = simulate_as_printed(request, found.design, found.mass_flow)
        assert (again.feasible, again.htc_rms) == (True, pytest.approx(found.htc_rms, rel=1e-12))
        assert request.pitch == "free" or again.coverage > 0.999
    zones = result.design.zones
    assert len(zones) <= 3
    assert request.vary_holes or len({zone.holes_per_row for zone in zones}) == 1
    for zone in zones:
        assert zone.d in request.drills if request.drills else zone.d >= 0.0005
        assert zone.xn >= 0.0025
        assert request.layout in (None, zone.layout)


def test_a_reliable_zoned_design_passes_a_tolerance_study():
    tolerances = {"d": 5e-6, "nusselt_factor": 0.03}
    given = STREAK | {
        "reliability": {"probability": 0.9, "tolerances": tolerances},
        "wall_cells": 1,
    }
    result = optimize(OptimizationRequest(**given, zones=2))
    assert isinstance(result.design, ZonedDesign)
    plate = result.simulation
    study = ToleranceRequest(
        **{name: getattr(plate, name) for name in ("design", "conditions", "limits", "wall_cells")},
        tolerances=tolerances,
    )
    assert 0.9 < tolerance_study(study).feasible_fraction < 0.93


def test_a_zoned_front_has_the_best_design_at_each_drop():
    front = trade_off_front(FrontRequest(**STREAK, zones=2, wall_cells=1, points=6))
    assert front.points[-1].mass_flow == pytest.approx(least_flow(2), rel=1e-3)
    middle = front.points[2]
    capped = STREAK | {"limits": LIMITS | {"pressure_drop": middle.pressure_drop}}
    best = optimize(OptimizationRequest(**capped, zones=2, wall_cells=1))
    assert middle.mass_flow == pytest.approx(best.simulation.mass_flow, rel=0.01)


def test_it_can_be_stopped():
    def stop_once_zoned(progress):
        return "zones" in (progress.point or {})

    with pytest.raises(Cancelled):
        optimize(OptimizationRequest(**STREAK, zones=3), progress=stop_once_zoned)


@pytest.mark.parametrize("changes", [{"zones": 2}, {"start": THREE_ZONES}])
def test_the_penalty_methods_refuse_zones(changes):
    body = {"case": "industrial", "method": "penalty-bfo", **changes}
    assert "use the global method" in refusals(OptimizationRequest, body)["method"]
