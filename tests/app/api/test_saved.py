from concurrent.futures import ThreadPoolExecutor

import pytest

from tests.app.in_process import faulty_fields, refusal
from tests.app.samples import DESIGN, FLOW, NETWORK, SIMULATION

WIDER = SIMULATION | {"design": DESIGN | {"d": 0.0012}}
HOTTER = {"network": NETWORK | {"gas": {"gas_constant": 287.0, "gamma": 1.3}}}


@pytest.mark.parametrize(
    ("route", "first", "second", "part"),
    [("/designs", SIMULATION, WIDER, "design"), ("/networks", FLOW, HOTTER, "network")],
)
def test_saving_again_keeps_the_earlier_revision(api, route, first, second, part):
    old = api.create(route, first | {"name": "Vane", "note": "As drawn.\nTwo lines."})
    path = f"{route}/{old['id']}"
    new = api.put(path, json=second | {"name": "Vane B"}).json()
    assert (old["revision"], new["revision"], new["created_at"]) == (1, 2, old["created_at"])
    assert new[part] != old[part]
    assert (api.read(path), api.read(f"{path}/revisions/1")) == (new, old)
    assert [r["name"] for r in api.read(f"{path}/revisions")["items"]] == ["Vane B", "Vane"]
    assert [item["revision"] for item in api.read(route, q="vane b")["items"]] == [2]
    refusal(api.get(f"{path}/revisions/{10**30}"), 404)
    assert len(api.read(f"{path}/revisions", cursor=10**17)["items"]) == 2
    assert api.delete(path).status_code == 204
    refusal(api.get(f"{path}/revisions"), 404)


def test_a_design_is_not_a_network(api):
    id = api.create("/designs", SIMULATION | {"name": "Vane"})["id"]
    assert api.ids("/networks") == []
    refusal(api.put(f"/networks/{id}", json=FLOW | {"name": "Vane"}), 404)
    refusal(api.delete(f"/networks/{id}"), 404)


def test_of_several_edits_of_one_revision_only_one_is_taken(api):
    path = f"/designs/{api.create('/designs', SIMULATION | {'name': 'Vane'})['id']}"

    def edit(_):
        return api.put(f"{path}?base_revision=1", json=WIDER | {"name": "Vane"}).status_code

    with ThreadPoolExecutor(4) as pool:
        assert sorted(pool.map(edit, range(4))) == [200, 409, 409, 409]
    assert api.read(path)["revision"] == 2


@pytest.mark.parametrize("name", [None, " ", "a\0b", "x" * 201], ids=range(4))
def test_a_saved_input_needs_a_printable_name(api, name):
    assert faulty_fields(api.post("/designs", json=SIMULATION | {"name": name})) == ["name"]


def test_users_ids_survive_in_a_saved_network(api):
    exit = NETWORK["nodes"][1] | {"id": "Düse 🔥 '\"\\"}
    network = NETWORK | {
        "nodes": [NETWORK["nodes"][0], exit],
        "elements": [NETWORK["elements"][0] | {"to": exit["id"]}],
    }
    id = api.create("/networks", {"name": "<img src=x>", "network": network})["id"]
    assert api.read(f"/networks/{id}")["network"]["nodes"][1]["id"] == exit["id"]


def test_an_unfinished_network_is_kept_as_a_draft_apart_from_the_valid_ones(api):
    unfinished = {"nodes": [{"id": "bleed"}], "elements": [{"id": "feed", "type": "orifice"}]}
    body = {"name": "Half a vane", "network": unfinished}
    assert api.post("/networks", json=body).status_code == 422
    id = api.create("/network-drafts", body)["id"]
    assert api.get(f"/network-drafts/{id}").json()["network"] == unfinished
    assert api.get(f"/networks/{id}").status_code == 404
    assert id not in [item["id"] for item in api.get("/networks").json()["items"]]
