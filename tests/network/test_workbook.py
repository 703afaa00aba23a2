import io

import openpyxl
import pytest

from nozzle import InputError
from nozzle.network import Network
from nozzle.network.elements import TYPES
from nozzle.network.files import read_network
from nozzle.network.workbook import network_xlsx
from tests.tables.files import workbook

IDS = ["=1+1", "007", "Total  flow", "#3", "_x000D_"]
EXAMPLES = [{"type": kind} | each for kind, model in TYPES.items() for each in model.EXAMPLES]
GAS = {
    "gas_constant": 287.05,
    "table": [
        {"temperature": 300, "specific_heat": 1005, "viscosity": 1.8e-5},
        {"temperature": 900, "specific_heat": 1121, "viscosity": 3.9e-5},
    ],
}


def everything(area):
    """Every form of every element, each from a node of its own."""
    feeds = [
        {"id": f"feed {at}", "type": "orifice", "area": area, "cd": 0.7}
        for at in range(len(EXAMPLES))
    ]
    return Network(
        gas=GAS,
        nodes=[
            *(
                {"id": id, "pressure": 1.2e6, "temperature": 700, "position": (1, -2.5)}
                for id in IDS
            ),
            *({"id": f"n{at}"} for at in range(len(EXAMPLES))),
        ],
        elements=[
            *(
                feed | {"from": IDS[at % 5], "to": f"n{at}", "shut": False}
                for at, feed in enumerate(feeds)
            ),
            *(
                each | {"id": f"e{at}", "from": f"n{at}", "to": "007"}
                for at, each in enumerate(EXAMPLES)
            ),
        ],
        cases=[{"name": "idle", "values": {"007.pressure": 4e5, "feed 0.cd": 0.6}}, {"name": "2"}],
    )


@pytest.mark.parametrize(
    ("units", "area"), [(None, 1e-4 * (0.1 + 0.2)), ("celsius", 3e-5), ("us", 3e-5)]
)
def test_every_field_comes_back_from_a_workbook(units, area):
    network = everything(area)
    assert all(network.model_dump()[name] for name in Network.model_fields)
    read = read_network(network_xlsx(network, units=units))
    assert (read.network.model_dump(), read.warnings) == (network.model_dump(), [])


def test_a_workbook_holds_numbers_in_the_chosen_units_and_text_as_text():
    book = openpyxl.load_workbook(io.BytesIO(network_xlsx(everything(3e-5), units="celsius")))
    header, first, *_ = book["Nodes"].rows
    assert [cell.value for cell in header[:3]] == ["id", "pressure [bar]", "temperature [°C]"]
    assert [cell.value for cell in first[:3]] == ["=1+1", 12, pytest.approx(426.85)]
    assert first[0].data_type == "s"


NODES = [
    ["A vane"],
    [],
    ["Id", "Pressure (bar)", "Temperature [degC]"],
    [1, 12, 400],
    [2, "900 kPa", 400],
]
HEAD = ["id", "Type", "From", "To", "Diameter [mm]", "Cd", "Notes"]


def test_a_workbook_that_a_person_typed_is_read():
    read = read_network(
        workbook(
            nodes=NODES, Elements=[HEAD, [], ["film", "Orifice", 1, 2, "0,8", 0.7, "x"]], Old=[[1]]
        )
    )
    [hole] = read.network.elements
    assert (hole.from_, hole.diameter, read.network.nodes[1].pressure) == ("1", 8e-4, 9e5)
    assert {notice.code for notice in read.warnings} == {"unused_columns", "unused_sheets"}


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ([HEAD, [], ["a", "orifice", 1, 2, 1, 70]], "sheet 'Elements', row 3, column 'cd'"),
        ([HEAD, ["a", "orifice", 1, 3, 1, 0.7]], "sheet 'Elements', row 2, column 'to'"),
        ([HEAD, ["a", "orifice", 1, 2, "#REF!", 0.7]], "row 2, column 5: '#REF!' is not a number"),
        ([HEAD, ["a", "orifice", 1, 2, "1,200", 0.7]], "could be 1.2 or 1200"),
        ([[*HEAD, "cuont"], ["a", "orifice", 1, 2, 1, 0.7]], "did you mean 'count'"),
    ],
)
def test_a_fault_is_named_by_its_sheet_and_row(rows, words):
    with pytest.raises(InputError, match=words):
        read_network(workbook(Nodes=NODES, Elements=rows))
