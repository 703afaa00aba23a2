import json
from pathlib import Path

from tests.servers.service import Service

FOLDER = Path(__file__).parents[3] / "examples" / "network"
RIG, FILES = FOLDER / "log" / "rig.json", (FOLDER / "calibration.json", FOLDER / "log" / "log.csv")


def test_a_rig_serves_alike_from_a_file_and_by_name(nozzle, tmp_path, monkeypatch):
    shown = nozzle("calibrate", *FILES, "--rig", RIG).out
    assert shown.startswith("Sound")
    assert "File: log.csv. Network: calibration.json. Rig: Vane rig." in shown
    local = json.loads(nozzle("calibrate", *FILES, "--rig", RIG, "--json").out)
    with Service(tmp_path) as service:
        monkeypatch.setenv("NOZZLE_URL", service.url)
        assert "revision 1" in nozzle("rigs", "save", "Rig 2", FILES[0]).out
        assert "revision 2" in nozzle("rigs", "save", "rig 2", RIG).out
        assert "Rig 2" in nozzle("rigs", "list").out
        (tmp_path / "copy.json").write_text(nozzle("rigs", "show", "Rig 2").out)
        for command, rig in (
            ("calibrate", "Rig 2"),
            ("submit", "Rig 2"),
            ("calibrate", "copy.json"),
        ):
            result = json.loads(nozzle(command, *FILES, "--rig", rig, "--json").out)
            assert result["parameters"] == local["parameters"]
            assert (result["sources"]["rig_revision"], result["table"]["file"]) == (2, "log.csv")
        nozzle("rigs", "delete", "Rig 2")
        assert "no saved rig 'Rig 2'" in nozzle("calibrate", *FILES, "--rig", "Rig 2").err


def test_a_doubtful_verdict_leads_with_its_row_which_can_be_left_out(nozzle, tmp_path):
    lines = (FOLDER / "measurements.csv").read_text().splitlines()
    lines[9] += "e1"
    (tmp_path / "wild.csv").write_text("\n".join(lines))
    verdict, reason, *_ = nozzle("calibrate", FILES[0], "wild.csv").out.splitlines()
    assert verdict.startswith("Doubtful")
    assert "row 10" in reason
    assert nozzle("calibrate", FILES[0], "wild.csv", "--exclude-rows", "10, 20-22").out.startswith(
        "Sound"
    )
    assert "as in 10,20-35" in nozzle("calibrate", FILES[0], "wild.csv", "--exclude-rows", "x").err
