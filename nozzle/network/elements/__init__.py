"""The types of element. To add one, write its file, and name its model in `AnyElement`."""

from typing import Annotated, Any, get_args

from pydantic import Field, ValidationError, ValidatorFunctionWrapHandler, WrapValidator

from nozzle._errors import InputError
from nozzle._schema import input_errors, suggest
from nozzle.network.elements.base import BaseElement
from nozzle.network.elements.carbon_seal import CarbonSeal
from nozzle.network.elements.characteristic import Characteristic
from nozzle.network.elements.frame_change import FrameChange
from nozzle.network.elements.jet_plate import JetPlate
from nozzle.network.elements.labyrinth import Labyrinth
from nozzle.network.elements.loss import Loss
from nozzle.network.elements.orifice import Orifice
from nozzle.network.elements.pin_bank import PinBank
from nozzle.network.elements.pipe import Pipe
from nozzle.network.elements.swirl_nozzle import SwirlNozzle
from nozzle.network.elements.vortex import Vortex

AnyElement = (
    Orifice
    | Pipe
    | Loss
    | JetPlate
    | PinBank
    | Labyrinth
    | CarbonSeal
    | Vortex
    | SwirlNozzle
    | FrameChange
    | Characteristic
)

TYPES: dict[str, type[BaseElement]] = {
    model.model_fields["type"].default: model for model in get_args(AnyElement)
}
"""The registry: each model by its `type`."""


def validate_named(cls: Any, data: dict[str, Any], noun: str) -> Any:
    """`data` as a `cls`. An error names the id, since few users count their list's entries."""
    try:
        return cls.model_validate(data)
    except ValidationError as failure:
        error = input_errors(failure.errors())[0]
        raise InputError(_label(noun, data) + error.message, error.field) from None


def _label(noun: str, data: dict[str, Any]) -> str:
    name = data.get("id")
    return f"{noun} '{name[:80]}': " if isinstance(name, str) and name.isprintable() else ""


def _by_type(data: Any, usual: ValidatorFunctionWrapHandler) -> Any:
    if not isinstance(data, dict):
        return usual(data)
    name = data.get("type")
    if not isinstance(name, str) or name not in TYPES:
        fault = "missing" if name is None else f"{name!r:.80} is not a type of element"
        remedy = suggest(str(name or "")[:80], TYPES)
        raise InputError(f"{_label('element', data)}{fault}; {remedy}", "type")
    return validate_named(TYPES[name], data, "element")


Element = Annotated[AnyElement, Field(discriminator="type"), WrapValidator(_by_type)]
