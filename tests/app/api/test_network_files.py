import json

from typer.testing import CliRunner

from app.cli import cli
from tests.app.in_process import refusal
from tests.app.samples import FLOW
from tests.network.calculix.decks import AIR, HOLE, chain

READ = "/network-files/read"
DECK = chain(("ORIFICE_X", "1e-4"), HOLE).replace(AIR, "*INCLUDE, INPUT=gases/air.inc\n")
DECK += "*STEP\n*BOUNDARY\n1, 2, 2, 9e5\n*END STEP\n"


def test_a_deck_is_read_with_the_files_that_come_with_it(api):
    files = [("file", ("air.inc", AIR)), ("file", ("vane.inp", DECK))]
    read = api.post(f"{READ}?step=1", files=files).raise_for_status().json()
    assert (read["step"], read["steps"], read["network"]["nodes"][0]["pressure"]) == (1, 2, 1e6)
    assert [warning["code"] for warning in read["warnings"]] == ["deck_differs"]
    assert api.create("/flows", {"network": read["network"]})["elements"]["e1"]["mass_flow"] > 0


def test_an_uploaded_deck_never_reads_the_servers_files(api, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "air.inc").write_text(AIR)
    for name in ("air.inc", tmp_path / "air.inc"):
        answer = api.post(READ, content=DECK.replace("gases/air.inc", str(name)))
        assert "did not come with the deck" in refusal(answer)["detail"]


def test_a_network_goes_to_a_workbook_and_back(api):
    book = api.post("/network-files/xlsx?name=Vane&revision=3&units=us", json=FLOW)
    assert 'filename="Vane-rev3.xlsx"' in book.headers["content-disposition"]
    back, direct = api.post(READ, content=book.content), api.post(READ, json=FLOW)
    assert (back.json()["format"], back.json()["network"]) == ("xlsx", direct.json()["network"])


def test_the_command_solves_a_deck_and_saves_its_network(tmp_path):
    (tmp_path / "gases").mkdir()
    (tmp_path / "gases/air.inc").write_text(AIR)
    (deck := tmp_path / "vane.inp").write_text(DECK)

    def flow(*arguments):
        return json.loads(CliRunner().invoke(cli, ["flow", "--json", *map(str, arguments)]).stdout)

    for saved in (tmp_path / "vane.json", tmp_path / "vane.xlsx"):
        solution = flow(deck, "--step", 1, "--save-network", saved)
        assert (solution["nodes"]["n1"]["pressure"], solution["warnings"][0]["code"]) == (
            1e6,
            "deck_differs",
        )
        assert flow(saved)["elements"] == solution["elements"]
