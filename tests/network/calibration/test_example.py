import runpy
from pathlib import Path

from nozzle.network import CalibrationRequest, calibrate
from nozzle.tables import read_json, read_table

FOLDER = Path(__file__).parents[3] / "examples" / "network"


def test_the_example_is_what_its_script_writes_and_gives_back_its_true_values(tmp_path):
    script = runpy.run_path(str(FOLDER / "make_calibration.py"))
    script["main"](tmp_path)
    for name in ("calibration.json", "measurements.csv", "log/log.csv", "log/rig.json"):
        assert (tmp_path / name).read_text() == (FOLDER / name).read_text()
    request = CalibrationRequest.model_validate(read_json(FOLDER / "calibration.json"))
    result = calibrate(request, read_table(FOLDER / "measurements.csv"))
    assert (result.verdict, result.points, result.log) == ("sound", 120, None)
    assert (result.table.unused, result.table.skipped) == (["Time"], 4)
    rig = read_json(FOLDER / "log" / "rig.json")
    logged = calibrate(
        CalibrationRequest(**dict(request) | {"rig": rig}), read_table(FOLDER / "log" / "log.csv")
    )
    assert (logged.verdict, logged.points) == ("sound", script["HOLDS"])
    for fitted in result.parameters + logged.parameters:
        true = script["TRUE"][fitted.element, fitted.name]
        assert abs(fitted.value - true) < 3 * fitted.standard_error
