import mimetypes
import re
from urllib.parse import urljoin

import pytest
from starlette.applications import Starlette
from starlette.routing import Mount
from starlette.testclient import TestClient

from app.api.page import Workbench
from tests.app.in_process import refusal
from tests.app.samples import SWEEP

ROOT = "http://127.0.0.1:8000"


@pytest.fixture
def page(tmp_path):
    (tmp_path / "static/assets").mkdir(parents=True)
    (tmp_path / "static/index.html").write_text('<base href="/" />the page')
    (tmp_path / "static/assets/main-1a2b.js").write_text("the script")
    (tmp_path / "beside.txt").write_text("not for the web")
    return TestClient(Starlette(routes=[Mount("/", Workbench(tmp_path / "static"))]))


@pytest.mark.parametrize("path", ["/", "/jobs/0123", "/network/saved/4"])
def test_each_view_of_the_page_survives_a_reload_under_any_sub_path(page, path):
    answer = page.get(path)
    base = re.fullmatch('<base href="(.*)" />the page', answer.text)[1]
    assert urljoin(f"{ROOT}/tools/nozzle{path}", base) == f"{ROOT}/tools/nozzle/"
    assert answer.headers["cache-control"] == "no-cache"


def test_a_script_has_its_type_whatever_the_system_calls_it(request):
    mimetypes.add_type("text/plain", ".js")
    script = request.getfixturevalue("page").get("/assets/main-1a2b.js")
    assert script.headers["content-type"].startswith("text/javascript")


def test_a_proxy_may_keep_or_strip_the_root_path(api_with):
    api = api_with(root_path="/nozzle/")
    for root in (ROOT, f"{ROOT}/nozzle"):
        made = api.post(f"{root}/api/v1/sweeps", json=SWEEP)
        assert made.headers["location"] == f"/nozzle/api/v1/jobs/{made.json()['id']}"
        assert api.get(f"{root}/static-offline-docs/swagger-ui.css").is_success
    assert api.get(f"{ROOT}/nozzle", follow_redirects=False).headers["location"] == "/nozzle/"


def test_only_the_bundles_files_are_served(page):
    assert "immutable" in page.get("/assets/main-1a2b.js").headers["cache-control"]
    for path in ("/assets/old-3c4d.js", "/%2e%2e/beside.txt", "/a%00.js"):
        assert page.get(path).status_code == 404


def test_a_wrong_route_or_method_gets_a_problem_and_not_the_page(api):
    refusal(api.get("/optimisations"), 404)
    refusal(api.post(f"{ROOT}/simulations"), 404)
    refusal(api.put("/jobs"), 405)


def test_the_apis_manual_loads_nothing_from_another_host(api):
    docs = api.get(f"{ROOT}/docs")
    links = re.findall(r"""(?:src=|href=|url: )["']([^"']+)""", docs.text)
    assert len(links) >= 3
    for link in links:
        assert "//" not in link
        assert api.get(f"{ROOT}/{link}").status_code == 200
    assert "default-src 'self'" in docs.headers["content-security-policy"]
    assert docs.headers["x-content-type-options"] == "nosniff"
