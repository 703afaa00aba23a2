import copy
import json

import pytest

from app.api.factory import create_routes
from app.api.sample_bodies import SAMPLE_BODIES
from scripts.api_surface import SNAPSHOT, losses, surface


@pytest.fixture(scope="module")
def document():
    return create_routes().openapi()


def test_no_released_route_or_field_is_lost(document):
    assert losses(json.loads(SNAPSHOT.read_text()), surface(document)) == []


@pytest.mark.parametrize(
    ("harm", "expected"),
    [
        (lambda paths, _: paths.pop("/api/v1/cases"), "GET /api/v1/cases is gone"),
        (
            lambda paths, _: paths["/api/v1/jobs/{id}/history"]["get"]["parameters"].pop(),
            "GET /api/v1/jobs/{id}/history lost query after:integer",
        ),
        (
            lambda paths, _: paths["/api/v1/batches/{id}"]["get"]["responses"]["200"]["content"][
                "application/json"
            ].update(schema={"$ref": "Job"}),
            "GET /api/v1/batches/{id} lost 200 application/json:Batch",
        ),
        (lambda _, models: models["Batch"]["properties"].pop("total"), "Batch lost total:integer"),
        (
            lambda _, models: models["Design"]["properties"]["layout"]["enum"].remove("inline"),
            "Design lost layout:'inline'",
        ),
        (lambda _, models: models["Design"]["required"].append("angle"), "Design requires angle"),
    ],
)
def test_a_loss_is_noticed(document, harm, expected):
    harmed = copy.deepcopy(document)
    harm(harmed["paths"], harmed["components"]["schemas"])
    assert losses(surface(document), surface(harmed)) == [expected]


def test_the_manuals_sample_bodies_are_accepted(document, api):
    made = {"datasets": api.create("/datasets", content=b"insert.pressure\n9.5e5\n")["id"]}
    tried = set()
    for path, methods in document["paths"].items():
        resource = path.split("/")[3]
        for method, route in methods.items():
            if sample := SAMPLE_BODIES.get(route["operationId"]):
                body = sample | ({"dataset": made["datasets"]} if "dataset" in sample else {})
                url = path.removeprefix("/api/v1").format(id=made.get(resource))
                answer = api.request(method, url, json=body)
                assert answer.is_success, answer.text
                made.setdefault(resource, answer.json().get("id"))
                tried.add(route["operationId"])
    assert tried == SAMPLE_BODIES.keys()
