"""Zoned plates: their physics, their refusals, and all that takes a design."""

import csv
import io
import json

import ezdxf
import numpy as np
import pytest
from scipy.integrate import solve_ivp

from nozzle import InputError
from nozzle.plate import (
    PlateProblem,
    Simulation,
    SimulationRequest,
    SweepRequest,
    ToleranceRequest,
    drawing_dxf,
    drawing_svg,
    holes_csv,
    simulate_many_zoned,
    sweep,
    tolerance_study,
)
from tests.plate.plates import (
    HOT_STREAK,
    REAL_PART,
    THREE_ZONES,
    body,
    codes,
    constraint,
    message,
    plate,
    refusals,
    zoned,
)

MIXED = zoned((3, 10, 0.005, 0.0008), (2, 8, 0.007, 0.001, "staggered"), (3, 12, 0.007, 0.0007))


@pytest.mark.parametrize("conditions", [{}, HOT_STREAK, REAL_PART, {"outlet_pressure": 1e6}])
def test_cutting_a_uniform_plate_into_zones_changes_nothing(conditions):
    whole = plate(xn=0.005, yn=0.005, zn=0.003, conditions=conditions)
    zones = [(rows, 10, 0.005, 0.001, "staggered") for rows in (3, 1, 6)]
    cut = plate(design=zoned(*zones, zn=0.003), conditions=conditions)
    for name in ("htc_rms", "wall_temperature_max", "pressure_drop", "mass_flow", "heat_flow"):
        assert getattr(cut, name) == pytest.approx(getattr(whole, name), rel=1e-12)
    assert cut.profile.htc == pytest.approx(whole.profile.htc, rel=1e-12)
    assert codes(cut) == codes(whole)


@pytest.mark.parametrize("initial", [0, 0.002])
def test_the_flow_divides_as_the_integrated_momentum_equation_says(initial):
    result = plate(design=MIXED, conditions={"initial_crossflow": initial})
    gap, cd = 0.05 * MIXED["zn"], 0.85
    areas = [
        z["holes_per_row"] * np.pi / 4 * z["d"] ** 2
        for z in MIXED["zones"]
        for _ in range(z["rows"])
    ]

    def march(jet):
        """Along the rows, the gap gains the jets' flow, and Gj dGj = 2 cd^2 Gc dGc."""
        state, centres = [initial / gap, jet], []
        for area in areas:

            def slopes(_, y, area=area):
                return y[1] * area / gap, 2 * cd**2 * y[0] * area / gap

            steps = solve_ivp(slopes, (0, 1), state, t_eval=(0.5, 1), rtol=1e-11, atol=1e-11).y
            centres.append(steps[1, 0] * area)
            state = steps[:, 1]
        return state[0] * gap - initial, centres

    # The equations are linear in the first jet's velocity.
    none, unit = march(0.0)[0], march(1.0)[0]
    expected = march((0.01 - none) / (unit - none))[1]
    assert result.profile.mass_flow == pytest.approx(expected, rel=1e-7)


def test_a_zoned_plate_agrees_with_a_separate_program():
    """Its figures for one wall cell a row, and for ten."""
    zones = (1, 12, 0.007043, 521e-6), (2, 12, 0.005848, 521e-6), (4, 12, 0.007815, 521e-6)
    given = {
        "design": zoned(*zones, zn=0.001563),
        "conditions": HOT_STREAK | {"mass_flow": 0.00472611},
        "limits": {"wall_temperature": 1020.01, "wall_temperature_basis": "hottest_row"},
    }
    coarse = plate(**given, wall_cells=1)
    assert coarse.wall_temperature_max == pytest.approx(1020.0, abs=0.005)
    assert coarse.pressure_drop == pytest.approx(11152.0, abs=0.1)
    assert plate(**given, wall_cells=10).wall_temperature_max == pytest.approx(1021.36, abs=0.01)
    assert coarse.feasible
    assert "on a finer mesh" in coarse.caveat
    assert not plate(**given).feasible


def test_heat_is_conserved_across_cells_of_unequal_length():
    result = plate(design=MIXED, conditions=HOT_STREAK, wall_cells=1)
    rows = result.profile
    lengths = np.repeat([0.005, 0.007, 0.007], [3, 2, 3])
    brought = rows.gas_htc * (np.array(rows.gas_temperature) - rows.wall_temperature_outer)
    assert 0.05 * brought @ lengths == pytest.approx(result.heat_flow, rel=1e-8)
    assert rows.x == pytest.approx(lengths.cumsum() - lengths / 2)
    assert result.htc_rms**2 == pytest.approx(np.average(np.square(rows.htc), weights=lengths))


def test_each_ratio_is_judged_in_its_worst_zone_and_by_that_zones_layout():
    design = zoned((2, 10, 0.0084, 0.0007), (4, 10, 0.0077, 0.0007, "staggered"))
    result = plate(design=design)
    longest = constraint(result, "xn_d_max")
    assert (longest.value, longest.limit, longest.zone) == (pytest.approx(11), 10, 2)
    assert "xn/d is 11 in zone 2, above 10" in message(result, "geometry_out_of_range")
    assert result.coverage == pytest.approx(0.952)


