"""What an element's model says about each of its fields, for forms, reports and calibration."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Annotated, Any, Literal

from pydantic import Field
from pydantic.fields import FieldInfo

from nozzle._schema import annotation_parts
from nozzle.plate.quantities import Range

FieldKind = Literal["number", "choice", "flag", "table", "element"]
Flag = Annotated[bool, Field(strict=True)]

_SIZES = {"m": 1e-3, "m2": 1e-5, "K": 1e3, "W/(m2 K)": 1e3, "m/s": 100, "rad/s": 500, "rpm": 5000}


@dataclass(frozen=True)
class About:
    """Annotates a field. Its unit and limits are in its `Range`, and its help is its docstring."""

    label: str
    group: str = ""
    """The heading that a form shows it under."""
    unset: str | None = None
    """What leaving it out means, where it has no default."""
    excludes: tuple[str, ...] = ()
    """Fields that may not be given with it. One of each pair need say so."""
    needs: tuple[str, ...] = ()
    """It applies only once one of these is given."""
    choices: Mapping[str, str] = field(default_factory=dict, hash=False)
    """The labels of its values; for the id of another element, of the types that it may name."""
    size: float = 0
    """A usual magnitude, if not that of its unit."""
    plausible: tuple[float, float] | None = None
    """The values that real parts have, if its range is much wider."""
    squared: bool = False
    """Whether it acts by its square, and so has no slope at zero."""
    thermal: bool = False
    """Whether it acts on the flow only through temperatures."""


@dataclass(frozen=True, kw_only=True)
class Described(About):
    """All that is known of a field."""

    kind: FieldKind
    help: str
    span: Range | None
    required: bool
    default: Any

    @property
    def unit(self) -> str:
        return self.span.unit if self.span else ""


def describe(fields: Mapping[str, FieldInfo]) -> dict[str, Described]:
    """The fields that have an `About`, with each group's together."""
    parts = {
        name: [*info.metadata, *annotation_parts(info.annotation)] for name, info in fields.items()
    }
    abouts = {name: part for name in fields for part in parts[name] if isinstance(part, About)}
    found = {}
    for name, about in sorted(abouts.items(), key=lambda item: item[1].group):
        info = fields[name]
        span = next((part for part in parts[name] if isinstance(part, Range)), None)
        size = about.size or _SIZES.get(span.unit if span else "", 1)
        twins = (
            other for other in abouts if other in about.excludes or name in abouts[other].excludes
        )
        found[name] = Described(
            **vars(replace(about, size=size, excludes=tuple(twins))),
            kind=_kind(parts[name]),
            help=" ".join((info.description or "").split()),
            span=span,
            required=info.is_required(),
            default=None if info.is_required() else info.default,
        )
    return found


def _kind(parts: list[Any]) -> FieldKind:
    kinds: dict[Any, FieldKind] = {list: "table", float: "number", bool: "flag", str: "element"}
    return next((kind for of, kind in kinds.items() if any(p is of for p in parts)), "choice")
