"""The part that every request about a plate has: a case, and what differs from it."""

from typing import Annotated, Any, Literal

from pydantic import Field, ValidationInfo, create_model, field_validator, model_validator

from nozzle._errors import InputError
from nozzle._schema import Count, Model, omitted, suggest
from nozzle.plate.cases import CASES, CaseName
from nozzle.plate.inputs import Conditions, Design, Limits, ZonedDesign, check_count, check_zones
from nozzle.plate.model.flow import count
from nozzle.plate.model.mesh import MAX_MESH, MAX_WALL_CELLS

WallModel = Literal["conduction", "local"]

_NOTHING: Any = None


def _partial(whole: type[Model]) -> Any:
    """The schema of `whole` as a request may give it: with any field left out."""
    fields: dict[str, Any] = {
        name: (
            Annotated[field.annotation, *field.metadata, Field(description=field.description)]
            | None,
            None,
        )
        for name, field in whole.model_fields.items()
    }
    about = f"{whole.__doc__} What is left out comes from the case."
    # A made class has no source, and pydantic would search every module for it.
    options = {"use_attribute_docstrings": False}
    name = f"Partial{whole.__name__}"
    return (
        create_model(name, __base__=Model, __doc__=about, __cls_kwargs__=options, **fields) | None
    )


def _complete(whole: type[Model], given: Any, info: ValidationInfo) -> Any:
    """`given`, with the case's values for those that it lacks."""
    if given is not None and not isinstance(given, dict):
        return given
    known = whole.model_fields
    given = {k: v for k, v in (given or {}).items() if v is not None or k not in known}
    if info.data.get("case") is not None:
        preset = getattr(CASES[info.data["case"]], str(info.field_name))
        defaults = {name: vars(preset)[name] for name in preset.model_fields_set}
        if "outlet_pressure" in given:
            defaults.pop("mass_flow", None)
        return defaults | given
    missing = [name for name, field in known.items() if field.is_required() and name not in given]
    if whole is Conditions and not given.keys() & {"mass_flow", "outlet_pressure"}:
        missing.append("mass_flow (or outlet_pressure)")
    # A misspelt field is the better thing to report, and the model does that.
    if missing and given.keys() <= known.keys():
        raise InputError(
            f"missing {', '.join(missing)}; give {'them' if missing[1:] else 'it'}, "
            f"or name a case ({' or '.join(CASES)}) for defaults",
            None if missing[1:] else missing[0].split()[0],
        )
    return given


class PlateProblem(Model):
    """A plate's conditions and limits. Once validated, both are complete."""

    case: CaseName | None = None
    """The preset that supplies what `conditions` and `limits` leave out."""
    conditions: Conditions = Field(default=_NOTHING, validate_default=True)
    limits: Limits = Field(default=_NOTHING, validate_default=True)
    wall_model: WallModel = "conduction"
    """`conduction` lets heat flow along the wall between rows; `local` does not."""
    wall_cells: Annotated[Count, Field(ge=1, le=MAX_WALL_CELLS)] | None = omitted()
    """Cells of the wall under each row. If left out: 1, or enough to find the peak within 1 K where
    the plate is zoned, or where the gas varies and a limit is on the hottest row."""

    @model_validator(mode="before")
    @classmethod
    def _check_case(cls, data: Any) -> Any:
        """Stop at an unknown case, or all that it should have supplied is reported missing."""
        case = data.get("case") if isinstance(data, dict) else None
        if case is not None and not (isinstance(case, str) and case in CASES):
            raise InputError(f"unknown case; {suggest(str(case)[:80], CASES)}", "case")
        return data

    @field_validator("conditions", mode="before", json_schema_input_type=_partial(Conditions))
    @classmethod
    def _complete_conditions(cls, given: Any, info: ValidationInfo) -> Any:
        return _complete(Conditions, given, info)

    @field_validator("limits", mode="before", json_schema_input_type=_partial(Limits))
    @classmethod
    def _complete_limits(cls, given: Any, info: ValidationInfo) -> Any:
        return _complete(Limits, given, info)


def check_fit(design: Design | ZonedDesign, problem: PlateProblem, field: str) -> None:
    """Refuse a design, given in `field`, with no hole on this plate, or more than it can take."""
    length, width = problem.conditions.length, problem.conditions.width
    if isinstance(design, ZonedDesign):
        check_zones(design.zones, design.zn, length, width, f"{field}.zones")
        rows = sum(zone.rows for zone in design.zones)
    else:
        rows = count(length, design.xn)
        check_count(rows, "xn", design.xn, length, f"{field}.xn")
        check_count(count(width, design.yn), "yn", design.yn, width, f"{field}.yn")
    check_mesh(rows, problem.wall_cells or 1)


def check_mesh(rows: int, wall_cells: int) -> None:
    if rows * wall_cells > MAX_MESH:
        raise InputError(
            f"{wall_cells:,} cells under each of {rows:,} rows are past the limit of {MAX_MESH:,} "
            f"in all; give at most {MAX_MESH // rows:,}, or leave this out",
            "wall_cells",
        )