def test_a_zoned_result_says_what_was_never_measured():
    assert codes(plate(design=THREE_ZONES)) == {"zones_unmeasured"}
    assert "at row 6" in message(plate(design=MIXED), "holes_change_in_crossflow")


@pytest.mark.parametrize(
    ("design", "field", "words"),
    [
        (zoned((4, 10, 0.005, 7e-4), (4, 10, 0.008, 7e-4)), "zones.1", "zone 2, the rows end at"),
        (zoned((4, 10, 0.005, 7e-4), (1, 80, 0.008, 7e-4)), "zones.1.d", "zone 2, holes of"),
        (zoned((4, 10, 0.0005, 7e-4)), "zones.0.d", "from row to row"),
        (zoned((1, 10, 0.005, 7e-4), (1, 10, 0.005, 0.7)), "zones.1.d", "0.7 mm is 0.0007"),
        (zoned(*[(1, 10, 2e-4, 1e-4)] * 201), "zones.200", "limit of 200 zones"),
        (zoned(*[(1500, 10, 1.2e-5, 1e-5)] * 2), "zones.1.rows", "the limit is 2,000"),
        (zoned(), "zones", "at least 1"),
        (THREE_ZONES | {"d": 0.001}, "d", "only zn"),
        ({"zn": 0.001, "zone": []}, "zone", "did you mean 'zones'"),
    ],
)
def test_a_bad_zone_is_named(design, field, words):
    assert words in refusals(SimulationRequest, body(design=design))[f"design.{field}"]


def test_a_zoned_result_survives_json():
    result = plate(design=MIXED, conditions=REAL_PART)
    assert Simulation.model_validate_json(result.model_dump_json()) == result


def with_zone(design, k, **changes):
    copy = json.loads(json.dumps(design))
    copy["zones"][k] |= changes
    return copy


def test_arrays_of_zoned_plates_are_the_single_simulations():
    problem = PlateProblem(case="industrial", conditions=HOT_STREAK)
    zones = [*THREE_ZONES["zones"]]
    zones[1] = zones[1] | {"d": [0.0007, 0.0009, 0.006], "rows": [[3], [2], [4]]}
    many = simulate_many_zoned(problem, 0.0015, zones, skip_impossible=True)
    assert many.possible.tolist() == [[True, True, False]] * 2 + [[False] * 3]
    single = plate(design=with_zone(THREE_ZONES, 1, d=0.0009, rows=2), conditions=HOT_STREAK)
    assert many.wall_temperature_max[1, 1] == single.wall_temperature_max
    assert many.coverage[1, 1] == single.coverage
    with pytest.raises(InputError, match=r"index \[0, 2\], in zone 2, holes"):
        simulate_many_zoned(problem, 0.0015, zones)


def test_a_sweep_varies_one_zone():
    axes = [{"name": "zones.1.xn", "values": [0.007, 0.009]}]
    shorter, overrun = sweep(SweepRequest(**body(design=THREE_ZONES, axes=axes))).points
    assert shorter.htc_rms == plate(design=with_zone(THREE_ZONES, 1, xn=0.007)).htc_rms
    assert "in zone 3, the rows end at" in overrun.error
    for name, words in (("d", "design.zones.0.d"), ("design.zones.3.d", "has 3 zones")):
        request = body(design=THREE_ZONES, axes=[{"name": name, "values": [0.0007]}])
        assert words in refusals(SweepRequest, request)["axes.0.name"]


def test_a_drills_error_is_in_every_zone():
    request = ToleranceRequest(**body(design=THREE_ZONES, tolerances={"d": 1e-7}, samples=2000))
    worn = THREE_ZONES | {"zones": [z | {"d": z["d"] + 1e-7} for z in THREE_ZONES["zones"]]}
    step = plate(design=THREE_ZONES).pressure_drop - plate(design=worn).pressure_drop
    assert tolerance_study(request).outputs["pressure_drop"].std == pytest.approx(step, rel=0.05)


def test_every_hole_of_every_zone_is_drawn_where_it_was_simulated():
    result = plate(design=MIXED)
    holes = np.array(
        list(csv.reader(io.StringIO(holes_csv(result).decode("utf-8-sig"))))[1:], float
    )
    assert np.bincount(holes[:, 1].astype(int))[1:].tolist() == [10] * 3 + [8] * 2 + [12] * 3
    assert np.unique(holes[:, 2]) == pytest.approx(np.multiply(result.profile.x, 1e3))
    assert holes[[0, 30, -1], 4].tolist() == [0.8, 1.0, 0.7]
    assert holes[30, 3] - holes[38, 3] == pytest.approx(50 / 8 / 2)
    circles = ezdxf.read(io.StringIO(drawing_dxf(result).decode())).modelspace().query("CIRCLE")
    drawn = [(c.dxf.center.x, c.dxf.center.y, 2 * c.dxf.radius) for c in circles]
    assert np.array(drawn) == pytest.approx(holes[:, 2:])
    picture = drawing_svg(result, name="Liner", revision=4).decode()
    assert picture.count("<circle") == 82
    for words in ("Liner, Rev. 4", "Zone 2, x = 15 to 29 mm", "zones unmeasured"):
        assert words in picture
