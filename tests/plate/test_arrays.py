import numpy as np
import pytest
from pydantic import ValidationError

from nozzle import InputError
from nozzle.plate import CASES, PlateProblem, simulate_many
from nozzle.plate.model.records import OUTPUT_UNITS
from tests.plate.plates import codes, plate

PROBLEM = PlateProblem(case="industrial")
START = dict(CASES["industrial"].start)


@pytest.mark.parametrize(
    ("flow", "low", "high"), [("mass_flow", -1e-3, 0.03), ("outlet_pressure", 4e5, 1.1e6)]
)
def test_arrays_give_and_refuse_what_single_simulations_do(flow, low, high):
    rng, n = np.random.default_rng(1), 400
    design = {
        "xn": rng.uniform(5e-4, 0.06, n) / rng.choice([1, 5], n),
        "yn": rng.uniform(5e-4, 0.012, n),
        "zn": rng.uniform(0, 3e-3, n),
        "d": rng.uniform(0, 2e-3, n),
        "layout": rng.choice(["inline", "staggered"], n),
    }
    conditions = {
        flow: rng.uniform(low, high, n),
        "gas_temperature": rng.uniform(700, 1500, n),
        "width": rng.uniform(0.005, 0.1, n),
    }
    limits = {"pressure_drop": rng.uniform(1e4, 1e5, n)}
    many = simulate_many(
        PROBLEM, **design, conditions=conditions, limits=limits, skip_impossible=True
    )
    assert 100 < many.possible.sum() < 350
    assert many.warnings["choked"].any()

    for i in range(n):
        one, given, limit = (
            {k: v[i].item() for k, v in g.items()} for g in (design, conditions, limits)
        )
        if not many.possible[i]:
            with pytest.raises(ValidationError):
                plate(**one, conditions=given, limits=limit)
            assert np.isnan(many.htc_rms[i])
            continue
        single = plate(**one, conditions=given, limits=limit)
        for name in (*OUTPUT_UNITS, "rows", "holes_per_row", "coverage", "feasible"):
            value = getattr(single, name)
            np.testing.assert_equal(getattr(many, name)[i], np.nan if value is None else value)
        assert {k: v[i] for k, v in many.margins.items()} == {
            c.name: c.margin for c in single.constraints
        }
        assert {k for k, v in many.warnings.items() if v[i]} == codes(single) & many.warnings.keys()


def test_inputs_broadcast_over_more_than_one_batch():
    d, zn = np.linspace(6e-4, 1e-3, 70), np.linspace(1e-3, 2e-3, 50)
    many = simulate_many(PROBLEM, **START | {"d": d[:, None], "zn": zn})
    assert many.htc_rms.shape == (70, 50)
    assert many.htc_rms[68, 3] == plate(d=d[68], zn=zn[3]).htc_rms


@pytest.mark.parametrize("shape", [(), (0,)])
def test_one_design_or_none_keeps_its_shape(shape):
    many = simulate_many(PROBLEM, **START | {"d": np.full(shape, 1e-3)})
    assert many.htc_rms.shape == shape
    assert np.all(many.htc_rms == plate().htc_rms)


def test_given_counts_replace_those_that_fit():
    many = simulate_many(PROBLEM, **START, rows=5, holes_per_row=12)
    assert many.htc_rms == plate(conditions={"length": 0.025}).htc_rms
    assert many.coverage == pytest.approx(0.48)


def test_the_nusselt_factor_scales_heat_transfer_and_leaves_the_flow():
    nearly_isothermal = {"gas_temperature": 773.001}
    many = simulate_many(PROBLEM, **START, nusselt_factor=[1, 1.1], conditions=nearly_isothermal)
    assert many.htc_rms[1] / many.htc_rms[0] == pytest.approx(1.1)
    assert many.pressure_drop[1] == many.pressure_drop[0]


def test_a_given_gas_temperature_shifts_a_profile():
    shaped = PlateProblem(case="industrial", conditions={"gas_temperature": [1100, 1300]})
    many = simulate_many(shaped, **START, conditions={"gas_temperature": 1250})
    expected = plate(conditions={"gas_temperature": [1150, 1350]})
    assert many.wall_temperature_max == pytest.approx(expected.wall_temperature_max)


@pytest.mark.parametrize(
    ("changes", "field", "words"),
    [
        ({"d": [[1e-3, 1e-3], [1e-3, 1.0]]}, "design.d", r"index \[1, 1\].*1 mm is 0.001"),
        ({"zn": [1e-3, np.nan]}, "design.zn", r"index \[1\]"),
        ({"xn": [0.005, 0.06]}, "design.xn", "longer than the plate"),
        ({"xn": [0.005] * 2, "d": [1e-3] * 3}, "design.d", "does not broadcast"),
        ({"d": "thin"}, "design.d", "numbers"),
        ({"d": [[1e-3], [1e-3, 2e-3]]}, "design.d", "rectangular"),
        ({"layout": [0, 1]}, "design.layout", "'inline' or 'staggered'"),
        ({"rows": 2.5}, "rows", "whole numbers"),
        ({"rows": 20}, "rows", "do not fit"),
        ({"conditions": {"massflow": 1}}, "conditions.massflow", "did you mean 'mass_flow'"),
        ({"conditions": {"outlet_pressure": 0}}, "conditions.outlet_pressure", "pascals"),
        (
            {"conditions": {"mass_flow": 0.01, "outlet_pressure": 1e6}},
            "conditions.outlet_pressure",
            "leave one out",
        ),
    ],
)
def test_a_bad_array_is_refused_by_name_and_place(changes, field, words):
    with pytest.raises(InputError, match=words) as caught:
        simulate_many(PROBLEM, **START | changes)
    assert caught.value.field == field
