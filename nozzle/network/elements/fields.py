"""What an element's model says about each of its fields, for forms, reports and calibration."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any, Literal, get_args, get_origin

from pydantic.fields import FieldInfo

from nozzle.plate.quantities import Range

FieldKind = Literal["number", "choice", "flag", "table", "element"]


@dataclass(frozen=True)
class About:
    """Annotates a field. Its unit and limits are in its `Range`, and its help is its docstring."""

    label: str
    group: str = ""
    """The heading that a form shows it under."""
    unset: str | None = None
    """What leaving it out means, where it has no default."""
    excludes: tuple[str, ...] = ()
    """Fields that say the same thing another way."""
    needs: tuple[str, ...] = ()
    """It applies only once one of these is given."""
    choices: Mapping[str, str] = field(default_factory=dict, hash=False)
    """The labels of its values; for the id of another element, of the types that it may name."""
    size: float = 1
    """A usual magnitude, for a number that starts at zero."""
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
    found = {}
    for name, info in fields.items():
        parts = [*info.metadata, *_parts(info.annotation)]
        if about := next((part for part in parts if isinstance(part, About)), None):
            found[name] = Described(
                **vars(about),
                kind=_kind(parts),
                help=" ".join((info.description or "").split()),
                span=next((part for part in parts if isinstance(part, Range)), None),
                required=info.is_required(),
                default=None if info.is_required() else info.default,
            )
    return dict(sorted(found.items(), key=lambda item: item[1].group))


def _parts(annotation: Any) -> Iterator[Any]:
    yield get_origin(annotation) or annotation
    for part in get_args(annotation):
        yield from _parts(part)


def _kind(parts: list[Any]) -> FieldKind:
    kinds: dict[Any, FieldKind] = {list: "table", float: "number", bool: "flag", str: "element"}
    return next((kind for of, kind in kinds.items() if any(p is of for p in parts)), "choice")
