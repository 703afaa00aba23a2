"""The API in the test's own process, with no worker until the test asks for one."""

from starlette.testclient import TestClient

from app.api.context import Parts
from app.api.factory import create_app
from app.jobs.pool import Pool
from app.jobs.runner import Runner


class Api(TestClient):
    def __init__(self, settings, database):
        self.database = database
        parts = Parts(settings, database, Pool(settings, database, 0))
        super().__init__(create_app(parts), base_url="http://127.0.0.1:8000/api/v1")

    def run_jobs(self):
        Runner(self.database, "test", 3600, lambda: False).drain()

    def read(self, path, **query):
        answer = self.get(path, params=query or None)
        assert answer.status_code == 200, answer.text
        return answer.json()

    def create(self, path, body=None, **options):
        answer = self.post(path, json=body, **options)
        assert answer.status_code in (201, 202), answer.text
        return answer.json()

    def ids(self, path, **query):
        return [item["id"] for item in self.read(path, **query)["items"]]


def refusal(answer, status=422):
    """The problem document, checked for its form."""
    assert answer.status_code == status, answer.text
    assert answer.headers["content-type"] == "application/problem+json"
    problem = answer.json()
    assert problem["status"] == status
    assert problem["detail"]
    return problem


def faulty_fields(answer):
    return [error["field"] for error in refusal(answer)["errors"]]
