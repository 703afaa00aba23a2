"""Small decks, written for these tests."""

AIR = "*MATERIAL, NAME=AIR\n*SPECIFIC GAS CONSTANT\n287.\n*FLUID CONSTANTS\n1004.5, 3e-5, 600\n"
HOLE = "ORIFICE", "1e-4"
ENDS = "1, 2, 2, 1e6\n1, 11, 11, 600\n{last}, 2, 2, 7e5\n"


def chain(*sections, conditions=ENDS, gas=AIR, guesses=()):
    """Elements 1, 2, ... in a row from node 1. Element n's middle node is 100 + n.

    CalculiX needs `guesses` of the inner pressures where an element has no resistance.
    """
    last = len(sections) + 1
    middles = [*range(101, 100 + last), 151, 152]
    lines = ["*NODE, NSET=NALL", *(f"{n}, {n}., 0., 0." for n in [*range(1, last + 1), *middles])]
    for n in range(1, last):
        lines += [f"*ELEMENT, TYPE=D, ELSET=E{n}", f"{n}, {n}, {100 + n}, {n + 1}"]
    lines += ["*ELEMENT, TYPE=D, ELSET=PORTS", "51, 0, 151, 1", f"52, {last}, 152, 0", gas.strip()]
    for n, (kind, constants) in enumerate(sections, 1):
        lines += [f"*FLUID SECTION, ELSET=E{n}, TYPE={kind}, MATERIAL=AIR", constants]
    lines += ["*FLUID SECTION, ELSET=PORTS, TYPE=INOUT, MATERIAL=AIR"]
    lines += ["*INITIAL CONDITIONS, TYPE=TEMPERATURE", "NALL, 600."]
    if guesses:
        lines += ["*INITIAL CONDITIONS, TYPE=TOTAL PRESSURE"]
        lines += [f"{n}, {pressure}" for n, pressure in enumerate(guesses, 2)]
        lines += ["*INITIAL CONDITIONS, TYPE=MASS FLOW", *(f"{n}, 0.1" for n in middles)]
    lines += ["*STEP, INC=100", "*HEAT TRANSFER, STEADY STATE", "1., 1.", "*BOUNDARY"]
    lines += [conditions.format(last=last).strip(), "*NODE PRINT, NSET=NALL", "MF, PN, NT"]
    return "\n".join([*lines, "*END STEP", ""])
