import math

import numpy as np
import pytest

from benchmarks.experiments.__main__ import Row, measure
from benchmarks.experiments.stand_ins import HELD_OUT, StandIn
from nozzle import InputError
from nozzle.experiments import search
from nozzle.plate import OptimizationRequest, SimulationRequest, optimize, simulate
from tests.experiments.problems import PLATE, all_differ, begin

OWN = {"xn": 0.005, "yn": 0.005, "zn": 0.002, "d": 0.0007, "layout": "inline"}


def plate(**fields):
    return begin({"plate": {"case": "industrial"} | fields})


def model(design, **conditions):
    return simulate(SimulationRequest(case="industrial", conditions=conditions, design=design))


def outputs_of(run, *more):
    return {name: getattr(run, name) for name in ("htc_rms", "pressure_drop", *more)}


def work(experiment, run, most=25):
    while (trials := experiment.ask().trials) and len(experiment.trials) <= most:
        outputs = run(trials[0])
        experiment.tell(trials[0].id, outputs, failed=None if outputs else "diverged")
    return experiment


@pytest.mark.parametrize("family", HELD_OUT)
def test_a_dozen_runs_come_within_one_percent_of_a_stand_ins_optimum(family):
    assert measure(Row(), StandIn(family, seed=1)).runs() <= 12


def test_other_holes_than_the_model_assumes_are_found_and_the_search_ends():
    """The truth is our model with another Cd, so its optimum is the plain search's."""
    truth = {"discharge_coefficient": 0.7}
    experiment = work(begin(PLATE), lambda trial: outputs_of(model(trial.design, **truth)))
    optimum = optimize(OptimizationRequest(case="industrial", conditions=truth)).simulation
    assert not experiment.trial(1).feasible
    assert experiment.best.objective == pytest.approx(optimum.htc_rms, rel=0.005)
    assert model(experiment.best.design, **truth).feasible
    assert experiment.state().finished
    first, last = (
        t.predicted["pressure_drop"] / t.outputs["pressure_drop"]
        for t in (experiment.trial(1), experiment.trials[-1])
    )
    assert first < 0.8 < 0.95 < last < 1.05


def test_least_coolant_learns_from_the_walls_temperature():
    truth, goal = {"gas_htc": 1100}, {"goal": "least-coolant", "limits": {"wall_temperature": 1020}}

    def run(trial):
        return outputs_of(
            model(trial.design, mass_flow=trial.mass_flow, **truth), "wall_temperature_rms"
        )

    best = work(plate(**goal), run, most=4).best
    optimum = optimize(OptimizationRequest(case="industrial", conditions=truth, **goal)).simulation
    assert best.objective == best.mass_flow == pytest.approx(optimum.mass_flow, rel=0.01)
    assert best.outputs["wall_temperature_rms"] <= 1020


def test_with_the_outlet_pressure_given_the_told_flow_is_bounded():
    truth = {"outlet_pressure": 980_000, "discharge_coefficient": 0.95}
    bounds = {"mass_flow": [None, 0.012]}
    experiment = plate(conditions={"outlet_pressure": 980_000}, bounds=bounds)
    work(experiment, lambda t: outputs_of(model(t.design, **truth), "mass_flow"), most=7)
    optimum = optimize(OptimizationRequest(case="industrial", conditions=truth, bounds=bounds))
    assert experiment.trial(1).broken == ["mass_flow"]
    assert experiment.best.outputs["mass_flow"] <= 0.012
    assert experiment.best.objective == pytest.approx(optimum.simulation.htc_rms, rel=0.01)


def test_a_region_where_runs_fail_is_left():
    first = begin(PLATE).ask().trials[0].design

    def run(trial):
        meshes = trial.design.zn / trial.design.d < 0.8 * first.zn / first.d
        return outputs_of(model(trial.design)) if meshes else None

    assert work(begin(PLATE), run, most=4).best is not None


def test_limits_that_no_design_meets_end_with_no_best():
    def run(trial):
        return outputs_of(model(trial.design)) | {"wall_temperature_rms": 1250}

    state = work(begin(PLATE), run).state()
    assert (state.finished, state.best) == (True, None)
    assert "no design within the bounds is likely" in state.message


def test_every_proposal_keeps_to_the_drills_bounds_and_layout():
    drills = [0.0006, 0.0007, 0.0008]
    trials = plate(drills=drills, bounds={"zn": [0.0015, 0.002]}, layout="inline").ask(6).trials
    assert len(trials) == 6
    assert all_differ(trials)
    for trial in trials:
        design, run = trial.design, model(trial.design)
        assert (design.d in drills, design.layout) == (True, "inline")
        assert 0.0015 <= design.zn <= 0.002
        assert run.coverage > 0.998
        assert all(limit.satisfied for limit in run.constraints[3:])


