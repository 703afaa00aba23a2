import pytest
from pydantic import ValidationError

from nozzle._schema import input_errors
from tests.network.calibration.rigs import tapped_pair

A = {"element": "a", "name": "cd"}


@pytest.mark.parametrize(
    ("changes", "field", "words"),
    [
        ({"parameters": []}, "parameters", "at least 1"),
        ({"parameters": [A] * 501}, "parameters", "at most 500"),
        ({"parameters": [A, A]}, "parameters.1.element", "already in parameters.0"),
        (
            {"parameters": [A, {"elements": ["b", "a"], "name": "cd"}]},
            "parameters.1.elements.1",
            "already in parameters.0",
        ),
        ({"parameters": [A | {"element": "A"}]}, "parameters.0.element", "did you mean 'a'"),
        ({"parameters": [A | {"name": "Cd"}]}, "parameters.0.name", "did you mean 'cd'"),
        ({"parameters": [A | {"name": "diameter"}]}, "parameters.0.name", "area"),
        ({"parameters": [{"name": "cd"}]}, "parameters.0.element", "either one element"),
        ({"parameters": [A | {"bounds": [1, 0.5]}]}, "parameters.0.bounds", "comes first"),
        ({"parameters": [A | {"name": "area", "bounds": [50, 200]}]}, "parameters.0.bounds", "SI"),
        (
            {"parameters": [A | {"prior": {"mean": 70, "sigma": 5}}]},
            "parameters.0.prior.mean",
            "SI",
        ),
        ({"sigma": {"mid.pressure": 0}}, "sigma.mid.pressure", "positive"),
        ({"sigma": {"mid.pressure": "900"}}, "sigma.mid.pressure", "number"),
        ({"sigma": {"a.mass_flow": {"relative": 2}}}, "sigma.a.mass_flow.relative", "2 % is 0.02"),
        ({"bias": {"in.pressure": {"relative": 0.5}}}, "bias.in.pressure.relative", "fraction"),
        ({"rig": {"bias": {"in.pressure": -1}}}, "rig.bias.in.pressure", "positive"),
        ({"rig": {"sigmas": {}}}, "rig.sigmas", "did you mean 'sigma'"),
        ({"exclude_rows": [3, [9, 4]]}, "exclude_rows.1", "comes first"),
        ({"exclude_rows": ["3-5"]}, "exclude_rows.0", "as in [20, 35]"),
        ({"log": {"stretches": [[0, 5], [4, 9]]}}, "log.stretches.1", "overlaps"),
    ],
)
def test_a_bad_request_names_its_field(changes, field, words):
    with pytest.raises(ValidationError) as caught:
        tapped_pair(points=1).request(**changes)
    (error,) = input_errors(caught.value.errors())
    assert error.field == field
    assert words in error.message


def test_a_request_that_uses_nothing_new_is_echoed_with_the_first_releases_fields():
    assert set(tapped_pair(points=1).request().model_dump()) == {
        *("network", "dataset", "table", "parameters", "sigma", "method", "levels"),
        *("coarse_variables", "loss", "loss_scale", "max_passes", "seed"),
    }
