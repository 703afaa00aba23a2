import re

import pytest
from sqlalchemy import select, update

from app.store import keys, tables
from tests.app.in_process import refusal
from tests.app.samples import MEASUREMENTS, SIMULATION, SWEEP

KEYLESS = {"/health", "/ready", "/session"}


def bearer(secret):
    return {"Authorization": f"Bearer {secret}"}


def operations(api):
    for path, methods in api.app.openapi()["paths"].items():
        for method in methods:
            yield method, re.sub(r"{\w+}", "1", path.removeprefix("/api/v1"))


@pytest.fixture
def locked(api_with):
    return api_with(require_keys=True)


@pytest.fixture
def office(database):
    return keys.create(database, "office", can_write=True)


@pytest.mark.parametrize("host", ["localhost:8000", "127.0.0.1", "[::1]:8000", "LOCALHOST"])
def test_loopback_needs_no_key(api, host):
    headers = {"Host": host, "Origin": f"http://{host}"}
    assert api.create("/simulations", SIMULATION, headers=headers)["key"] is None


@pytest.mark.parametrize(
    "headers",
    [
        {"Origin": "https://other.example"},
        {"Origin": "http://127.0.0.1:3000"},
        {"Origin": "null"},
        {"Host": "other.example:8000", "Origin": "http://other.example:8000"},
        {"Host": "127.0.0.1.other.example"},
        {"Host": "localhost@other.example"},
    ],
)
def test_another_sites_page_can_neither_write_nor_read(api, headers):
    refusal(api.post("/sweeps", json=SWEEP, headers=headers), 403)
    refusal(api.get("/jobs", headers=headers), 403)
    assert api.ids("/jobs") == []


def test_a_name_for_a_proxy_is_answered_but_only_with_a_key(api_with, office):
    api = api_with(allowed_hosts="nozzle.example")
    proxied = {"Host": "nozzle.example", "Origin": "https://nozzle.example"}
    refusal(api.get("/jobs", headers=proxied), 401)
    assert api.get("/jobs", headers=proxied | bearer(office)).status_code == 200
    refusal(api.get("/jobs", headers={"Host": "other.example"} | bearer(office)), 403)
    assert (
        "Secure"
        in api.post("/session", json={"key": office}, headers=proxied).headers["set-cookie"]
    )


@pytest.mark.parametrize("host", ["nozzle.example", "127.0.0.1:8000"])
def test_a_browser_signs_in_through_a_proxy_that_loses_the_port(api_with, office, host):
    api = api_with(allowed_hosts="nozzle.example")

    def sign_in(**headers):
        headers = {"Host": host, "Origin": "https://nozzle.example:8443"} | headers
        return api.post("/session", json={"key": office}, headers=headers)

    assert sign_in().status_code == sign_in(**{"Sec-Fetch-Site": "same-origin"}).status_code == 200
    refusal(sign_in(**{"Sec-Fetch-Site": "same-site"}), 403)
    refusal(sign_in(Host="nozzle.example:8000"), 403)
    assert (
        "NOZZLE_ALLOWED_HOSTS" in refusal(sign_in(Origin="https://b.example:8443"), 403)["detail"]
    )


def test_where_keys_are_required_every_route_asks_for_one(locked):
    for method, path in operations(locked):
        if path not in KEYLESS:
            answer = locked.request(method, path)
            assert (answer.status_code, answer.headers["www-authenticate"]) == (401, "Bearer"), path
    refusal(locked.get("http://127.0.0.1:8000/metrics"), 401)
    assert locked.read("/health")["status"] == "ok"


def test_a_read_only_key_reads_and_previews_but_changes_nothing(locked, database):
    headers = bearer(keys.create(database, "guest", can_write=False))
    for method, path in operations(locked):
        if path not in KEYLESS:
            harmless = method == "get" or path.endswith(
                ("/preview", "/default-bounds", "/read", "/xlsx")
            )
            status = locked.request(method, path, headers=headers).status_code
            assert (status != 403) == harmless, (method, path)


def test_the_key_is_recorded_by_name_and_stored_only_as_a_hash(locked, office, database):
    assert locked.create("/sweeps", SWEEP, headers=bearer(office))["key"] == "office"
    assert (
        locked.create("/datasets", content=MEASUREMENTS, headers={"X-API-Key": office})["key"]
        == "office"
    )
    locked.post("/session", json={"key": office})
    with database.read() as connection:
        everything = str(
            [connection.execute(select(t)).all() for t in tables.metadata.sorted_tables]
        )
    assert "office" in everything
    assert office[-20:] not in everything
    assert locked.cookies["nozzle_session"] not in everything


def test_two_keys_do_not_share_idempotency_keys(locked, office, database):
    made = {
        locked.create("/sweeps", SWEEP, headers=bearer(secret) | {"Idempotency-Key": "1"})["id"]
        for secret in (office, keys.create(database, "rig", can_write=True))
    }
    assert len(made) == 2


def test_a_wrong_key_is_refused_even_where_none_is_needed(api):
    refusal(api.get("/jobs", headers=bearer("nozzle_wrong")), 401)
    refusal(api.post("/session", json={"key": "nozzle_wrong"}), 401)


@pytest.mark.parametrize("end", ["sign out", "revoke", "expire"])
def test_a_browser_is_signed_in_until_its_session_ends(locked, office, database, end):
    assert locked.read("/session") == {
        "keys_required": True,
        "signed_in": False,
        "key": None,
        "can_write": False,
    }
    cookie = locked.post("/session", json={"key": office}).headers["set-cookie"]
    assert "HttpOnly" in cookie
    assert "SameSite=strict" in cookie
    assert office not in cookie
    assert locked.create("/sweeps", SWEEP)["key"] == "office"
    if end == "sign out":
        locked.delete("/session")
    elif end == "revoke":
        keys.revoke(database, "office")
        refusal(locked.get("/jobs", headers=bearer(office)), 401)
    else:
        with database.write() as connection:
            connection.execute(update(tables.sessions).values(expires_at=0))
    refusal(locked.get("/jobs", headers={"Cookie": cookie.partition(";")[0]}), 401)


@pytest.mark.parametrize("route", ["/simulations", "/batches", "/datasets", "/session"])
@pytest.mark.parametrize("declared", [True, False])
def test_a_body_past_the_limit_is_refused(api_with, route, declared):
    api, body = api_with(max_body_size=2000, max_upload_size=2000), b" " * 2001
    refusal(api.post(route, content=body if declared else iter([body])), 413)
