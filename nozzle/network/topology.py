"""The checks on how a network is joined, made before any solving."""

from collections.abc import Sequence
from typing import NamedTuple

from nozzle._errors import InputError
from nozzle._schema import suggest
from nozzle.network.elements.base import BaseElement


class Sealed(NamedTuple):
    """The pockets that shut elements cut off from every boundary."""

    anchors: list[int]
    """One shut element for each. It is solved as a dead leg, to lend the pocket a pressure."""
    nodes: list[int]


class _Groups:
    """Disjoint sets of nodes. All boundaries start in one set."""

    def __init__(self, boundary: Sequence[bool]) -> None:
        self.outside = len(boundary)
        self._parent = [self.outside if given else i for i, given in enumerate(boundary)]
        self._parent.append(self.outside)

    def find(self, i: int) -> int:
        parent = self._parent
        while parent[i] != i:
            parent[i] = parent[parent[i]]
            i = parent[i]
        return i

    def join(self, i: int, j: int) -> bool:
        """Join two sets; False if they were one already."""
        i, j = self.find(i), self.find(j)
        if i < j:
            self._parent[i] = j
        else:
            self._parent[j] = i
        return i != j


def name_some(names: Sequence[str]) -> str:
    """The first few of `names`, for a message."""
    more = f" and {len(names) - 5:,} more" if len(names) > 5 else ""
    return ", ".join(f"'{name}'" for name in names[:5]) + more


def check_topology(
    nodes: list[str], boundary: Sequence[bool], elements: Sequence[BaseElement]
) -> Sealed:
    """Refuse a network whose pressures and flows its joints leave undetermined."""
    index = _index(nodes, "nodes")
    by_id = _index([element.id for element in elements], "elements")
    joined, lossless, shut = _Groups(boundary), _Groups(boundary), []
    for i, element in enumerate(elements):
        source, target = index.get(element.from_), index.get(element.to)
        if source is None or target is None:
            field, name = ("from", element.from_) if source is None else ("to", element.to)
            raise InputError(
                f"element '{element.id}': there is no node {name!r}; {suggest(name, index)}",
                f"elements.{i}.{field}",
            )
        if source == target:
            raise InputError(
                f"element '{element.id}' joins node '{element.to}' to itself; change one end",
                f"elements.{i}.to",
            )
        if followed := element.follows():
            _check_followed(i, *followed, elements, by_id)
        if element.shut:
            shut.append((i, source, target))
            continue
        joined.join(source, target)
        if not element.RESISTS and not lossless.join(source, target):
            one, several = (title.lower() for title in element.TITLE)
            raise InputError(
                f"{one} '{element.id}' closes a loop, or a path between boundaries, of {several} "
                "alone. They have no resistance, so nothing limits the flow; add a loss in series",
                f"elements.{i}",
            )
    if not any(boundary):
        raise InputError("no node has a pressure; give at least one a pressure", "nodes")
    cut_off = [i for i in range(len(nodes)) if joined.find(i) != joined.outside]
    anchors = [i for i, source, target in shut if joined.join(source, target)]
    if island := [i for i in cut_off if joined.find(i) != joined.outside]:
        raise InputError(
            f"no path of elements leads from {name_some([nodes[i] for i in island])} to a node "
            "with a pressure; join this island to the rest, or remove it",
            f"nodes.{island[0]}",
        )
    return Sealed(anchors, cut_off)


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
    index: dict[str, int] = {}
    for i, name in enumerate(names):
        if index.setdefault(name, i) != i:
            raise InputError(f"two {field} have the id '{name}'; rename one", f"{field}.{i}.id")
    return index
