import json
import subprocess
import sys
from pathlib import Path

import psutil
import pytest

from app.store.experiments import Kept
from nozzle.client import Client, ServiceError
from tests.experiments.problems import BOWL, bowl
from tests.servers.processes import wait_until
from tests.servers.service import NOZZLE, Service, environment

START = """
import json, os, subprocess, sys, time
trial = json.load(sys.stdin)
id, x, y = trial["id"], *trial["point"].values()
f = (x - 1) ** 2 + (y - 2) ** 2
open(f"ran-{id}-{os.getpid()}", "w").close()
"""
ANSWER = "print('iterating'); print(json.dumps({'f': f}, indent=1)); print('done')"


@pytest.fixture(autouse=True)
def _own_database(tmp_path, monkeypatch):
    monkeypatch.setenv("NOZZLE_HOME", str(tmp_path / "home"))
    for name in ("NOZZLE_URL", "NOZZLE_DATABASE_URL"):
        monkeypatch.delenv(name, raising=False)


def program(*lines):
    Path("my cfd.py").write_text(START + "\n".join(lines))
    return "--", sys.executable, "-S", "my cfd.py"


def ran():
    return sorted(int(file.name.split("-")[1]) for file in Path().glob("ran-*"))


def run(nozzle, *words, **request):
    done = nozzle("experiment", "run", BOWL | request, "--json", *words)
    assert done.status == 0, done.err
    return json.loads(done.out)


def test_runs_overlap_and_each_result_goes_to_its_own_trial(nozzle):
    wait_for_three = "while sum(n[:4] == 'ran-' for n in os.listdir()) < 3: time.sleep(0.01)"
    state = run(nozzle, "-j", 3, *program(wait_for_three, ANSWER), budget=7)
    assert state["finished"]
    assert [t["outputs"] for t in state["trials"]] == [bowl(t["point"]) for t in state["trials"]]
    assert ran() == [1, 2, 3, 4, 5, 6, 7]


def test_arguments_are_filled_in_and_outputs_may_be_a_file(nozzle):
    write = "open(sys.argv[1], 'w', encoding='utf-16').write(json.dumps({'f': float(sys.argv[2])}))"
    check = "assert sys.argv[3] == '{other} $HOME'"
    state = run(nozzle, "--runs", 1, *program(check, write), "{output}", "{x}", "{other} $HOME")
    assert state["best"]["outputs"] == {"f": -0.5}


def test_each_way_of_failing_is_told_with_its_reason(nozzle):
    ways = program(
        "if id == 1: sys.exit('negative cells')",
        "if id == 2: print(json.dumps({'f': float('nan')}))",
        "if id == 3: print(json.dumps({'failed': 'diverged'}))",
    )
    assert [trial["failed"] for trial in run(nozzle, "-j", 4, *ways, budget=4)["trials"]] == [
        "the program ended with status 1: negative cells",
        "f was NaN",
        "diverged",
        "the program wrote no outputs",
    ]


def test_a_run_that_takes_too_long_is_ended_with_what_it_started(nozzle):
    hang = program(
        "child = subprocess.Popen([sys.executable, '-S', '-c', 'import time; time.sleep(99)'])",
        "open('child', 'w').write(str(child.pid))",
        "child.wait()",
    )
    (trial,) = run(nozzle, "--timeout", 2, *hang, budget=1)["trials"]
    assert trial["failed"] == "it was ended after 2 s"
    pid = int(Path("child").read_text())
    assert not psutil.pid_exists(pid) or psutil.Process(pid).status() == psutil.STATUS_ZOMBIE


def test_a_broken_program_does_not_spend_the_budget(nozzle):
    assert "cannot find a program" in nozzle("experiment", "run", BOWL, "--", "no-such-cfd").err
    done = nozzle("experiment", "run", BOWL, *program("sys.exit('no licence')"))
    assert (done.status, ran()) == (1, [1, 2, 3, 4, 5])
    assert "5 runs in a row failed" in done.err


def test_misnamed_outputs_are_kept_to_be_mended_and_the_run_is_not_repeated(nozzle):
    misnamed = program("print(json.dumps({'F': f}))")
    done = nozzle("experiment", "run", BOWL | {"budget": 1}, *misnamed)
    assert done.status == 1
    assert "did you mean 'f'" in done.err
    Path("request-runs/trial-0001/outputs.json").write_text('{"f": 4}')
    assert run(nozzle, *misnamed, budget=1)["best"]["objective"] == 4
    assert ran() == [1]
    assert "another request" in nozzle("experiment", "run", BOWL, *misnamed).err


def test_an_ask_whose_answer_was_lost_leaves_no_trial_behind(nozzle, monkeypatch):
    def lost(kept, *arguments, ask=Kept.ask, **options):
        ask(kept, *arguments, **options)
        raise ServiceError("no answer")

    with monkeypatch.context() as patch:
        patch.setattr(Kept, "ask", lost)
        assert nozzle("experiment", "run", BOWL | {"budget": 2}, "-j", 2, *program(ANSWER)).status
    assert run(nozzle, *program(ANSWER), budget=2)["counts"]["told"] == 2


def test_a_killed_command_resumes_through_the_service(nozzle, tmp_path):
    stalls = program("while id == 3 and not os.path.exists('go'): time.sleep(0.05)", ANSWER)
    with Service(tmp_path, workers=0) as service, Client(service.url) as client:
        remote = client.create_experiment(BOWL | {"budget": 5})
        words = ["experiment", "run", remote.id, "--url", service.url]
        with subprocess.Popen([*NOZZLE, *words, *stalls], env=environment(tmp_path)) as driver:
            try:
                noted = Path(f"{remote.id}-runs/trial-0003/run.pid")
                wait_until(lambda: ran() == [1, 2, 3] and noted.exists(), "the third run")
                assert "is working in" in nozzle(*words, *stalls).err
            finally:
                driver.kill()
        Path("go").touch()
        assert nozzle(*words, *stalls).status == 0
        assert ran() == [1, 2, 3, 3, 4, 5]
        assert remote.state().counts["told"] == 5
        with pytest.raises(ServiceError) as refused:
            remote.tell(1, {"f": -1})
        assert refused.value.status == 409
        assert [each.id for each in client.experiments()] == [remote.id]


def test_trials_are_asked_and_told_by_hand(nozzle):
    id = nozzle("experiment", "create", BOWL, "--name", "[bold]Bowl").out.strip()
    assert "-0.5" in nozzle("experiment", "ask", id, "--count", 3).out
    assert "the best" in nozzle("experiment", "tell", id, 1, "f=-2.5").out
    assert "with a decimal point" in nozzle("experiment", "tell", id, 2, "f=2,5").err
    assert "was told with f -2.5" in nozzle("experiment", "tell", id, 1, "f=3").err
    nozzle("experiment", "abandon", id, 2)
    assert nozzle("experiment", "add", id, {"point": {"x": 1, "y": 2}}).out == "4\n"
    assert "2 are still out" in nozzle("experiment", "run", id, "--runs", 1, *program(ANSWER)).out
    assert (
        nozzle("experiment", "run", id, "--take-pending", "--runs", 2, *program(ANSWER)).status == 0
    )
    assert ran()[:2] == [3, 4]
    assert "abandoned" in nozzle("experiment", "show", id, "-o", "trials.csv").out
    assert nozzle("experiment", "tell", id, "--file", "trials.csv").status == 0
    assert "[bold]Bowl" in nozzle("experiment", "list").out
