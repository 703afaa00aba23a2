"""A network's diagram as boxes and lines, at the positions saved with it or else in layers."""

from collections import Counter, defaultdict
from dataclasses import dataclass, field
from statistics import fmean

from nozzle.network import FlowSolution, Network
from nozzle.network.elements.base import BaseElement
from nozzle.reports.pages import amount

MAX_ELEMENTS = 400
BOX = 104, 36
_PITCH = 124, 58
_LONGEST_LABEL = 16
_TAGS_FROM, _MOST_LINES = 30, 8
"""In a network of this many elements, a boundary with more lines than that gets tags instead."""

_Key = tuple[bool, str]
"""Whether it is an element, and its id."""
_Point = tuple[float, float]


@dataclass
class Box:
    at: _Point
    label: str
    figures: str
    shape: str
    """`element`, `node` or `boundary`."""
    alarming: bool
    tags: list[str] = field(default_factory=list)


@dataclass(frozen=True)
class Diagram:
    boxes: list[Box]
    lines: list[tuple[_Point, _Point, bool]]
    """From where the gas comes to where it goes, and whether any does."""
    view: tuple[float, float, float, float]


def diagram(network: Network, solution: FlowSolution) -> Diagram:
    degree = Counter(end for element in network.elements for end in (element.from_, element.to))
    tagged = {
        node.id
        for node in network.nodes
        if node.pressure and degree[node.id] > _MOST_LINES and len(network.elements) >= _TAGS_FROM
    }
    places = _saved(network) or _in_layers(network, solution, tagged)
    boxes, lines = [], []
    for name, node in solution.nodes.items():
        figures = f"{amount(node.pressure, 'Pa')}, {amount(node.temperature, 'K', 3)}"
        ingests = name in solution.exits and solution.exits[name].ingested > 0
        shape = "boundary" if node.boundary else "node"
        boxes.append(Box(places[False, name], _short(name), figures, shape, ingests))
    for element in network.elements:
        state, at = solution.elements[element.id], places[True, element.id]
        figures = "shut" if state.shut else amount(abs(state.mass_flow), "kg/s")
        figures += ", choked" if state.choked else ""
        boxes.append(box := Box(at, _short(element.id), figures, "element", state.reversed))
        for end, enters in zip(_along_flow(element, solution), (True, False), strict=True):
            if end in tagged:
                box.tags.append(f"{'from' if enters else 'to'} {_short(end)}")
            else:
                ends = (places[False, end], at)[:: 1 if enters else -1]
                lines.append((_edge(*ends), _edge(*ends[::-1]), state.mass_flow != 0))
    (left, right), (top, bottom) = ((min(of), max(of)) for of in zip(*places.values(), strict=True))
    view = left - BOX[0] / 2 - 4, top - BOX[1], right - left + BOX[0] + 8, bottom - top + 2 * BOX[1]
    return Diagram(boxes, lines, view)


def _short(name: str) -> str:
    return name if len(name) <= _LONGEST_LABEL else name[: _LONGEST_LABEL - 1] + "\u2026"


def _along_flow(element: BaseElement, solution: FlowSolution) -> tuple[str, str]:
    backwards = solution.elements[element.id].reversed
    return (element.to, element.from_) if backwards else (element.from_, element.to)


def _edge(centre: _Point, towards: _Point) -> _Point:
    """Where the line to another point leaves a box."""
    dx, dy = towards[0] - centre[0], towards[1] - centre[1]
    share = 1 / max(2 * abs(dx) / BOX[0], 2 * abs(dy) / BOX[1], 2)
    return round(centre[0] + share * dx, 1), round(centre[1] + share * dy, 1)


def _saved(network: Network) -> dict[_Key, _Point] | None:
    """If every node has a position. An element without one goes between its nodes."""
    places = {(False, node.id): node.position for node in network.nodes if node.position}
    if len(places) < len(network.nodes):
        return None
    beside: Counter[frozenset[str]] = Counter()
    for element in network.elements:
        (x1, y1), (x2, y2) = places[False, element.from_], places[False, element.to]
        pair = frozenset((element.from_, element.to))
        between = (x1 + x2) / 2, (y1 + y2) / 2 + beside[pair] * (BOX[1] + 6)
        places[True, element.id] = element.position or between
        beside[pair] += element.position is None
    return places


def _in_layers(network: Network, solution: FlowSolution, tagged: set[str]) -> dict[_Key, _Point]:
    """Downwards with the flow: each box is below all that feed it, and near their middle."""
    feeders: dict[_Key, list[_Key]] = {(False, node.id): [] for node in network.nodes}
    for element in network.elements:
        up, down = _along_flow(element, solution)
        feeders[True, element.id] = [] if up in tagged else [(False, up)]
        if down not in tagged:
            feeders[False, down].append((True, element.id))
    layer: dict[_Key, int] = {}
    while len(layer) < len(feeders):
        waiting = [key for key in feeders if key not in layer]
        ready = [key for key in waiting if all(feeder in layer for feeder in feeders[key])]
        # Gas that goes round a loop leaves none ready; cut the loop where it is fed.
        cut = max(waiting, key=lambda key: any(feeder in layer for feeder in feeders[key]))
        for key in ready or [cut]:
            layer[key] = 1 + max((layer.get(feeder, -1) for feeder in feeders[key]), default=-1)
    rows = defaultdict(list)
    for key, depth in layer.items():
        rows[depth].append(key)
    x: dict[_Key, float] = {}
    for depth in sorted(rows):
        wish = {key: fmean([x[f] for f in feeders[key] if f in x] or [0]) for key in rows[depth]}
        packed: dict[_Key, float] = {}
        last = -float("inf")
        for key in sorted(wish, key=wish.__getitem__):
            packed[key] = last = max(wish[key], last + _PITCH[0])
        shift = fmean(packed.values()) - fmean(wish.values())
        x |= {key: value - shift for key, value in packed.items()}
    return {key: (round(x[key], 1), depth * _PITCH[1]) for key, depth in layer.items()}
