"""A deck as a network, with every reason why its result may differ from CalculiX's."""

from collections import defaultdict
from typing import NamedTuple

from nozzle._progress import ProgressCallback
from nozzle._schema import Notice
from nozzle.network.calculix.cards import Include, read_cards
from nozzle.network.calculix.deck import read_step
from nozzle.network.calculix.differences import at_this_flow
from nozzle.network.calculix.matching import match
from nozzle.network.calculix.translation import translate
from nozzle.network.calculix.units import DeckUnits
from nozzle.network.model import Network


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
    for name, remark in at_this_flow(draft, solution) if solution else ():
        remarks[remark].append(name)
    for remark, (name, *others) in remarks.items():
        if remark:
            noun = "Element" if name in draft.elements else "Node"
            more = f" So for {', '.join(others[:8])}{', ...' * (len(others) > 8)}." * bool(others)
            message = f"{noun} '{name}' {remark}.{more}"
            draft.notices.append(Notice(code="deck_differs", message=message))
    return ReadDeck(draft.network(), draft.notices, deck.step, deck.steps)
