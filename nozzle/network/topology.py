"""The checks on how a network is joined, made before any solving."""

from collections.abc import Iterable, Sequence
from itertools import compress, count, repeat
from operator import eq, is_, not_
from typing import NamedTuple

from nozzle._errors import InputError
from nozzle._schema import suggest
from nozzle.network.bulk import column
from nozzle.network.elements.base import BaseElement


class Sealed(NamedTuple):
    """The pockets that shut elements cut off from every boundary."""

    anchors: list[int]
    """One shut element for each. It is solved as a dead leg, to lend the pocket a pressure."""
    nodes: list[int]


class _Groups:
    """Disjoint sets of nodes. All boundaries start in one set."""

    def __init__(self, boundary: Sequence[bool]) -> None:
        outside = len(boundary)
        self._parent = [*range(outside + 1)]
        for i in compress(count(), boundary):
            self._parent[i] = outside

    def join_all(self, pairs: Iterable[tuple[int, int]]) -> bool:
        """Whether the last pair was of two sets. A set's root is its highest node."""
        parent, i, j = self._parent, 0, 0
        for i, j in pairs:
            while (above := parent[i]) != i:
                parent[i] = i = parent[above]
            while (above := parent[j]) != j:
                parent[j] = j = parent[above]
            if i < j:
                parent[i] = j
            else:
                parent[j] = i
        return i != j

    def join(self, i: int, j: int) -> bool:
        """Join two sets; False if they were one already."""
        return self.join_all([(i, j)])

    def apart(self) -> list[int]:
        """The nodes that are not joined to a boundary."""
        parent, outside = self._parent, len(self._parent) - 1
        for i in range(outside - 1, -1, -1):
            parent[i] = parent[parent[i]]
        return [i for i, root in enumerate(parent) if root != outside]


def name_some(names: Sequence[str]) -> str:
    """The first few of `names`, for a message."""
    more = f" and {len(names) - 5:,} more" if len(names) > 5 else ""
    return ", ".join(f"'{name}'" for name in names[:5]) + more


def check_topology(
    nodes: list[str], boundary: Sequence[bool], elements: Sequence[BaseElement]
) -> Sealed:
    """Refuse a network whose pressures and flows its joints leave undetermined."""
    index, by_id = _index(nodes, "nodes"), _index(column(elements, "id"), "elements")
    sources, targets = (list(map(index.get, column(elements, end))) for end in ("from_", "to"))
    if None in sources or None in targets or any(map(eq, sources, targets)):
        _refuse_ends(elements, index)
    ends: list[tuple[int, int]] = list(zip(sources, targets, strict=True))  # type: ignore[arg-type]
    is_shut = column(elements, "shut")
    shut = [(i, *ends[i]) for i in compress(count(), is_shut)]
    joined, lossless = _Groups(boundary), _Groups(boundary)
    joined.join_all(compress(ends, map(not_, is_shut)))
    for model, members in by_type(elements).items():
        alike = [elements[i] for i in members]
        for field in (name for name, of in model.FIELDS.items() if of.kind == "element"):
            for i in compress(members, column(alike, field)):
                _check_followed(i, field, getattr(elements[i], field), elements, by_id)
        for i in () if model.RESISTS else members:
            if not is_shut[i] and not lossless.join(*ends[i]):
                raise InputError(
                    f"{model.TITLE[0].lower()} '{elements[i].id}' closes a loop, or a path between "
                    "boundaries, of vortices and changes of frame alone. They have no resistance, "
                    "so nothing limits the flow; add a loss in series",
                    f"elements.{i}",
                )
    if not any(boundary):
        raise InputError("no node has a pressure; give at least one a pressure", "nodes")
    cut_off = joined.apart()
    anchors = [i for i, source, target in shut if joined.join(source, target)]
    if island := cut_off and joined.apart():
        raise InputError(
            f"no path of elements leads from {name_some([nodes[i] for i in island])} to a node "
            "with a pressure; join this island to the rest, or remove it",
            f"nodes.{island[0]}",
        )
    return Sealed(anchors, cut_off)


def by_type(elements: Sequence[BaseElement]) -> dict[type[BaseElement], list[int]]:
    types = list(map(type, elements))
    return {
        model: list(compress(count(), map(is_, types, repeat(model))))
        for model in dict.fromkeys(types)
    }


def _refuse_ends(elements: Sequence[BaseElement], index: dict[str, int]) -> None:
    for i, element in enumerate(elements):
        for field, name in (("from", element.from_), ("to", element.to)):
            if name not in index:
                raise InputError(
                    f"element '{element.id}': there is no node {name!r}; {suggest(name, index)}",
                    f"elements.{i}.{field}",
                )
        if element.from_ == element.to:
            raise InputError(
                f"element '{element.id}' joins node '{element.to}' to itself; change one end",
                f"elements.{i}.to",
            )


def _check_followed(
    i: int, field: str, name: str, elements: Sequence[BaseElement], by_id: dict[str, int]
) -> None:
    element = elements[i]
    types = element.FIELDS[field].choices
    if name not in by_id:
        fault = f"there is no element {name!r}; {suggest(name, by_id)}"
    elif getattr(other := elements[by_id[name]], "type", None) not in types:
        fault = f"'{name}' must be of the type {' or '.join(types)}"
    elif field == "passage" and element.from_ not in (other.from_, other.to):
        fault = f"'{name}' has no end at node '{element.from_}', from which the hole must be drawn"
    else:
        return
    raise InputError(f"element '{element.id}': {fault}", f"elements.{i}.{field}")


def _index(names: list[str], field: str) -> dict[str, int]:
    index = dict(zip(names, count(), strict=False))
    if len(index) < len(names):
        name = next(name for i, name in enumerate(names) if index[name] != i)
        raise InputError(
            f"two {field} have the id '{name}'; rename one", f"{field}.{index[name]}.id"
        )
    return index
