"""How a deck is read, and what is refused."""

import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from nozzle import InputError
from nozzle.network import FlowRequest, solve
from nozzle.network.calculix.cards import MAX_DECK_BYTES
from nozzle.network.files import read_network
from tests.network.calculix.decks import AIR, ENDS, HOLE, chain

PLAIN = chain(HOLE, HOLE)
PIPE = "GAS PIPE FANNO ADIABATIC"


def read(text, **options):
    return read_network(text.encode() if isinstance(text, str) else text, **options)


def codes(text, **options):
    return {notice.code for notice in read(text, **options).warnings}


def test_a_choked_hole_in_millimetres_passes_the_flow_of_the_closed_form():
    gas = AIR.replace("287.", "287.D6").replace("1004.5, 3e-5", "1004.5E6, 3.-11")
    found = read(
        chain(("ORIFICE", "100, 5, 5"), gas=gas, conditions="1,2,2,1\n1,0,0,600\n2,2,2,.2")
    )
    solution = solve(FlowRequest(network=found.network))
    assert solution.elements["e1"].mass_flow == pytest.approx(
        68.473 / math.sqrt(287 * 600), rel=1e-4
    )
    assert [(node.id, node.pressure) for node in found.network.nodes] == [("n1", 1e6), ("n2", 2e5)]
    assert found.network.gas.viscosity == pytest.approx(3e-5)
    assert not found.warnings


SAME = {
    "lower case, tabs and Windows": PLAIN.lower().replace(", ", ",\t").replace("\n", "\r\n"),
    "comments and a heading": "*HEADING\nA vane, 2026\n** note\n"
    + PLAIN.replace("\n*", "\n**\n\n*"),
    "UTF-16": PLAIN.encode("utf-16"),
    "the older plural": PLAIN.replace("SECTION,", "SECTIONS,"),
    "sets, generated and nested": PLAIN.replace("ELSET=E1, TYPE", "ELSET=ALL, TYPE").replace(
        "*FLUID SECTION, ELSET=E2, TYPE=ORIFICE, MATERIAL=AIR\n1e-4\n",
        "*ELSET, ELSET=BOTH, GENERATE\n1, 2\n*ELSET, ELSET=ALL\nBOTH,\n",
    ),
    "a set of nodes": "*NSET, NSET=IN\n1\n" + PLAIN.replace("1, 2, 2, 1e6", "IN, 2, , 1.D+6"),
}


@pytest.mark.parametrize("form", SAME)
def test_a_deck_as_people_write_it_reads_like_the_plain_one(form):
    assert read(SAME[form]) == read(PLAIN)


def test_values_persist_into_later_steps_until_they_are_replaced():
    deck = chain(HOLE, HOLE, conditions=ENDS + "*CFLUX\n2, 11, 500")
    deck += "*STEP\n*BOUNDARY\n1, 2, 2, 9e5\n*CFLUX\n2, 11, 100\n*END STEP\n"
    deck += "*STEP\n*CFLUX, OP=NEW\n*END STEP\n"
    steps = [read(deck, step=step) for step in (1, 2, None)]
    states = [(s.step, s.network.nodes[0].pressure, s.network.nodes[1].heat) for s in steps]
    assert states == [(1, 1e6, 500), (2, 9e5, 100), (3, 9e5, None)]
    with pytest.raises(InputError, match="has 3 steps"):
        read(deck, step=4)


def test_an_included_file_is_read_from_beside_a_path_and_never_for_bytes(tmp_path):
    (tmp_path / "Air.inc").write_text(AIR)
    deck = PLAIN.replace(AIR, "*INCLUDE, INPUT=Air.inc\n")
    (tmp_path / "net.inp").write_text(deck)
    assert read_network(tmp_path / "net.inp") == read(PLAIN)
    assert read(deck, includes={"air.inc": AIR.encode()}) == read(PLAIN)
    with pytest.raises(InputError, match=r"line \d+: \*INCLUDE.*did not come with the deck"):
        read(deck.replace("Air.inc", str(tmp_path / "Air.inc")))
    with pytest.raises(InputError, match=r"line 3 of 'Air.inc': 'X' is not a number"):
        read(deck, includes={"Air.inc": AIR.replace("287.", "x").encode()})
    with pytest.raises(InputError, match="includes itself"):
        read(deck, includes={"Air.inc": deck.encode()})


@pytest.mark.parametrize(
    "section",
    [
        ("LABYRINTH STRAIGHT", "0.01, 5e-4, , 0.5, 2"),
        ("PRESWIRL NOZZLE", "5e-4, 45, 0.5"),
        ("BRANCH JOINT GE", "1, 2, 3"),
        ("RESTRICTOR BEND MILLER", "1e-4, 1e-4, 0.01, 0.1, 25"),
        ("ORIFICE BRAGG", "1e-4"),
        ("ORIFICE MS_MS", "1e-4, 0.01, 0.02, 0, 0.001"),
        ("ABSOLUTE TO RELATIVE", "200, 0, 1"),
        ("MOEHRING CENTRIPETAL", "1"),
        ("PIPE MANNING", "1"),
        (PIPE, "1e-4, 0.01, 0"),
        ("ORIFICE", "-1"),
    ],
)
def test_what_cannot_be_expressed_is_refused_with_its_line_and_type(section):
    deck = chain(HOLE, section)
    line = 1 + next(at for at, text in enumerate(deck.split("\n")) if "ELSET=E2, TYPE" in text)
    with pytest.raises(InputError, match=f"line {line}: element 2, of the type '{section[0]}'"):
        read(deck)


