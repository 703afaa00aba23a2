import math

import pytest
from pydantic import ValidationError

from nozzle import InputError
from nozzle.experiments import AlreadyTold, Experiment, UnknownTrial
from tests.experiments.problems import BOWL, FENCED, PLATE, all_differ, begin, bowl, work


def test_the_best_is_the_best_feasible_trial_that_was_told():
    experiment = begin(FENCED)
    experiment.ask(5)
    assert experiment.best is None
    experiment.tell(4, {"f": 1, "sum": 2.0000001})
    assert experiment.best is None
    assert "No trial that was run meets" in experiment.state().message
    experiment.tell(3, {"f": 7, "sum": 2})
    experiment.tell(1, {"f": 9, "sum": 0})
    experiment.tell(2, failed="the mesh broke")
    state = experiment.state()
    assert (state.best.id, state.best.objective, state.trials[3].broken) == (3, 7, ["sum"])
    assert state.counts == {"pending": 1, "told": 3, "failed": 1, "abandoned": 0}


def test_a_repeated_tell_changes_nothing_and_another_is_refused_unless_it_replaces():
    experiment = begin(BOWL)
    experiment.ask(2)
    first = experiment.tell(1, {"f": 3})
    assert experiment.tell(1, {"f": 3.0}) is first
    for other in ({"outputs": {"f": 3.001}}, {"failed": "no"}):
        with pytest.raises(AlreadyTold, match="told with f 3"):
            experiment.tell(1, **other)
    with pytest.raises(AlreadyTold):
        experiment.abandon(1)
    replaced = experiment.tell(1, failed="it had\0 not converged", replace=True)
    assert (replaced.failed, replaced.outputs) == ("it had  not converged", None)
    assert experiment.best is None


@pytest.mark.parametrize(
    "outputs", [{"f": math.nan}, {"f": math.inf}, {"f": "1"}, {"f": True}, {"f": 1, "g": 1}, {}]
)
def test_bad_outputs_leave_the_trial_pending(outputs):
    experiment = begin(BOWL)
    experiment.ask()
    with pytest.raises(InputError):
        experiment.tell(1, outputs)
    assert experiment.trial(1).status == "pending"


@pytest.mark.parametrize("id", [0, -1, 2])
def test_an_unknown_trial_is_refused(id):
    experiment = begin(BOWL)
    experiment.ask()
    with pytest.raises(UnknownTrial):
        experiment.tell(id, {"f": 1})


@pytest.mark.parametrize("request_", [BOWL, PLATE], ids=["solver", "plate"])
def test_what_failed_or_was_abandoned_is_not_asked_again(request_):
    experiment = begin(request_)
    for _ in range(3):
        first, second = experiment.ask(2).trials
        experiment.abandon(first.id)
        experiment.tell(second.id, failed="diverged")
    assert all_differ(experiment.trials)


def test_an_abandoned_trial_costs_no_run_and_may_still_be_told():
    experiment = begin(BOWL, budget=2)
    assert len(experiment.ask(5).trials) == 2
    waiting = experiment.ask()
    assert (waiting.trials, waiting.finished) == ([], False)
    experiment.abandon(1)
    assert [trial.id for trial in experiment.ask(5).trials] == [3]
    for id in (3, 2, 1):
        experiment.tell(id, {"f": id})
    assert experiment.best.id == 1
    assert experiment.ask().finished
    assert "budget of runs is spent" in experiment.state().message


def test_a_users_own_point_is_one_trial_however_often_it_is_added():
    experiment = begin(BOWL)
    own = experiment.add(point={"y": 1, "x": 0.5})
    assert experiment.add(point={"x": 0.5, "y": 1.0}) is own
    assert own.chosen
    for point in ({"x": 9, "y": 1}, {"x": 1}, {"x": 1, "y": 1, "z": 1}, {"x": "1", "y": 1}):
        with pytest.raises(InputError):
            experiment.add(point=point)


def test_it_goes_on_alike_from_its_json():
    whole = work(begin(BOWL, solver="bfo"), bowl, 3, asks=8)
    part = work(begin(BOWL, solver="bfo"), bowl, 3, asks=4)

    def stored(model):
        return type(model).model_validate_json(model.model_dump_json())

    again = Experiment(stored(part.request), map(stored, part.trials), stored(part.memory))
    assert [t.point for t in work(again, bowl, 3, 4).trials] == [t.point for t in whole.trials]


X = {"name": "x", "bounds": [0, 1]}
RELIABLE = {"probability": 0.9, "tolerances": {"d": 1e-5}}


@pytest.mark.parametrize(
    ("request_", "words"),
    [
        ({}, "give a plate, or variables"),
        ({"variables": [X]}, "name of the output"),
        (BOWL | {"variables": [X, X]}, "given twice"),
        (BOWL | {"objective": "x"}, "name of an output too"),
        (BOWL | {"variables": [X | {"name": f"x{i}"} for i in range(51)]}, "at most 50"),
        (BOWL | {"variables": [X | {"start": 2}]}, "from 0 to 1"),
        (BOWL | {"variables": [X | {"name": "=cmd()"}]}, "a name is a letter"),
        (BOWL | {"solver": "bfoo"}, "did you mean 'bfo'"),
        (BOWL | {"solver": "svrg"}, "cannot take this problem"),
        (BOWL | PLATE, "a plate brings its own"),
        ({"plate": {"case": "industrial", "zones": 2}}, "uniform plates only"),
        (PLATE | {"budget": 201}, "at most 200"),
        ({"plate": {"case": "industrial", "reliability": RELIABLE}}, "a run shows one plate"),
    ],
)
def test_a_request_that_cannot_be_served_is_refused_at_the_start(request_, words):
    with pytest.raises((InputError, ValidationError), match=words):
        begin(request_)
