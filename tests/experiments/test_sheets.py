import pytest

from nozzle import InputError
from nozzle.experiments import AlreadyTold, tell_file, trials_file
from tests.experiments.problems import BOWL, PLATE, begin


@pytest.fixture
def experiment():
    experiment = begin(PLATE)
    for zn in (0.002, 0.0021, 0.0019):
        experiment.add({"xn": 0.005, "yn": 0.005, "zn": zn, "d": 0.0007, "layout": "inline"})
    return experiment


def test_results_in_a_users_own_units_and_notation_are_told_in_si(experiment):
    sheet = (
        "Runs of week 12\r\n\r\n"
        "Trial;xn [mm];yn [mm];zn [mm];d [mm];Layout;htc_rms;pressure_drop [bar];"
        "wall_temperature_rms [°C];wall_temperature_difference_rms [°C];failed\r\n"
        "2;;;;;;2500,5;0,25;700;41,5;\r\n"
        "1;5;5;2;0,7;Inline;;;;;no convergence\r\n"
        "3;;;;;;;;;;\r\n"
        ";6,25;5;2;0,7;Staggered;2400;0,31;;;\r\n"
    ).encode("cp1252")
    assert [trial.id for trial in tell_file(experiment, sheet)] == [1, 2, 4]
    assert experiment.trial(2).outputs == {
        "htc_rms": 2500.5,
        "pressure_drop": 25_000,
        "wall_temperature_rms": 973.15,
        "wall_temperature_difference_rms": 41.5,
    }
    assert [trial.status for trial in experiment.trials] == ["failed", "told", "pending", "told"]
    assert experiment.trial(4).design.xn == 0.00625
    assert tell_file(experiment, sheet) == []


@pytest.mark.parametrize("form", ["csv", "xlsx"])
def test_the_export_is_read_back_by_an_experiment_with_the_same_trials(experiment, form):
    twin = begin(PLATE)
    twin.trials = list(experiment.trials)
    experiment.tell(1, {"htc_rms": 2500 + 1 / 3, "pressure_drop": 2e4, "wall_temperature_max": 1e3})
    experiment.tell(3, failed="=1+1")
    assert b",=1+1" not in trials_file(experiment)
    tell_file(twin, trials_file(experiment, form))
    assert twin.trial(1).outputs == pytest.approx(experiment.trial(1).outputs, rel=1e-14)
    assert [trial.status for trial in twin.trials] == ["told", "pending", "failed"]
    assert tell_file(experiment, trials_file(experiment, form)) == []


@pytest.mark.parametrize(
    ("row", "words"),
    [
        ("2,2.0,2500,20000", "row 3: zn: trial 2 has 0.0021, not 0.002"),
        ("9,,2500,20000", "row 3: there is no trial 9"),
        ("2,,#DIV/0!,20000", "row 3.*not a number"),
        ("2,,2500,", "row 3: outputs.pressure_drop: is missing"),
        (",,2500,20000", "row 3: give the number of its trial"),
        ("1,,2600,20000", "row 3: trial 1 was told with"),
    ],
)
def test_one_bad_row_is_named_and_nothing_is_told(experiment, row, words):
    sheet = f"trial,zn [mm],htc_rms,pressure_drop\n1,2.0,2500,20000\n{row}\n".encode()
    with pytest.raises((InputError, AlreadyTold), match=words):
        tell_file(experiment, sheet)
    assert {trial.status for trial in experiment.trials} == {"pending"}


def test_names_that_differ_only_in_case_and_choices_like_numbers_are_kept_apart():
    variables = [{"name": "t", "bounds": [0, 1]}, {"name": "grade", "choices": ["718", "-x"]}]
    experiment = begin(BOWL, variables=variables, objective="T")
    experiment.add(point={"t": 0.25, "grade": "-x"})
    experiment.add(point={"t": 0.25, "grade": "718"})
    sheet = trials_file(experiment).replace(b",,,pending", b",900,,pending")
    assert [trial.objective for trial in tell_file(experiment, sheet)] == [900, 900]
