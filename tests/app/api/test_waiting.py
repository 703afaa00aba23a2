"""A flow that takes long, and callers who leave or come back."""

import threading
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from dataclasses import replace
from types import SimpleNamespace

import httpx
import pytest
import uvicorn

from app.api.context import Parts
from app.api.factory import create_app
from app.jobs.kinds import KINDS
from app.jobs.pool import Pool
from app.settings import Settings
from app.store import schema
from nozzle import Progress
from nozzle._progress import report
from tests.app.in_process import faulty_fields
from tests.app.samples import FLOW
from tests.servers.processes import free_port, wait_until


@pytest.fixture(scope="module")
def _service(tmp_path_factory):
    """A real server, since only that sees a caller leave. Its flows wait until they may end."""
    flows = SimpleNamespace(may_end=threading.Event(), started=0, running=0)
    usual = KINDS["flow"]

    def run(request, context):
        flows.started, flows.running = flows.started + 1, flows.running + 1
        try:
            while not flows.may_end.wait(0.01):
                report(context.progress, Progress())
        finally:
            flows.running -= 1
        return usual.run(request, context)

    settings, port = Settings(home=tmp_path_factory.mktemp("home")), free_port()
    with closing(schema.open_database(settings)) as database, pytest.MonkeyPatch.context() as patch:
        patch.setitem(KINDS, "flow", replace(usual, run=run))
        app = create_app(Parts(settings, database, Pool(settings, database, 0)))
        server = uvicorn.Server(uvicorn.Config(app, port=port, log_config=None, ws="none"))
        thread = threading.Thread(target=server.run, daemon=True)
        thread.start()
        wait_until(lambda: server.started, "the server")
        url = f"http://127.0.0.1:{port}/api/v1"
        with httpx.Client(base_url=url, trust_env=False, timeout=120) as flows.api:
            flows.api.get("/flows")
            yield flows
        server.should_exit = True
        thread.join()


@pytest.fixture
def flows(_service):
    _service.started = 0
    _service.may_end.clear()
    yield _service
    _service.may_end.set()


def give_up(flows, path, **options):
    with pytest.raises(httpx.ReadTimeout):
        flows.api.post(path, json=FLOW, timeout=0.4, **options)
    wait_until(lambda: flows.started, "the solve to start")


@pytest.mark.parametrize("path", ["/flows", "/flows/preview"])
def test_a_solve_stops_at_its_time_limit(flows, path):
    for limit in (0.05, 1e9):
        answer = flows.api.post(path, json=FLOW, params={"time_limit": limit})
        assert faulty_fields(answer) == ["time_limit"]
    assert (flows.started, flows.running) == (1, 0)


@pytest.mark.parametrize("headers", [{}, {"Idempotency-Key": "never again"}])
def test_a_solve_stops_when_its_caller_has_left(flows, headers):
    give_up(flows, "/flows", headers=headers)
    wait_until(lambda: not flows.running, "the solve to stop", 30)


def test_retries_under_one_key_share_one_solve(flows):
    key = {"headers": {"Idempotency-Key": "again"}}
    for _ in range(2):
        give_up(flows, "/flows", **key)
    with ThreadPoolExecutor() as pool:
        tries = [pool.submit(flows.api.post, "/flows", json=FLOW, **key) for _ in range(2)]
        time.sleep(2.2)  # For longer than it would go on with no caller.
        flows.may_end.set()
    answers = [each.result() for each in tries] + [flows.api.post("/flows", json=FLOW, **key)]
    assert len({answer.json()["id"] for answer in answers}) == flows.started == 1
