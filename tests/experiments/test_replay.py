import numpy as np
import pytest

from nozzle import optimize
from nozzle.experiments import Experiment, search
from nozzle.experiments.declared.problem import able_solvers
from tests.experiments.problems import BOWL, FENCED, all_differ, begin, bowl, fenced, work


@pytest.mark.parametrize("solver", able_solvers())
def test_each_solver_finds_the_bottom_of_a_bowl(solver):
    experiment = work(begin(BOWL, solver=solver, budget=70), bowl, 4)
    assert experiment.best.objective < 1e-3
    assert all_differ(experiment.trials)


def test_one_at_a_time_the_trials_are_the_solvers_own_points():
    called = []
    variables = [optimize.Continuous(-3, 2, scale=0.5), optimize.Continuous(-2.2, 4, scale=0.62)]

    def function(x):
        called.append(x.tolist())
        return bowl({"x": x[0], "y": x[1]})["f"]

    problem = optimize.Problem(function, [-0.5, 0.9], variables=variables)
    optimize.minimize(problem, solver="bfo", seed=3, budget=25)
    trials = work(begin(BOWL, solver="bfo", seed=3, budget=15), bowl).trials
    for trial in trials:
        assert any(list(trial.point.values()) == pytest.approx(x) for x in called)


def test_a_constraint_that_binds_is_met_exactly():
    best = work(begin(FENCED, budget=60), fenced, 3).best
    assert best.outputs["sum"] <= 2
    assert best.objective == pytest.approx(0.5, abs=0.01)


@pytest.mark.parametrize(("noise", "within"), [(0, 1e-3), (0.002, 0.04)])
def test_a_constrained_search_is_not_led_about_by_noise(noise, within):
    """The least sum within a ball of radius 2 in four dimensions is -4."""
    rng = np.random.default_rng(1)
    variables = [{"name": name, "bounds": [-3, 3.5]} for name in "abcd"]
    request = {"variables": variables, "objective": "f", "constraints": [{"name": "r", "max": 4}]}

    def run(point):
        x = np.array(list(point.values()))
        f, r = [10 + x.sum(), x @ x] * (1 + noise * rng.standard_normal(2))
        return {"f": f, "r": r}

    assert work(begin(request, budget=50), run).best.objective == pytest.approx(6, rel=within)


def test_whole_numbers_and_choices_are_maximized_to_the_end():
    variables = [
        {"name": "ribs", "bounds": [1, 12], "integer": True},
        {"name": "shape", "choices": ["round", "fan", "slot"]},
    ]

    def gain(point):
        assert type(point["ribs"]) is int
        return {"gain": (point["shape"] == "slot") - (point["ribs"] - 9) ** 2}

    experiment = work(begin({"variables": variables, "objective": "gain"}, maximize=True), gain, 2)
    assert experiment.best.point == {"ribs": 9, "shape": "slot"}
    assert "converged" in experiment.state().message
    assert all_differ(experiment.trials)


def moved(experiment, by):
    """As if its trials had been asked on a processor that rounds otherwise."""
    trials = [
        trial.model_copy(update={"point": {name: x + by for name, x in trial.point.items()}})
        for trial in experiment.trials
    ]
    return Experiment(experiment.request, trials, experiment.memory)


def test_rounding_on_another_processor_costs_no_run():
    here = work(begin(BOWL, solver="bfo"), bowl, asks=20)
    there = moved(here, 1e-8)
    assert there.ask().trials[0].point == pytest.approx(here.ask().trials[0].point)
    assert there.memory.restarts == 0


def test_a_replay_that_leaves_its_path_goes_on_from_the_best_with_every_result():
    before = moved(work(begin(BOWL, solver="bfo"), bowl, asks=40), 1e-4)
    told, best = list(before.trials), before.best
    after = work(before, bowl, asks=30)
    assert after.trials[:40] == told
    assert (after.memory.origin, after.memory.restarts) == (best.id, 1)
    # From the start, the next would be over 1 away.
    assert after.trials[40].point == pytest.approx(best.point, abs=0.5)
    assert after.best.objective < best.objective
    assert all_differ(after.trials)


def test_a_better_point_of_the_users_leads_the_solver_to_another_valley():
    def valleys(point):
        return {
            "f": min(bowl(point)["f"], 50 * ((point["x"] + 2.8) ** 2 + (point["y"] + 2) ** 2) - 5)
        }

    experiment = work(begin(BOWL), valleys, asks=10)
    own = experiment.add(point={"x": -2.7, "y": -1.9})
    experiment.tell(own.id, valleys(own.point))
    assert work(experiment, valleys, asks=50).best.objective < -4.9


def test_a_replay_that_takes_too_long_is_cut_short_by_a_restart(monkeypatch):
    experiment = work(begin(BOWL, solver="bfo"), bowl, asks=30)
    ticks = iter(range(10_000))
    monkeypatch.setattr(search, "thread_time", lambda: next(ticks) * search.ASK_SECONDS / 10)
    assert len(experiment.ask().trials) == 1
    assert experiment.memory.restarts == 1
