"""The checks on how a network is joined, made before any solving."""

from collections.abc import Sequence

from nozzle._errors import InputError
from nozzle._schema import suggest
from nozzle.network.elements.base import BaseElement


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
        low, high = sorted((self.find(i), self.find(j)))
        self._parent[low] = high
        return low != high


def name_some(names: Sequence[str]) -> str:
    """The first few of `names`, for a message."""
    more = f" and {len(names) - 5:,} more" if len(names) > 5 else ""
    return ", ".join(f"'{name}'" for name in names[:5]) + more


def check_topology(
    nodes: list[str], boundary: Sequence[bool], elements: Sequence[BaseElement]
) -> None:
    """Refuse a network whose pressures and flows its joints leave undetermined."""
    index = _index(nodes, "nodes")
    _index([element.id for element in elements], "elements")
    joined, by_vortices = _Groups(boundary), _Groups(boundary)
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
        ends = index[element.from_], index[element.to]
        joined.join(*ends)
        if not element.RESISTS and not by_vortices.join(*ends):
            raise InputError(
                f"vortex '{element.id}' closes a loop, or a path between boundaries, of vortices "
                "alone. They have no resistance, so nothing limits the flow; add a loss in series",
                f"elements.{i}",
            )
    if not any(boundary):
        raise InputError("no node has a pressure; give at least one a pressure", "nodes")
    island = [i for i in range(len(nodes)) if joined.find(i) != joined.outside]
    if island:
        raise InputError(
            f"no path of elements leads from {name_some([nodes[i] for i in island])} to a node "
            "with a pressure; join this island to the rest, or remove it",
            f"nodes.{island[0]}",
        )


def _index(names: list[str], field: str) -> dict[str, int]:
    index: dict[str, int] = {}
    for i, name in enumerate(names):
        if index.setdefault(name, i) != i:
            raise InputError(f"two {field} have the id '{name}'; rename one", f"{field}.{i}.id")
    return index
