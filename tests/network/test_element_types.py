import pytest

from app.api.element_types import list_element_types
from nozzle.network.elements import TYPES


@pytest.mark.parametrize("described", list_element_types(), ids=lambda each: each.type)
def test_a_form_can_be_built_for_every_field_of_every_type(described):
    model, names = TYPES[described.type], {field.name for field in described.fields}
    assert names == set(model.model_fields) - {"id", "type", "from_", "to", "position"}
    assert model(id="e", from_="a", to="b", **described.initial).properties()
    assert described.coefficient in names
    for field in described.fields:
        assert {*field.needs, *field.excludes} <= names
        assert (field.minimum is not None) == (field.kind in ("number", "table"))
        assert bool(field.choices) == (field.kind in ("choice", "element"))
