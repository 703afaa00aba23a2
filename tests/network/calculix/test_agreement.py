"""Each thing that a deck can say, solved by CalculiX and by us."""

import shutil

import pytest

from benchmarks.networks.decks import misses, run_ccx
from nozzle.network.files import read_network
from tests.network.calculix.decks import AIR, ENDS, HOLE, chain

pytestmark = pytest.mark.skipif(not shutil.which("ccx"), reason="CalculiX is not installed")

PIPE = "GAS PIPE FANNO ADIABATIC", "3.14e-4, 0.02, 1.5, 2e-5, 1"
TABLE = AIR.replace("1004.5, 3e-5, 600", "1030, 2.7e-5, 500\n1075, 3.4e-5, 700\n1141, 4.2e-5, 1000")
INLET = "1, 2, 2, 1e6\n1, 11, 11, 600\n"


def between_holes(kind, constants, **options):
    return chain(HOLE, (kind, constants), HOLE, guesses=(8.5e5, 8.5e5), **options)


DECKS = {
    "pipes and fittings": chain(
        ("RESTRICTOR ENTRANCE", "0, 3.14e-4, 0.02"),
        PIPE,
        ("RESTRICTOR CONTRACTION", "3.14e-4, 1.5e-4, 0.0138, 0, 0"),
        ("RESTRICTOR ENLARGEMENT", "1.5e-4, 3.14e-4, 0.0138"),
        ("RESTRICTOR USER", "3.14e-4, 2e-4, 0.016, 1.5"),
        PIPE,
        ("RESTRICTOR EXIT", "3.14e-4, 0, 0.02, 6"),
    ),
    "an isothermal pipe": chain(PIPE, ("GAS PIPE FANNO ISOTHERMAL", PIPE[1]), PIPE),
    "a rotating pipe": between_holes(
        "ROTATING GAS PIPE", "2e-4, 2e-4, 0.08, 1e-4, 1, 0.016, 0.016, 0.3, 0.38, 1200"
    ),
    "a long, rounded, moving hole": chain(
        ("ORIFICE MS_MS", "5e-5, 0.004, 0.01, 0.0006, 0, 0, 120, 0"), HOLE
    ),
    "a seal and a table": chain(
        ("CARBON SEAL", "0.2, 2e-5, 0.005"),
        ("CHARACTERISTIC", "1.5, , , , 0.05, 2e-8, 0.2, 4e-8,\n0.5, 5.5e-8"),
    ),
    "a vortex that works": between_holes("VORTEX FORCED", "0.3, 0.15, 1, 1, 1000, 1"),
    "a slow vortex that works": between_holes("VORTEX FORCED", "0.3, 0.15, 1, 0.6, 1000, 1"),
    "a weakened vortex, inwards": between_holes("VORTEX FORCED", "0.15, 0.3, 0.7, 0.8, 1000, -1"),
    "a free vortex": between_holes("VORTEX FREE", "0.15, 0.3, 0.9, 0, 0, 0, 400, -1"),
    "into the rotor": between_holes("ABSOLUTE TO RELATIVE", "260, 220, 0"),
    "out of the rotor": between_holes("RELATIVE TO ABSOLUTE", "260, 220, 0"),
    "heat, and a table of properties": chain(
        HOLE,
        PIPE,
        HOLE,
        gas=TABLE,
        conditions=ENDS + "*CFLUX\n2, 11, 9000\n2, 11, 3000\n4, 11, 900",
    ),
    "a held temperature": chain(HOLE, HOLE, conditions=ENDS + "2, 0, 0, 900"),
    "Celsius": chain(
        HOLE, HOLE, gas=f"*PHYSICAL CONSTANTS, ABSOLUTE ZERO=-273.15\n{TABLE}", conditions=ENDS
    ),
    "a given flow": chain(
        HOLE, HOLE, conditions="151, 1, 1, 0.1\n1, 11, 11, 600\n3, 2, 2, 7e5", guesses=[8e5]
    ).replace("TOTAL PRESSURE\n", "TOTAL PRESSURE\n1, 1e6\n"),
    "a free outlet": chain(HOLE, HOLE, conditions=INLET + "151, 1, 1, 0.1", guesses=(9e5, 8e5)),
    "an element's flow": chain(HOLE, HOLE, conditions=INLET + "102, 1, 1, 0.1", guesses=(9e5, 8e5)),
    "an inner pressure": chain(HOLE, HOLE, conditions=INLET + "2, 2, 2, 9e5", guesses=(9e5, 8e5)),
}


@pytest.mark.parametrize("name", DECKS)
def test_a_deck_agrees_with_calculix(name):
    flow, pressure, temperature = misses(read_network(DECKS[name].encode()), run_ccx(DECKS[name]))
    assert max(flow, pressure) < 0.005
    assert temperature < 0.5