@pytest.mark.parametrize(
    ("deck", "words"),
    [
        (PLAIN.replace("E1, TYPE=ORIFICE", "E1, OIL=M, TYPE=ORIFICE"), "line 21.*oil"),
        (chain(HOLE, conditions=ENDS + "*FILM\n90, F2FC, 2, 300."), r"line \d+: \*FILM"),
        (PLAIN + "*EQUATION\n2\n2, 0, 1., 3, 0, -1.\n", r"line \d+: \*EQUATION"),
        (PLAIN.replace("*BOUNDARY", "*BOUNDARY, AMPLITUDE=A"), "with AMPLITUDE"),
        (PLAIN.replace("287.", "247000."), "fits neither"),
        (PLAIN.replace("E2, TYPE=ORIFICE, MATERIAL=AIR", "E2, TYPE=ORIFICE, MATERIAL=X"), "'X'"),
        (chain((PIPE, "1e-4, 0.01, 1"), gas=AIR.replace("3e-5", "")), "needs the gas's viscosity"),
        (chain(HOLE, conditions="1, 2, 2, 1e6\n1, 0, 0, 600"), r"nor a flow \(n2\)"),
        (chain(HOLE, conditions="1, 2, 2, 1e6\n1, 0, 0, 600\n151, 1, 1, 9"), "may choke first"),
        (PLAIN.replace("1, 11, 11, 600", "1, 11, 11, 20"), "node 1: temperature"),
        ("*NSET, NSET=A, GENERATE\n1, 2000000000\n" + PLAIN, "line 2.*limit"),
        (PLAIN + "*" * MAX_DECK_BYTES, "limit of 20 MB"),
        ("*NODE\n1, 0, 0, 0\n", "no network"),
    ],
    ids=lambda value: "deck" if "\n" in value else value,
)
def test_a_fault_is_named(deck, words):
    with pytest.raises(InputError, match=words):
        read(deck)


@pytest.mark.parametrize(
    ("deck", "code"),
    [
        (chain(("ORIFICE_MS_MS", "1e-4, 0.01, 0.02")), "deck_differs"),
        (chain((PIPE, "3e-8, 2e-4, 5, 0, 1.5")), "deck_differs"),
        (chain(("ROTATING GAS PIPE", "2e-4,1e-4,.1,0,1,.016,.011,.3,.4,900")), "deck_differs"),
        (chain(HOLE, conditions="1, 2, 2, 5e5\n1, 0, 0, 600\n2, 2, 2, 7e5"), "deck_differs"),
        (
            chain(("RESTRICTOR ENTRANCE", "0, 1e-4, 0.011"), conditions=ENDS.replace("7e5", "2e5")),
            "deck_differs",
        ),
        (
            chain(("CARBON SEAL", "0.1, 1e-5, 0.005"), HOLE, conditions=ENDS + "2, 0, 0, 400"),
            "deck_differs",
        ),
        (
            chain(
                HOLE, HOLE, gas=AIR + "1300, 6e-5, 1000\n", conditions=ENDS + "*CFLUX\n2, 11, 9e4"
            ),
            "deck_differs",
        ),
        (PLAIN + "*ELEMENT, TYPE=C3D4\n90, 201, 202, 203, 204\n", "deck_ignored"),
        (PLAIN + "*NOVELTY\n", "deck_ignored"),
    ],
    ids=range(9),
)
def test_what_may_differ_from_calculix_is_told(deck, code):
    assert codes(deck) == {code}


def test_a_deck_that_mixes_its_units_is_told_and_can_be_overridden():
    deck = chain(("ORIFICE", "100"), conditions="1, 2, 2, 1\n1, 0, 0, 600\n2, 2, 2, 0.7")
    assert codes(deck) == codes(deck, units="mm") == {"deck_units"}
    assert read(deck).network.nodes[0].pressure == 1
    assert read(deck, units="mm").network.nodes == read(chain(HOLE)).network.nodes


@settings(max_examples=80, derandomize=True, deadline=None)
@given(st.integers(0, 9999), st.integers(0, 12), st.text("0123456789,*-.=\nE", max_size=4))
def test_a_damaged_deck_is_read_or_refused_in_words(at, cut, junk):
    deck = chain(HOLE, ("VORTEX FORCED", ".3, .2, .9, 1, 900, 1"), (PIPE, "1e-4, 0.01, 1, 0, 1"))
    at %= len(deck)
    try:
        outcome = read(deck[:at] + junk + deck[at + cut :]).model_dump_json()
    except InputError as error:
        outcome = error.message
    assert outcome.encode()
