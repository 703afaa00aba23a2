from pathlib import Path

import pytest

from nozzle import Cancelled
from nozzle.plate import Sweep, SweepRequest, sweep
from nozzle.plate.model.records import OUTPUT_UNITS
from tests.plate.plates import body, codes, plate, refusals

EXAMPLE = Path(__file__).parents[3] / "examples" / "plate" / "sweep-industrial.json"


def swept(*axes, progress=None, **changes):
    return sweep(SweepRequest(**body(axes=axes, **changes)), progress=progress)


def test_each_point_is_the_simulation_of_its_inputs_with_the_last_axis_fastest():
    pitches, flows = [0.004, 0.005, 0.0099], [0.004, 0.01, 0.06, 0.3]
    result = swept({"name": "xn", "values": pitches}, {"name": "mass_flow", "values": flows})
    assert [(axis.name, axis.unit) for axis in result.axes] == [
        ("design.xn", "m"),
        ("conditions.mass_flow", "kg/s"),
    ]
    singles = [plate(xn=xn, conditions={"mass_flow": m}) for xn in pitches for m in flows]
    for point, single in zip(result.points, singles, strict=True):
        assert list(point.inputs.values()) == [single.design.xn, single.mass_flow]
        for name in (*OUTPUT_UNITS, "rows", "holes_per_row", "coverage", "feasible"):
            assert getattr(point, name) == getattr(single, name)
        assert point.violated == tuple(c.name for c in single.constraints if not c.satisfied)
        assert point.margin == min(c.margin for c in single.constraints)
        assert ("choked" in point.warnings) == single.choked
    assert 0 < result.feasible_points == sum(single.feasible for single in singles) < 12
    assert "choked" in codes(result)
    assert Sweep.model_validate_json(result.model_dump_json()) == result


@pytest.mark.parametrize(
    ("axis", "values"),
    [
        ({"low": 1e-3, "high": 1.4e-3, "count": 5}, [1e-3, 1.1e-3, 1.2e-3, 1.3e-3, 1.4e-3]),
        ({"low": 1e-4, "high": 1e-2, "count": 3, "spacing": "log"}, [1e-4, 1e-3, 1e-2]),
    ],
)
def test_a_range_includes_both_ends_and_survives_storage(axis, values):
    request = SweepRequest(**body(axes=[{"name": "zn", **axis}]))
    stored = SweepRequest.model_validate(request.model_dump(mode="json"))
    assert sweep(stored).axes[0].values == values


def test_a_limit_moves_feasibility_and_nothing_else():
    drop = plate().pressure_drop
    tight, loose = swept({"name": "limits.pressure_drop", "values": [drop - 1, drop + 1]}).points
    assert (tight.violated, loose.violated) == (("pressure_drop",), ())
    assert tight.pressure_drop == loose.pressure_drop == drop


def test_sweeping_the_flow_or_the_outlet_pressure_makes_it_the_given_one():
    by_pressure = swept({"name": "outlet_pressure", "values": [1e6]}).points[0]
    assert by_pressure.pressure_drop == 1e4
    axis = {"name": "mass_flow", "values": [by_pressure.mass_flow]}
    by_flow = swept(axis, conditions={"outlet_pressure": 9e5}).points[0]
    assert by_flow.pressure_drop == pytest.approx(1e4)


@pytest.mark.parametrize(
    ("name", "good", "bad", "words"),
    [
        ("d", 1e-3, 0.0045, "design.d: holes of 0.0045 m overlap"),
        ("xn", 0.005, 0, "design.xn: 0 m is outside"),
        ("zn", 0.002, 2e-5, "design.zn: a gap"),
        ("length", 0.05, 0.004, "longer than the plate"),
        ("coolant_temperature", 700, 1300, "no hotter than the coolant"),
        ("outlet_pressure", 1e6, 2e6, "not below the inlet_pressure"),
        ("outlet_pressure", 1e6, 0, "conditions.outlet_pressure: 0 Pa is outside"),
    ],
)
def test_an_impossible_point_is_marked_and_the_rest_go_on(name, good, bad, words):
    result = swept({"name": name, "values": [bad, good]})
    impossible, possible = result.points
    assert words in impossible.error
    assert (impossible.feasible, impossible.htc_rms, possible.error) == (False, None, None)
    assert possible.feasible
    assert result.impossible_points == 1
    assert "impossible_points" in codes(result)


def test_whole_batches_of_impossible_points_are_passed_over_with_progress():
    axes = {"name": "d", "values": [1] * 5 + [1e-3]}, {"name": "zn", "values": [2e-3] * 500}
    seen = []
    result = swept(*axes, progress=lambda p: seen.append(p.fraction))
    assert (result.impossible_points, result.feasible_points) == (2500, 500)
    assert seen[0] < seen[-1] == 1
    with pytest.raises(Cancelled):
        swept(*axes, progress=lambda p: True)


RANGE = {"low": 1e-3, "high": 2e-3}


@pytest.mark.parametrize(
    ("axes", "field", "words"),
    [
        ([], "axes", "at least 1"),
        ([{"name": n, **RANGE} for n in ("d", "zn", "xn")], "axes", "at most 2"),
        ([{"name": n, "count": 1000, **RANGE} for n in ("d", "zn")], "axes", "limit is 25,000"),
        ([{"name": "d", "count": 10**9, **RANGE}], "axes.0.count", "1000"),
        ([{"name": n, **RANGE} for n in ("d", "design.d")], "axes.1.name", "same input"),
        ([{"name": n, **RANGE} for n in ("mass_flow", "outlet_pressure")], "axes.1.name", "one"),
        ([{"name": "massflow", **RANGE}], "axes.0.name", "did you mean 'mass_flow'"),
        ([{"name": "conditions.d", **RANGE}], "axes.0.name", "did you mean 'design.d'"),
        ([{"name": "d", "values": [1e-3], **RANGE}], "axes.0.values", "not both"),
        ([{"name": "d", "low": 1e-3}], "axes.0.high", "low and high"),
        ([{"name": "d", "low": 2e-3, "high": 1e-3}], "axes.0.high", "not above"),
        ([{"name": "d", "low": 0, "high": 1e-3, "spacing": "log"}], "axes.0.low", "above zero"),
        ([{"name": "d", "low": 0.5, "high": 2}], "axes", "0.5 mm is 0.0005"),
    ],
)
def test_a_bad_grid_is_refused_by_name(axes, field, words):
    assert words in refusals(SweepRequest, body(axes=axes))[field]


def test_the_example_crosses_the_border_of_feasibility():
    result = sweep(SweepRequest.model_validate_json(EXAMPLE.read_text()))
    assert 0 < result.feasible_points < len(result.points)
