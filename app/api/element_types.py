"""/element-types: what a form needs to know of each type of a network's element."""

from functools import cache

from app.api.access import new_router
from nozzle._schema import Result
from nozzle.network.elements import TYPES
from nozzle.network.elements.fields import Described, FieldKind
from nozzle.network.quantities import READING_UNITS

router = new_router("presets")


class FieldChoice(Result):
    value: str
    label: str


class ElementField(Result):
    name: str
    label: str
    help: str
    kind: FieldKind
    """A `table` is a list of numbers, and an `element` is the id of another element."""
    unit: str
    """In SI, but for `rpm` and `deg`; empty for a pure number."""
    minimum: float | None
    maximum: float | None
    required: bool
    default: bool | float | str | None
    unset: str | None
    """What leaving it out means, where it has no default."""
    choices: list[FieldChoice]
    """Its values; for an `element`, the types that it may name."""
    group: str
    """The heading that it belongs under; empty for the main fields."""
    excludes: list[str]
    """Fields that say the same thing another way."""
    needs: list[str]
    """It applies only once one of these is given."""
    calibratable: bool


class ElementReading(Result):
    name: str
    label: str
    unit: str
    needs: list[str]
    """It exists only once one of these fields is given."""


class ElementType(Result):
    type: str
    title: str
    plural: str
    help: str
    coefficient: str
    """The property that a calibration usually fits."""
    initial: dict[str, float | str | list[float]]
    """The fields of a valid new one."""
    fields: list[ElementField]
    readings: list[ElementReading]
    """What a sensor may read, or a sizing may limit."""


def _field(name: str, of: Described) -> ElementField:
    return ElementField.model_validate(
        vars(of)
        | {
            "name": name,
            "unit": of.unit,
            "minimum": of.span and of.span.low,
            "maximum": of.span and of.span.high,
            "choices": [{"value": value, "label": label} for value, label in of.choices.items()],
            "calibratable": of.kind == "number",
        }
    )


def _reading(name: str, needs: tuple[str, ...]) -> ElementReading:
    label = name.replace("_", " ").capitalize().replace("rms", "RMS")
    return ElementReading(name=name, label=label, unit=READING_UNITS[name], needs=list(needs))


@cache
def _element_types() -> list[ElementType]:
    return [
        ElementType(
            type=name,
            title=model.TITLE[0],
            plural=model.TITLE[1],
            help=" ".join((model.__doc__ or "").split()),
            coefficient=model.COEFFICIENT,
            initial=model.EXAMPLES[0],
            fields=[_field(*item) for item in model.FIELDS.items()],
            readings=[
                _reading(*item)
                for item in ({"mass_flow": (), "pressure_drop": ()} | model.READINGS).items()
            ],
        )
        for name, model in TYPES.items()
    ]


@router.get("/element-types")
def list_element_types() -> list[ElementType]:
    """Each type of a network's element, with the label, unit and range of each of its fields."""
    return _element_types()
