from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, nullcontext

import pytest
from sqlalchemy import func, select

from app.store import experiments, schema, tables
from nozzle.experiments import Experiment, ExperimentRequest
from tests.app.in_process import faulty_fields, refusal
from tests.experiments.problems import BOWL, PLATE, bowl


@pytest.fixture
def path(api):
    return f"/experiments/{api.create('/experiments', BOWL | {'solver': 'bfo'})['id']}"


@pytest.fixture
def separate_processes(monkeypatch):
    """Threads that do not queue in the process meet only in the database, as servers do."""
    monkeypatch.setattr(experiments, "_turn", lambda id: nullcontext())


def ask(api, path, count=1, key=None):
    answer = api.post(f"{path}/ask", json={"count": count}, headers={"Idempotency-Key": key or ""})
    assert answer.status_code == 200, answer.text
    return answer.json()["trials"]


def at_once(work, items):
    with ThreadPoolExecutor(len(items)) as pool:
        return list(pool.map(work, items))


def test_a_plate_is_asked_told_listed_and_deleted(api):
    made = api.create("/experiments", PLATE, params={"name": "Vane"})
    path = f"/experiments/{made['id']}"
    assert (made["trials"], made["best"], made["finished"]) == ([], None, False)
    (trial,) = api.post(f"{path}/ask").json()["trials"]
    outputs = {"htc_rms": 3300, "pressure_drop": 39_000, "wall_temperature_difference_rms": 50}
    assert api.post(f"{path}/trials/1/tell", json={"outputs": outputs}).json()["feasible"]
    best = api.read(path)["best"]
    assert (best["design"], best["outputs"]) == (trial["design"], outputs)
    assert api.read("/experiments", q="van")["items"][0]["best"] == best
    changed = api.patch(path, json={"name": "Blade", "budget": 1}).json()
    assert (changed["name"], changed["finished"]) == ("Blade", True)
    assert faulty_fields(api.patch(path, json={"budget": 500})) == ["budget"]
    assert api.delete(path).status_code == 204
    refusal(api.post(f"{path}/ask"), 404)
    with api.database.read() as connection:
        assert connection.scalar(select(func.count()).select_from(tables.trials)) == 0


def test_tells_are_refused_with_the_right_status_and_change_nothing(api, path):
    ask(api, path, 2)
    tell = f"{path}/trials/1/tell"
    assert faulty_fields(api.post(tell, content=b'{"outputs": {"f": NaN}}'))
    assert faulty_fields(api.post(tell, json={"outputs": {"f": 1, "g": 2}})) == ["outputs.g"]
    assert faulty_fields(api.post(tell, json={"outputs": {"f": 1}, "failed": "x"})) == ["outputs"]
    refusal(api.post(f"{path}/trials/3/tell", json={"failed": "x"}), 404)
    assert faulty_fields(api.post(f"{path}/ask", json={"count": 51})) == ["count"]
    first = api.post(tell, json={"outputs": {"f": 1}}).json()
    assert api.post(tell, json={"outputs": {"f": 1}}).json() == first
    refusal(api.post(tell, json={"outputs": {"f": 2}}), 409)
    refusal(api.post(f"{path}/trials/1/abandon"), 409)
    refusal(api.post(f"{path}/results", content=b"trial,f\n2,5\n1,2\n"), 409)
    assert [trial["outputs"] for trial in api.read(path)["trials"]] == [{"f": 1}, None]
    assert api.post(f"{tell}?replace=true", json={"failed": "a\0b"}).json()["failed"] == "a b"


def test_a_key_makes_one_experiment_and_one_ask(api, path):
    once = {"headers": {"Idempotency-Key": "k"}}
    assert api.create("/experiments", BOWL, **once) == api.create("/experiments", BOWL, **once)
    first = ask(api, path, 2, "k")
    assert [trial["id"] for trial in ask(api, path, 1, "other")] == [3]
    assert ask(api, path, 2, "k") == first
    assert faulty_fields(api.post(f"{path}/ask", json={"count": 3}, **once)) == ["Idempotency-Key"]
    assert len(api.read(path)["trials"]) == 3


@pytest.mark.usefixtures("separate_processes")
def test_clients_that_ask_at_once_get_different_trials_unless_they_share_a_key(api, path):
    keys = [None, None, "a", "b", "twin", "twin", "twin"]
    answers = at_once(lambda key: ask(api, path, 2, key), keys)
    assert answers[4] == answers[5] == answers[6]
    given = [trial for answer in answers[:5] for trial in answer]
    assert sorted(given, key=lambda trial: trial["id"]) == api.read(path)["trials"]
    assert len({tuple(trial["point"].values()) for trial in given}) == 10


@pytest.mark.usefixtures("separate_processes")
def test_of_tells_at_once_none_is_lost_and_one_of_rivals_wins(api, path):
    ask(api, path, 4)
    tells = [(1, 10), (1, 11), (1, 12), (2, 2), (2, 2), (3, 3), (4, 4)]

    def tell(pair):
        return api.post(f"{path}/trials/{pair[0]}/tell", json={"outputs": {"f": pair[1]}})

    statuses = [answer.status_code for answer in at_once(tell, tells)]
    assert (sorted(statuses[:3]), statuses[3:]) == ([200, 409, 409], [200] * 4)
    told = [trial["objective"] for trial in api.read(path)["trials"]]
    assert told == [10 + statuses.index(200), 2, 3, 4]
    assert api.read("/experiments")["items"][0]["counts"]["told"] == 4


def test_a_tell_that_arrives_while_an_ask_is_worked_out_is_kept(
    api, path, separate_processes, monkeypatch
):
    ask(api, path)
    propose = Experiment.ask

    def interrupted(experiment, count):
        api.post(f"{path}/trials/1/tell", json={"outputs": {"f": 1}})
        return propose(experiment, count)

    monkeypatch.setattr(Experiment, "ask", interrupted)
    assert len(ask(api, path)) == 1
    assert [trial["status"] for trial in api.read(path)["trials"]] == ["told", "pending"]
    assert api.read("/experiments")["items"][0]["best"]["id"] == 1


def test_a_restart_before_every_step_changes_no_trial(new_settings):
    settings, request = new_settings(), ExperimentRequest(**BOWL, solver="bfo")
    steady, id = Experiment(request), None
    for step in range(4):
        with closing(schema.open_database(settings)) as database:
            shelf = experiments.Shelf(database)
            id = id or shelf.create_experiment(request).id
            for each in (steady, shelf.experiment(id)):
                for trial in each.state().trials[-2:]:
                    each.tell(trial.id, bowl(trial.point))
                asked = each.ask(2).trials
            assert [t.point for t in asked] == [t.point for t in steady.trials[2 * step :]]


def test_own_trials_and_the_spreadsheet_go_through_the_routes(api, path):
    own = {"point": {"x": 1, "y": 2.5}}
    assert api.create(f"{path}/trials", own) == api.create(f"{path}/trials", own)
    sheet = api.get(f"{path}/trials.csv").content.replace(b"2.5,", b"2.5,0.25")
    (told,) = api.post(f"{path}/results", files={"file": ("runs.csv", sheet)}).json()["trials"]
    assert (told["chosen"], told["objective"]) == (True, 0.25)
    assert api.get(f"{path}/trials.xlsx").content.startswith(b"PK")
    assert "bfo" in api.read("/experiments/solvers")
