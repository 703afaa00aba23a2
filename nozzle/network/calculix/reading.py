"""A deck as a network, with every reason why its result may differ from CalculiX's."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from nozzle._progress import ProgressCallback
from nozzle._schema import Notice
from nozzle.network.calculix.cards import Include, read_cards
from nozzle.network.calculix.deck import read_step
from nozzle.network.calculix.matching import match
from nozzle.network.calculix.translation import Draft, translate
from nozzle.network.calculix.units import DeckUnits
from nozzle.network.model import Network
from nozzle.network.results import FlowSolution


class ReadDeck(NamedTuple):
    network: Network
    warnings: list[Notice]
    step: int
    steps: int


def read_deck(
    data: bytes,
    include: Include,
    step: int | None,
    units: DeckUnits | None,
    progress: ProgressCallback | None,
) -> ReadDeck:
    deck = read_step(read_cards(data, include), step)
    draft = translate(deck, units)
    solution = match(draft, progress)
    remarks = defaultdict(list)
    for name, section in draft.sections.items():
        remarks[section.remark].append(name)
    for name, remark in _at_this_flow(draft, solution) if solution else ():
        remarks[remark].append(name)
    for remark, (name, *others) in remarks.items():
        if remark:
            noun = "Element" if name in draft.elements else "Node"
            more = f" So for {', '.join(others[:8])}{', ...' * (len(others) > 8)}." * bool(others)
            message = f"{noun} '{name}' {remark}.{more}"
            draft.notices.append(Notice(code="deck_differs", message=message))
    return ReadDeck(draft.network(), draft.notices, deck.step, deck.steps)


def _at_this_flow(draft: Draft, solution: FlowSolution) -> Iterator[tuple[str, str]]:
    for name, section in draft.sections.items():
        state, (low, high) = solution.elements[name], section.unsure_reynolds
        if state.mass_flow and low < (state.reynolds or 0) < high:
            yield name, f"has a Reynolds number below {high:,.0f}, where CalculiX's law is not ours"
        if state.reversed and section.one_way:
            yield name, "flows backwards, for which CalculiX's law is not ours"
        if state.choked and section.fields["type"] in ("pipe", "loss", "carbon_seal"):
            yield name, "is choked, which CalculiX treats in another way"
    for name in draft.mixed:
        if solution.nodes[name].mass_flow > 0:
            yield (
                name,
                (
                    "takes in gas, and the deck gives it no temperature; that of the gas arriving "
                    "there was used, or else its initial one"
                ),
            )
