from statistics import median

import pytest

from nozzle.optimize import minimize
from nozzle.plate import CASES, OptimizationRequest
from nozzle.plate.search.descent.task import Task
from nozzle.plate.search.methods.penalty import local_problem
from tests.plate.plates import codes, plate
from tests.plate.search.searches import METHODS, best


@pytest.mark.parametrize(("case", "heat"), [("laboratory", 416), ("industrial", 2270)])
def test_bfo_is_always_feasible_and_beats_the_published_feasible_results(case, heat):
    runs = [best(case, method="penalty-bfo", pitch="free", seed=seed) for seed in range(21)]
    assert all(run.feasible for run in runs)
    assert median(run.simulation.htc_rms for run in runs) >= heat
    assert median(run.evaluations for run in runs) <= 600
    assert len({run.evaluations for run in runs}) > 1
    assert runs[0].start.design == CASES[case].start


@pytest.mark.parametrize(("case", "heat"), [("laboratory", 400), ("industrial", 2000)])
def test_the_line_search_is_feasible_and_about_doubles_the_start(case, heat):
    result = best(case, method="penalty-linesearch", pitch="free")
    assert result.feasible
    assert result.simulation.htc_rms >= heat


@pytest.mark.parametrize("method", METHODS[1:])
@pytest.mark.parametrize("pitch", ["even", "free"])
def test_nothing_is_simulated_outside_the_geometric_ranges(method, pitch, monkeypatch):
    margins, judge = [], Task.judge

    def spy(task, region):
        candidate = judge(task, region)
        margins.append(candidate.outcome["margins"][3:11].min())
        return candidate

    monkeypatch.setattr(Task, "judge", spy)
    result = best(method=method, pitch=pitch)
    assert len(margins) == result.evaluations
    assert min(margins) >= 0


def test_a_start_outside_the_ranges_is_moved_and_the_user_is_told():
    start = {"xn": 0.02, "yn": 0.002, "zn": 0.01, "d": 0.001, "layout": "inline"}
    result = best(method="penalty-bfo", start=start)
    assert result.feasible
    assert "start_moved" in codes(result)
    assert result.start == plate(**start)


@pytest.mark.parametrize("method", METHODS[1:])
def test_a_search_from_the_optimum_does_not_lose_it(method):
    optimum = best(pitch="free")
    again = best(pitch="free", method=method, start=optimum.design)
    assert again.simulation.htc_rms >= optimum.simulation.htc_rms
    assert "start_moved" not in codes(again)


def test_a_feasible_start_is_chosen_where_the_cases_own_is_not():
    conditions = {"mass_flow": 0.045}
    assert not plate(conditions=conditions).feasible
    assert best(method="penalty-bfo", conditions=conditions).start.feasible


def test_any_solver_can_take_a_request_as_a_problem():
    problem = local_problem(OptimizationRequest(case="industrial", pitch="free", layout="inline"))
    solution = minimize(problem, budget=300)
    assert solution.violation < 1e-5
    assert solution.fun < -7.5  # H above 1,800, from 1,000 or so.
