"""Small problems whose optima are known in closed form."""

from nozzle.experiments import Experiment, ExperimentRequest

BOWL = {
    "variables": [{"name": "x", "bounds": [-3, 2]}, {"name": "y", "bounds": [-2.2, 4]}],
    "objective": "f",
}
# The nearest point to (1, 2) with x + y <= 2 is (0.5, 1.5), where f is 0.5.
FENCED = BOWL | {"constraints": [{"name": "sum", "max": 2}]}
PLATE = {"plate": {"case": "industrial"}}


def bowl(point):
    return {"f": (point["x"] - 1) ** 2 + (point["y"] - 2) ** 2}


def fenced(point):
    return bowl(point) | {"sum": point["x"] + point["y"]}


def begin(request, **more):
    return Experiment(ExperimentRequest(**request | more))


def work(experiment, function, count=1, asks=10_000):
    """Ask and tell until it is finished, or for so many asks. The last out is told first."""
    for _ in range(asks):
        asked = experiment.ask(count)
        if asked.finished:
            break
        assert asked.trials
        for trial in reversed(asked.trials):
            experiment.tell(trial.id, function(trial.point))
    return experiment


def all_differ(trials):
    return len({tuple(trial.settings().values()) for trial in trials}) == len(trials)