def test_the_requests_start_is_run_once_beside_the_optimum_and_its_method_is_disowned():
    experiment = plate(start=OWN, method="penalty-bfo")
    designs = [experiment.ask().trials[0].design.model_dump() for _ in range(3)]
    assert [design == OWN for design in designs] == [False, True, False]
    assert [notice.code for notice in experiment.state().warnings] == ["method_unused"]


def test_a_space_of_one_design_is_asked_once():
    held = {name: [size, size] for name, size in OWN.items() if name != "layout"}
    experiment = plate(bounds=held, layout="inline")
    assert [trial.design.model_dump() for trial in experiment.ask(3).trials] == [OWN]
    experiment.tell(1, outputs_of(model(OWN)))
    asked = experiment.ask()
    assert (asked.trials, asked.finished) == ([], True)


def test_an_ask_that_runs_out_of_time_gives_what_it_has(monkeypatch):
    experiment = begin(PLATE)
    experiment.ask()
    monkeypatch.setattr(search, "ASK_SECONDS", -1)
    assert len(experiment.ask(50).trials) == 1


def test_a_wall_that_was_not_told_is_judged_at_the_told_heat_transfer_and_said_to_be():
    run = model(OWN)
    experiment = plate(limits={"wall_temperature": run.wall_temperature_rms + 2})
    id = experiment.add(OWN).id
    trial = experiment.tell(id, outputs_of(run))
    assert trial.estimated["wall_temperature_rms"] == pytest.approx(run.wall_temperature_rms)
    assert [notice.code for notice in experiment.state().warnings] == ["wall_estimated"]
    weaker = outputs_of(run) | {"htc_rms": 0.9 * run.htc_rms}
    assert experiment.tell(id, weaker, replace=True).broken == ["wall_temperature_rms"]
    hotter = outputs_of(run) | {"wall_temperature_max": run.wall_temperature_max + 20}
    assert experiment.tell(id, hotter, replace=True).broken == ["wall_temperature_rms"]
    experiment.tell(id, hotter | {"wall_temperature_rms": run.wall_temperature_rms}, replace=True)
    assert "hottest_row_over_limit" in [notice.code for notice in experiment.state().warnings]


def test_a_users_design_outside_the_users_own_bounds_is_never_the_best():
    experiment = plate(bounds={"zn": [0.0025, None]}, drills=[0.001], layout="staggered")
    trial = experiment.tell(experiment.add(OWN).id, outputs_of(model(OWN)))
    assert trial.broken == ["bounds.zn", "layout", "drills"]
    with pytest.raises(InputError, match="longer than the plate"):
        experiment.add(OWN | {"xn": 0.06})
    with pytest.raises(InputError, match="uniform plates only"):
        experiment.add({"zn": 0.002, "zones": []})


def test_slips_of_units_are_refused_or_named():
    experiment, told = begin(PLATE), outputs_of(model(OWN))
    id = experiment.add(OWN).id
    with pytest.raises(InputError, match="give it in kelvin"):
        experiment.tell(id, told | {"wall_temperature_rms": 730})
    with pytest.raises(InputError, match="not above zero"):
        experiment.tell(id, told | {"pressure_drop": -5})
    experiment.tell(id, told | {"pressure_drop": told["pressure_drop"] / 1e5})
    assert "far_from_model" in [notice.code for notice in experiment.state().warnings]
    assert all(map(math.isfinite, experiment.ask().trials[0].predicted.values()))


@pytest.mark.parametrize(("noise", "warned"), [(0, False), (0.01, True)])
def test_a_best_within_the_scatter_of_a_limit_is_warned_of(noise, warned):
    rng = np.random.default_rng(0)
    designs = [OWN | {"zn": zn / 1e6} for zn in range(1900, 2100, 20)]
    limit = model(designs[-1]).pressure_drop * 1.01
    experiment = plate(limits={"pressure_drop": limit})
    for design in designs:
        told = outputs_of(model(design))
        told["pressure_drop"] *= 1 + noise * rng.standard_normal()
        experiment.tell(experiment.add(design).id, told)
    assert ("within_scatter" in [notice.code for notice in experiment.state().warnings]) == warned


@pytest.mark.parametrize("changes", [{"d": 0.0001}, {"d": 0.002, "zn": 0.0002}, {"zn": 0.05}])
@pytest.mark.parametrize("htc", [1e-9, 1e30])
def test_a_run_far_outside_the_model_is_kept_and_the_search_goes_on(changes, htc):
    experiment = begin(PLATE)
    trial = experiment.tell(
        experiment.add(OWN | changes).id, {"htc_rms": htc, "pressure_drop": 1e4}
    )
    assert type(trial).model_validate_json(trial.model_dump_json()) == trial
    assert experiment.state().best is None
    assert all(map(math.isfinite, experiment.ask().trials[0].predicted.values()))
